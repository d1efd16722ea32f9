"""Columns that look like a result, its flag or its label, and are something else."""

import pytest

from pandas_censored.io.reader import LabError


def test_an_unvalidated_status_is_no_nondetect(results):
    text = "Analyte,Flag,Value,Status\nPb,<,1,V\nPb,,2,U\nPb,,3,P\n"
    assert results(text) == ["<1", "2", "3"]


def test_a_status_that_holds_qualifiers(results):
    assert results("Analyte,Value,Status\nPb,1,U\nPb,2,J\nPb,3,\n") == ["<1", "2", "3"]


def test_a_lone_u_as_a_status_is_not_passed_over(results):
    with pytest.raises(LabError, match="Status"):
        results("Analyte,Value,Status\nPb,1,U\nPb,2,\nPb,3,\n")


def test_two_flags_of_the_same_rows_have_one_result(read, texts):
    text = """
        Site,Zinc qualifier,Zinc,Lab_Qualifier,Lead,Censored_Flag,Salinity
        A,,4,U,1,TRUE,30
        B,,5,,2.5,FALSE,31
        C,,7,U,1,TRUE,28
        D,,6,,3.5,FALSE,29
    """
    frame = read(text)
    assert texts(frame["Lead"]) == ["<1", "2.5", "<1", "3.5"]
    assert list(frame["Salinity"]) == [30, 31, 28, 29]


def test_numbers_with_substitutes_are_no_second_analyte(results):
    text = "Site,Score,Lead\nA,0.5,<1\nB,2.5,2.5\nC,3.5,3.5\nD,4.5,4.5\n"
    assert results(text) == ["<1", "2.5", "3.5", "4.5"]


def test_an_analyte_that_lacks_the_nondetects_of_its_copy(results):
    text = "Site,Lead,Cell\nA,,<1\nB,2.5,2.5\nC,3.5,3.5\nD,4.5,4.5\n"
    with pytest.raises(LabError, match="none of its nondetects"):
        results(text)
    assert results(text, roles={"Lead": "other"}) == ["<1", "2.5", "3.5", "4.5"]


def test_a_dated_sample_with_only_words_is_not_dropped(results):
    text = "Analyte,2024-01-15,2024-02-15,2024-03-15\nLead,<1,spilt,2\nZinc,3,,4\n"
    with pytest.raises(LabError, match="spilt"):
        results(text)


@pytest.mark.parametrize(
    ("name", "cell"), [("Sample update date", "2025-05-05"), ("Datum", "WGS84")]
)
def test_the_date_is_that_of_sampling(read, name, cell):
    text = f"{name},Effort start date,Analyte,Result\n{cell},2024-01-15,Lead,<1\n"
    assert str(read(text)["sampled_at"][0].date()) == "2024-01-15"


def test_a_flag_follows_the_first_column_of_its_analyte(read, texts):
    text = "Site,Lead_raw,Lead_ND,Lead_scaled\nA,1,TRUE,20\nB,2.5,FALSE,31\n"
    assert texts(read(text)["Lead_raw"]) == ["<1", "2.5"]


def test_a_park_is_no_unit(read):
    frame = read("Site,Unit,pH,Lead (ug/L)\nA,ACAD,7.1,<1\nB,ACAD,6.5,2\n", tidy=True)
    assert set(frame["unit"].dropna()) == {"ug/L"}


def test_zeros_that_are_called_negative_are_not_read_as_detects(results):
    rows = "A,Negative,0\nB,Positive,250\nC,Negative,0\nD,Positive,40\nE,Negative,0\n"
    text = f"Site,Description,N1 (gc/L)\n{rows}"
    assert results(text) == ["<?", "250", "<?", "40", "<?"]
    with pytest.raises(LabError, match="look like nondetects"):
        results(text.replace("ive,", "ive,x,").replace("tion,", "tion,Analyst,"))


def test_d_beside_limits_is_in_doubt(results):
    rows = "A,Pb,0.1,0.1,D\nB,Pb,0.2,0.2,D\nC,Pb,3,0.1,\nD,Pb,4,0.1,\n"
    text = f"site,analyte,value,detect_lim,qflag\n{rows}"
    with pytest.raises(LabError, match="look like nondetects"):
        results(text)
    assert results(text, codes={"D": "="}, warns="equal") == ["0.1", "0.2", "3", "4"]
    assert results(text.replace("A,Pb,0.1", "A,Pb,50")) == ["50", "0.2", "3", "4"]


def test_yes_under_lod_needs_low_numbers(results):
    rows = ["A,1,Yes", "B,2,yes", "C,1.5,Yes", "D,7,no", "E,9,No", "F,8,no"]
    text = "\n".join(["site,N1,N1_lod", *rows, ""])
    assert results(text) == ["<1", "<2", "<1.5", "7", "9", "8"]
    with pytest.raises(LabError, match="speaks of censoring"):
        results(text.replace("A,1,", "A,20,").replace("B,2,", "B,30,"))


def test_unfiltered_is_no_nondetect_where_a_flag_states_those(read):
    rows = "A,Pb,1,U,U\nB,Pb,1,U,U\nC,Pb,1,U,U\nD,Pb,1,U,U\nE,Pb,1.5,,U\nF,Pb,5,,F\n"
    text = f"Site,Analyte,Result,Qualifier,Filtered\n{rows}"
    assert read(text).result.censored.is_left.sum() == 4


def test_rows_of_uncertainties_are_no_analytes(results):
    text = "ID,S1,S2\nMg,<1,3\nMg Err,0.2,0.3\nAl,4,<2\nAl Err,0.4,0.1\n"
    assert results(text, warns="not being analytes") == ["<1", "4", "3", "<2"]


def test_wells_of_two_facilities_are_kept_apart(read):
    rows = "North,MW-1,<1\nNorth,MW-2,2\nSouth,MW-1,3\nSouth,MW-2,4\n"
    frame = read(f"Facility,Well,Pb\n{rows}", warns="Group by 'Facility' too", tidy=True)
    assert frame.attrs["lab"]["keep_apart"] == ["Facility"]


def test_a_u_on_every_row_may_mean_usable(results):
    rows = "".join(f"S{n},Pb,{n + 1},U\n" for n in range(30))
    text = f"Site,Analyte,Result,QC flag\n{rows}"
    with pytest.raises(LabError, match="too varied") as caught:
        results(text)
    assert [results(text, **choice)[0] for choice in caught.value.choices] == ["1", "<1"]
    signed = text.replace("\n", ",\n").replace("flag,", "flag,Sign").replace("Pb,1,U,", "Pb,1,U,<")
    assert results(signed)[:2] == ["<1", "2"]


def test_negative_codes_earn_a_warning(results):
    rows = "".join(f"S{n},{-1 - n % 2 if n < 8 else n / 100}\n" for n in range(40))
    assert results(f"Site,BPA\n{rows}", warns="negative numbers")[0] == "-1"


def test_a_signed_ratio_is_not_passed_over(results):
    with pytest.raises(LabError, match="'coa' has 1 sign"):
        results("isolate,amp,coa\nA,<=2,<=2/2\nB,4,8/2\nC,8,16/2\n")


def test_a_u_under_another_kind_of_code_is_no_nondetect(results):
    text = "Site,Analyte,Result,Qual,Flow code\nA,Pb,1,U,O\nB,Pb,2,,U\nC,Pb,3,,D\n"
    assert results(text) == ["<1", "2", "3"]


def test_a_flag_beside_a_column_of_censoring_is_about_quality(results):
    text = "site,tp,tp_cens,tp_flag,tn,tn_flag\nA,1,TRUE,FALSE,5,FALSE\nB,2,FALSE,TRUE,7,TRUE\n"
    assert results(text) == ["<1", "2", "5", "7"]


def test_initials_beside_low_salinities_are_no_flags(results):
    rows = [f"S{n},{'JM' if n < 3 else 'KW'},{28 if n < 3 else 30 + n},<2" for n in range(7)]
    assert results("\n".join(["Site,By,Salinity,Coliform", *rows]))[7:] == ["<2"] * 7


@pytest.mark.parametrize(
    ("name", "below", "not_below"), [("LESS_THAN_YN", *"YN"), ("Det_Flag", *"01")]
)
def test_short_names_of_yes_and_no(results, name, below, not_below):
    text = f"Site,Analyte,Result,{name}\nA,Pb,1,{below}\nB,Pb,2,{not_below}\n"
    assert results(text) == ["<1", "2"]


def _wide(*names):
    rows = ["A,<1,2.4,3", "B,2,4.7,<5", "A,3,1.3,7", "B,3,1.9,9"]
    dated = [f"2020-0{n + 1}-01,{row}" for n, row in enumerate(rows)]
    return "\n".join([",".join(["Date", "Site", *names]), *dated, ""])


def _crosstab(name, place):
    rows = [
        ["Analyte", "Units", "MW-1", "MW-2"],
        ["Lead", "ug/L", "<1", "2.3"],
        ["Zinc", "ug/L", "12", "<5"],
        ["Copper", "ug/L", "3", "<2"],
    ]
    for row, cell in zip(rows, [name, "4.1", "33", "2.7"], strict=True):
        row.insert(place, cell)
    return "".join(",".join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "names",
    [
        ("La_ppm", "Y_ppm", "Zr_ppm"),
        ("la (mg/kg)", "y (mg/kg)", "zr (mg/kg)"),
        ("PB", "SE", "ZN"),
        ("PB_ppm", "SE_ppm", "ZN_ppm"),
        ("pb", "se", "zn"),
    ],
)
def test_an_element_is_not_taken_for_a_coordinate_or_an_error(results, names):
    assert results(_wide(*names))[4:8] == ["2.4", "4.7", "1.3", "1.9"]


@pytest.mark.parametrize("names", [("Pb", "SE", "Zn"), ("Pb (mg/L)", "Y (m)", "Zn (mg/L)")])
def test_an_error_or_a_coordinate_is_not_taken_for_an_element(results, names):
    assert results(_wide(*names)) == ["<1", "2", "3", "3", "3", "<5", "7", "9"]


@pytest.mark.parametrize(
    ("name", "text", "count"),
    [
        *(
            (name, _wide("Lead (ug/L)", name, "Zinc (ug/L)"), 12)
            for name in ("Threshold Odor Number", "Standard BOD (mg/L)", "DL-lactate (mg/L)")
        ),
        *((name, _crosstab(name, 3), 9) for name in ("Old Standard", "RL-1", "Flag Pond")),
        *((name, _crosstab(name, 4), 9) for name in ("Trigger Creek", "Recovery Well", "Limit Rd")),
    ],
)
def test_results_under_the_name_of_something_else_are_not_lost_in_silence(
    results, name, text, count
):
    without = results(text, warns=f"roles={{{name!r}: 'value'}}")
    assert len(without) < count
    assert len(results(text, roles={name: "value"})) == count
    assert results(text, roles={name: "other"}) == without


@pytest.mark.parametrize(
    "text",
    [
        _crosstab("GW Standard", 2),
        _crosstab("GW Standard", 4),
        _wide("Lead (ug/L)", "Lead guideline (ug/L)", "Zinc (ug/L)"),
        "Site,Date,Lead (ug/L),Permit level\nA,2020-01-01,<1,5\nB,2020-01-01,2,8\n"
        "A,2020-02-01,3,5\nB,2020-02-01,4,8\n",
    ],
)
def test_a_real_standard_needs_no_warning(results, text):
    assert not {"4.1", "2.4", "8"} & set(results(text))


@pytest.mark.parametrize(
    "text",
    [
        "Site,Lead (ug/L),Zinc (ug/L)\nTrigger Creek,4.1,33\nA,<1,3.1\nB,2.2,<5\n",
        "Analyte,MW-1,MW-2\nY (ppm),4.1,33\nZr (ppm),<1,3.1\nLa (ppm),2.2,<5\n",
    ],
)
def test_a_first_row_of_results_is_not_lost_in_the_header(results, text):
    rest = ["2.2", "3.1", "<1", "<5"]
    assert sorted(results(text, warns="first_row=2")) == rest
    assert sorted(results(text, first_row=2)) == sorted([*rest, "4.1", "33"])
    assert sorted(results(text, first_row=3)) == rest


def test_a_site_named_as_its_column_starts_no_second_table(results):
    text = "Site,Analyte,Result\nA,Lead,<1\nB,Lead,2.2\nSite,Lead,4.1\n"
    assert results(text) == ["<1", "2.2", "4.1"]
