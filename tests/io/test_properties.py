"""Whatever surrounds a table, and however it is saved, its results come back."""

import csv
import io
import warnings

from hypothesis import given, settings
from hypothesis import strategies as st

from pandas_censored.io.reader import LabError, LabWarning, read_lab

INF = float("inf")
SPELLINGS = {
    "detected": ["{}", " {} ", "{} J", "{}J"],
    "left": [
        "<{}",
        "< {}",
        "<={}",
        "≤{}",
        "＜{}",
        "ND<{}",
        "nd ({})",
        "{} U",
        "{}UJ",
        "<\xa0{}",
        "less than {}",
    ],
    "right": [">{}", ">= {}", "≥{}"],
}
ANALYTES = ["Pb", "Nitrate", "Zink", "PFOS", "Benzene"]
TITLES = [
    ["Acme Laboratories"],
    ["Report:", "2291"],
    [],
    ["# simulated"],
    ["Printed:", "2021-01-05"],
]
FOOTERS = [["ND = not detected"], ["Results relate only to the items tested"], []]


@st.composite
def cells(draw):
    """A cell with a decimal point, and the bounds that it stands for."""
    number = draw(st.integers(1, 99_999)) / 100
    kind = draw(st.sampled_from(sorted(SPELLINGS)))
    text = draw(st.sampled_from(SPELLINGS[kind])).format(f"{number:.2f}")
    return text, (-INF if kind == "left" else number, INF if kind == "right" else number)


@st.composite
def tables(draw):
    """The rows of a table in some layout, and the bounds for each site and analyte."""
    sites = [f"MW-{i}" for i in range(draw(st.integers(1, 5)))]
    analytes = draw(st.lists(st.sampled_from(ANALYTES), min_size=2, max_size=4, unique=True))
    found = {(site, analyte): draw(cells()) for site in sites for analyte in analytes}
    layouts = {
        "long": [["Site", "Analyte", "Result", "Unit"]]
        + [[*key, cell[0], "mg/L"] for key, cell in found.items()],
        "wide": [["Site", *analytes], ["", *["mg/L"] * len(analytes)]]
        + [[site, *(found[site, analyte][0] for analyte in analytes)] for site in sites],
        "crosstab": [["Analyte", "Unit", *sites]]
        + [[analyte, "mg/L", *(found[site, analyte][0] for site in sites)] for analyte in analytes],
    }
    return layouts[draw(st.sampled_from(sorted(layouts)))], {
        key: cell[1] for key, cell in found.items()
    }


@st.composite
def saved(draw, rows):
    rows = list(rows)
    if draw(st.booleans()):
        rows = [[cell.replace(".", ",") for cell in row] for row in rows]
    if draw(st.booleans()):
        rows.insert(draw(st.integers(1, len(rows))), [])
    titles = draw(st.lists(st.sampled_from(TITLES), max_size=4, unique_by=tuple))
    rows = [*titles, *rows, [], *draw(st.lists(st.sampled_from(FOOTERS), max_size=2))]
    if draw(st.booleans()):
        margin, width = [""] * draw(st.integers(0, 1)), max(map(len, rows))
        rows = [margin + row + [""] * (width - len(row)) for row in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=draw(st.sampled_from(",;\t|"))).writerows(rows)
    return text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])))


@settings(max_examples=200)
@given(tables(), st.data())
def test_the_table_is_found_and_every_cell_understood(read, table, data):
    rows, expected = table
    frame = read(data.draw(saved(rows)), tidy=True)
    bounds = zip(frame.result.censored.lower, frame.result.censored.upper, strict=True)
    assert dict(zip(zip(frame.site, frame.analyte, strict=True), bounds, strict=True)) == expected
    assert (len(frame), set(frame.unit)) == (len(expected), {"mg/L"})


@given(st.text("0123456789.,<>=-+eEUJND ()?", min_size=1, max_size=8))
def test_a_cell_with_a_sign_never_becomes_a_measurement(cell):
    text = f'site,Pb\nA,<0.5\nB,"<{cell}"\nC,2.5\n'
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LabWarning)
        frame = read_lab(io.StringIO(text), errors="coerce")
    assert frame.Pb.censored.is_detected.tolist() == [False, False, True]


WORDS = [
    "",
    "<1",
    "2.5",
    "ND",
    "U",
    "<",
    "Result",
    "Unit",
    "mg/L",
    "Site",
    "Pb",
    "Parameter",
    "Date",
    "2020-01-01",
    "Mean",
    "#",
    "true",
    "LOD",
    '"',
]


@settings(max_examples=300)
@given(st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=7), st.booleans())
def test_any_grid_is_read_or_refused(rows, tidy):
    text = "".join(",".join(row) + "\n" for row in rows)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", LabWarning)
        try:
            frame = read_lab(io.StringIO(text), tidy=tidy)
        except LabError as error:
            assert str(error).startswith("open file: ")
        else:
            assert len(frame) and frame.columns.is_unique
