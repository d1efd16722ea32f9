import datetime
import io

import openpyxl
import pandas as pd
import pytest
import xlwt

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
    book = workbook(Results=SMALL)
    book["Results"]["B2"].number_format = '[<1.5]"<1.5";0.0'
    for data in saved(book), xls(SMALL, '"<"0.0'):
        assert results(data, warns="number format") == ["1.125", "2"]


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
