"""What stands around the number in a cell, and the notes that explain it. All is invented."""

import pytest

from pandas_censored import LabError


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("1.2 ± 0.3", "1.2"),
        ("31+/-2", "31"),
        ("1.2 (±10%)", "1.2"),
        ("*0.4", "0.4"),
        ("0.5 (U)", "<0.5"),
        ("0.5 [J]", "0.5"),
        ("<MDA (0.7)", "<0.7"),
        ("nicht nachweisbar (2)", "<2"),
        ("0.9未満", "<0.9"),
        ("検出されず", "<?"),
        ("k.A.", None),
        ("no data", None),
    ],
)
def test_spellings(results, cell, expected):
    assert results(f"Site,Pb\nA,<1\nB,{cell}\nC,7\n") == ["<1", expected, "7"]


def test_an_uncertainty_in_the_cell_is_kept(read):
    text = "Site,Ra-226 (Bq/kg),Cs-137 (Bq/kg)\nA,23 ± 1.5,<0.5\nB,19 ± 2,1.2 ± 0.3\n"
    assert read(text, tidy=True)["uncertainty"].fillna(0).tolist() == [1.5, 2, 0, 0.3]
    wide = read(text)
    assert wide["Ra-226 (Bq/kg)"].tolist() == [23, 19]
    assert wide["Ra-226 (Bq/kg) (±)"].tolist() == [1.5, 2]


@pytest.mark.parametrize(("cell", "code"), [("[2]", "[]"), ("(2.0)", "()"), ("2 #1", "#1")])
def test_any_code_beside_a_number_can_be_explained(results, cell, code):
    text = f"Site,Pb\nA,<1\nB,{cell}\n"
    with pytest.raises(LabError) as caught:
        results(text)
    assert caught.value.choices[0] == {"codes": {code: "<"}}
    assert [results(text, **choice)[1] for choice in caught.value.choices] == ["<2", ">2", "2"]


def test_a_footnote_is_no_limit(results):
    table = "Site,Pb,RL\nA,12 (1),0.5\nB,ND (1),0.5\nC,3,0.5\n"
    assert results(f"{table}\n(1) Sample was diluted\n") == ["12", "<0.5", "3"]
    limits = "Site,Pb\nA,12 (1)\nB,ND (1)\nC,ND (0.5)\n"
    assert results(f"{limits}\n(1) Sample was diluted\n") == ["12", "<1", "<0.5"]
    with pytest.raises(LabError, match=r"12 \(1\)"):
        results(table)


@pytest.mark.parametrize(
    ("cell", "legend", "expected"),
    [
        ("bd", "bd = below detection limit", "<?"),
        ("NA", "Notes: NS = not sampled; NA = not detected", "<?"),
        ("-", '"""-"" indicates not detected"', "<?"),
        ("2*", "* = less than the reporting limit", "<2"),
        ("2*", "* = below the reporting limit but above the detection limit", "2"),
        ("2 J", "J = below the reporting limit", "2"),
        ("ND", "ND = not determined", None),
        ("ND", "ND = no data or not detected", "<?"),
    ],
)
def test_a_legend_explains_a_code(results, cell, legend, expected):
    assert results(f"Site,Pb\nA,<1\nB,{cell}\nC,7\n\n{legend}\n") == ["<1", expected, "7"]


def test_codes_outrank_a_legend(results):
    text = "Site,Pb\nA,<1\nB,ND\nC,7\n\nND = not determined\n"
    assert results(text, codes={"ND": "<"}) == ["<1", "<?", "7"]


def test_a_legend_for_empty_cells_earns_a_warning(results):
    text = "Site,Pb,Zn\nA,,1\nB,2,3\n\nBlank cells indicate not detected\n"
    assert results(text, warns="empty cells") == [None, "2", "1", "3"]


def test_a_note_censors_only_a_result_that_has_no_number(results):
    text = "Site,Pb,Pb note\nA,,Peak not detected; diluted\nB,2,\nC,,Vial lost\nD,3,diluted\n"
    assert results(text) == ["<?", "2", None, "3"]
    with_number = text.replace("A,,", "A,1,")
    with pytest.raises(LabError, match="may mark nondetects"):
        results(with_number)


def test_an_analyte_of_unreadable_cells_is_not_left_out_in_silence(results):
    text = "Site,Pb (mg/L),Zn (mg/L)\nA,<1,4/5\nB,2,6/7\n"
    assert results(text, warns="'Zn (mg/L)' was not read") == ["<1", "2"]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("0.3(BDL)", "<0.3"),
        ("BLQ<(0.5)", "<0.5"),
        ("ND (RL=0.5)", "<0.5"),
        ('0.8 "J"', "0.8"),
        ("Absent", "<?"),
        ("No Peak", "<?"),
        ("Well dry - not sampled", None),
    ],
)
def test_words_among_results(results, cell, expected):
    cell = cell.replace('"', '""')
    assert results(f'Site,Pb\nA,<1\nB,"{cell}"\nC,7\n') == ["<1", expected, "7"]


def test_a_percentage_keeps_its_unit(read):
    frame = read("Analyte,Result,Unit\nPb,<1,mg/L\nToluene-d8,98 %,\n")
    assert (frame.unit.tolist(), str(frame.result[1])) == (["mg/L", "%"], "98")


def test_a_column_that_was_seldom_tested_is_read(results):
    assert results("Site,Pb,Xy\nA,<1,NT\nB,2,NT\nC,3,<4\n")[3:] == [None, None, "<4"]


def test_words_that_may_be_the_only_nondetects_are_refused(results):
    with pytest.raises(LabError, match="'X' in row 2"):
        results("Site,Au (ppb),Cu (ppm)\nA,X,4\nB,7,5\nC,8,6\n")


@pytest.mark.parametrize(("code", "side"), [("L{}", "<"), ("{}L", "<"), ("G{}", ">")])
def test_a_letter_is_settled_by_its_numbers(results, code, side):
    limit, detects = ("0.5", "234") if side == "<" else ("9.5", "234")
    cells = [*[code.format(limit)] * 3, *detects]
    text = "Site,Pb\n" + "".join(f"S{n},{cell}\n" for n, cell in enumerate(cells))
    assert results(text, warns=f"was read as '{side}'") == [*[side + limit] * 3, *detects]
    with pytest.raises(LabError, match="may mark a limit"):
        results(text.replace(limit, "3.5"))


def test_estimates_under_the_reporting_limit_stay_numbers(results):
    rows = "A,,<MDL\nB,0.3,<RDL\nC,0.7,<RDL\nD,0.4,<RDL\nE,5,\n".replace("\n", ",0.1,1\n")
    text = f"Site,Result,Qualifier,MDL,RDL\n{rows}"
    assert results(text, warns="estimates") == ["<0.1", "0.3", "0.7", "0.4", "5"]
    assert results(text.replace("B,0.3", "B,")) == ["<0.1", "<1", "<1", "<1", "5"]


def test_empty_results_under_one_code_earn_a_warning(results):
    rows = "".join(f"S{n},Pb,{'' if n % 2 else n + 1},0.5,{37 * (n % 2)}\n" for n in range(8))
    text = f"Site,Analyte,Result,LOD,zz\n{rows}"
    assert results(text, warns="empty where 'zz'")[:2] == ["1", None]
    assert results(text, flag="zz", codes={37: "<"})[:2] == ["1", "<0.5"]


def test_nondetects_that_only_comments_state_are_refused(results):
    text = "Site,PO4,NH4,Comments\nA,3,1.5,NH4 below detectable limit\nB,4,2.5,windy\n"
    with pytest.raises(LabError, match="may mark nondetects") as caught:
        results(text)
    applied, ignored = (results(text, **choice) for choice in caught.value.choices)
    assert (applied, ignored) == (["3", "4", "<1.5", "2.5"], ["3", "4", "1.5", "2.5"])


def test_comments_on_different_analytes_have_no_one_call(results):
    text = "Site,PO4,NH4,Comments\nA,3,1.5,NH4 not detected\nB,1,2.5,PO4 not detected\n"
    assert results(text, warns="write those results with") == ["3", "1", "1.5", "2.5"]
