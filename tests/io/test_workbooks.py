import datetime
import io

import openpyxl
import pandas as pd
import pytest
import xlwt
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from pandas_censored.io.reader import LabError

ROWS = [
    ["Quarterly report"],
    [],
    ["Site", "Date", "Pb", "Cd"],
    [None, None, "µg/l", "µg/l"],
    ["007", datetime.datetime(2020, 1, 2), "<0,01", 1.125],
    ["008", datetime.datetime(2020, 2, 1), 0.5, "1,5"],
]
SMALL = [["site", "Pb"], ["A", 1.125], ["B", 2]]


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def xlsx(rows):
    return saved(workbook(Results=rows))


def xls(rows, number_format="General"):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Results")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            shown = "yyyy-mm-dd" if isinstance(cell, datetime.datetime) else number_format
            sheet.write(r, c, cell, xlwt.easyxf(num_format_str=shown))
    return saved(book)


def ods(rows):
    buffer = io.BytesIO()
    pd.DataFrame([row + [None] * (4 - len(row)) for row in rows]).to_excel(
        buffer, engine="odf", header=False, index=False
    )
    return buffer.getvalue()


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_typed_numbers_sit_beside_text(read, texts, save):
    frame = read(save(ROWS))
    assert frame.Site.tolist() == ["007", "008"]
    assert frame.Date.tolist() == [pd.Timestamp("2020-01-02"), pd.Timestamp("2020-02-01")]
    assert (texts(frame.Pb), frame.Cd.tolist()) == (["<0.01", "0.5"], [1.125, 1.5])
    assert frame.attrs["lab"]["units"] == {"Pb": "µg/l", "Cd": "µg/l"}


def test_the_sheet_of_results_is_chosen_and_the_others_named(read):
    data = saved(
        workbook(Cover=[["Client", "Acme"]], QC=[["Sample", "Pb"], ["Blank", "<1"]], Water=ROWS)
    )
    lab = read(data, warns="were not read: 'QC'").attrs["lab"]
    assert (lab["sheet"], lab["other_sheets"]) == ("Water", ["Cover", "QC"])
    assert len(read(data, sheet=1)) == 1
    both = read(data, sheet=["QC", "Water"])
    assert both.source.tolist() == ["open file: QC"] + ["open file: Water"] * 4
    with pytest.raises(LabError, match="Did you mean 'Water'"):
        read(data, sheet="water")


def test_a_merged_site_belongs_to_each_row(read):
    book = workbook(Results=[["site", "Pb"], ["A", "<1"], [None, 2], ["B", 3]])
    book["Results"].merge_cells("A2:A3")
    assert read(saved(book)).site.tolist() == ["A", "A", "B"]


@pytest.mark.parametrize(
    ("shown", "first"),
    [
        ('"<"0.000', "<1.125"),
        (r"\>\ General", ">1.125"),
        ('0.0" U"', "<1.125"),
        ("[<5]0.00;0", "1.125"),
    ],
)
def test_a_sign_in_the_number_format_counts(results, shown, first):
    book = workbook(Results=SMALL)
    book["Results"]["B2"].number_format = shown
    assert results(saved(book)) == [first, "2"]


def test_formats_that_cannot_be_applied_are_reported(results):
    for code in '"<"0.0', '[Red]0.0" U"', '0.0;-0.0;"ND"', "≤0.0":
        assert results(xls(SMALL, code), warns="number format") == ["1.125", "2"]
    assert results(xls(SMALL, '[<5]0.0" mg/L";0')) == ["1.125", "2"]


def shown_as(value, code):
    book = workbook(Results=[["site", "Pb"], ["A", value], ["B", "<9"]])
    book["Results"]["B2"].number_format = code
    return saved(book)


@pytest.mark.parametrize(
    ("value", "code", "expected"),
    [
        (0.5, '0.0" U";-0.0" U"', "<0.5"),
        (0.5, '[Red]0.0" U"', "<0.5"),
        (0.5, '0.0" U*"', "<0.5"),
        (0.5, '"BDL"', "<?"),
        (0.5, '"ND ("0.0")"', "<0.5"),
        (0.5, '[Color10]"< "#,##0.00_)', "<0.5"),
        (0.2, '[<0.5]"<0.5";0.0', "<0.5"),
        (0.2, r"[<0.5]\<0.5;0.0", "<0.5"),
        (0.5, '[<0.5]"<0.5";0.0', "0.5"),
        (3000, '[<1]"<1";[>2419.6]">2419.6";0', ">2419.6"),
        (30, '[<1]"<1";[>2419.6]">2419.6";0', "30"),
        (-0.5, '0.0;"<"0.0', "<0.5"),
        (-0.5, '[<0]"<"0.0;0.0', "<0.5"),
        (0.5, '0.0;"<"0.0', "0.5"),
        (-0.5, '0.0;-0.0;"ND"', "-0.5"),
        (0, '0.0;-0.0;"ND"', "<?"),
        (0, '0.0;-0.0;"NS"', None),
        ("0.5", '"<"@', "<0.5"),
        (0.5, '"<"@', "0.5"),
        (0.5, '0.0" U/L"', "0.5"),
        (0.5, '0.0" J"', "0.5"),
        (0.5, '0.0" uL"', "0.5"),
        (2, '0"nd"', "2"),
        (0.5, '0.0";U"', "<0.5"),
    ],
)
def test_a_cell_is_what_its_format_shows(results, value, code, expected):
    assert results(shown_as(value, code)) == [expected, "<9"]


def conditionally(code, **rule):
    book = workbook(Results=[["site", "Pb", "RL"], ["A", 0.2, 0.5], ["B", 2, 0.5], ["C", 1, 1]])
    style = DifferentialStyle(numFmt=NumberFormat(170, code))
    book["Results"].conditional_formatting.add("B2:B9", Rule(dxf=style, **rule))
    return saved(book)


@pytest.mark.parametrize(
    ("code", "rule", "expected"),
    [
        ('"<0.5"', {"operator": "lessThan", "formula": ["0.5"]}, ["<0.5", "2", "1"]),
        ('"ND"', {"operator": "lessThanOrEqual", "formula": ["C2"]}, ["<0.5", "2", "<1"]),
        ('"ND"', {"operator": "lessThanOrEqual", "formula": ["$C$2"]}, ["<0.5", "2", "1"]),
        ('"<"0.0', {"type": "expression", "formula": ['$A2="b"']}, ["0.2", "<2", "1"]),
        ("0.000", {"type": "expression", "formula": ["ISODD(B2)"]}, ["0.2", "2", "1"]),
    ],
)
def test_a_conditional_format_counts(results, code, rule, expected):
    assert results(conditionally(code, **{"type": "cellIs", **rule})) == expected


def test_a_condition_that_cannot_be_worked_out_is_reported(results):
    data = conditionally('"<"0.0', type="expression", formula=["ISODD(B2)"])
    assert results(data, warns="number format") == ["0.2", "2", "1"]


def test_a_merged_sign_or_limit_belongs_to_each_row(results):
    rows = [["Analyte", "Sign", "Result", "RL"], ["Pb", "<", 1, 5], ["Cd", None, None, None]]
    book = workbook(Results=rows)
    book["Results"].merge_cells("B2:B3")
    book["Results"].merge_cells("D2:D3")
    assert results(saved(book)) == ["<1", "<5"]


@pytest.mark.parametrize(
    ("cells", "expected"), [("B2:B3", ["<1", None, "4", "5"]), ("B2:C2", ["<1", "2", None, "5"])]
)
def test_a_merged_result_counts_once_and_is_reported(results, cells, expected):
    book = workbook(Results=[["site", "Pb", "Cd"], ["A", "<1", 4], ["B", 2, 5]])
    book["Results"].merge_cells(cells)
    assert results(saved(book), warns="1 merged cell") == expected


def test_hidden_results_are_read_and_reported(read):
    book = workbook(Results=[["site", "Pb", "Cd"], ["A", "<1", 4], ["B", 2, 5], [], ["C", 3, 6]])
    book["Results"].row_dimensions[4].hidden = True
    assert len(read(saved(book))) == 3
    book["Results"].row_dimensions[3].hidden = True
    book["Results"].column_dimensions["C"].hidden = True
    frame = read(saved(book), warns=["1 hidden row (row 3)", "hidden columns were read"])
    assert (len(frame), frame.attrs["lab"]["hidden_rows"]) == (3, [3])


def test_a_result_that_is_struck_out_is_reported(results):
    book = workbook(Results=SMALL)
    book["Results"]["A2"].font = book["Results"]["B3"].font = Font(strike=True)
    assert results(saved(book), warns="struck out (row 3)") == ["1.125", "2"]


def test_hidden_rows_of_an_xls(read):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Results")
    for r, row in enumerate(SMALL):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    sheet.row(2).hidden = True
    assert len(read(saved(book), warns="hidden rows")) == 2


def test_nondetects_marked_by_colour_alone_are_reported(results):
    note = ["Values in red are below the detection limit"]
    assert results(xlsx([note, [], *SMALL]), warns="Colours") == ["1.125", "2"]


def test_an_error_cell_is_not_an_empty_one(results):
    with pytest.raises(LabError, match="'#VALUE!' in row 3"):
        results(xlsx([["site", "Pb"], ["A", "<1"], ["B", "#VALUE!"]]))


def test_a_formula_that_was_never_calculated(results):
    data = xlsx([["site", "Pb"], ["A", "<1"], ["B", "=1+1"]])
    assert results(data, warns="1 formula") == ["<1", None]


def test_a_stray_cell_far_away_is_refused_before_it_is_allocated(read):
    book = workbook(Results=SMALL)
    book["Results"].cell(1_048_576, 16_384, "x")
    with pytest.raises(LabError, match="stray cell"):
        read(saved(book))


def test_a_truncated_workbook(read):
    with pytest.raises(LabError, match="cut short"):
        read(xlsx(ROWS)[:-100])


def test_a_sheet_of_quality_control_is_not_the_results(read):
    checks = [["Analyte", "Method Blank", "LCS % Recovery"], ["Lead", "<1", 98], ["Zinc", "<5", 99]]
    frame = read(saved(workbook(PB=checks, Data=SMALL)), warns="'PB'")
    assert frame.attrs["lab"]["sheet"] == "Data"


def test_a_sheet_of_numbers_that_cannot_be_read_is_named(read):
    bare = [[n + 0.5, n + 0.25] for n in range(15)]
    read(saved(workbook(Results=SMALL, Bare=bare)), warns="were not read: 'Bare'")
