"""Where the reader cannot be sure, it names the argument that settles the matter."""

import pytest

from pandas_censored.io.reader import LabError

# The text, part of the refusal, the arguments that settle it, and the results then.
REFUSALS = [
    ('site,TDS\nA,"1,450"\nB,<10', "decimal=", {"decimal": "."}, ["1450", "<10"]),
    ("site;TDS\nA;1,450\nB;<10", "decimal=", {"decimal": ","}, ["1.45", "<10"]),
    (
        "site,Pb\nA,<1\nB,dry\nC,2",
        "column 'Pb' .* 'dry' in row 3",
        {"na_values": "dry"},
        ["<1", None, "2"],
    ),
    ("site,Pb\nA,<1\nB,0.01L\nC,2", "codes=", {"codes": {"L": "<"}}, ["<1", "<0.01", "2"]),
    ("site,value,flag\nA,1,1\nB,2,0", "flag=", {"flag": "flag"}, ["<1", "2"]),
    (
        "site,value,cens\nA,1,-1\nB,2,0\nC,3,1",
        "codes=",
        {"codes": {-1: "<", 1: ">"}},
        ["<1", "2", ">3"],
    ),
    ("site,analyte,x,y\nA,Pb,1,2\nB,Pb,3,4", "value=", {"value": "y"}, ["2", "4"]),
    ("site,Pb,zz\nA,1,ND\nB,2,", "'flag of Pb'", {"value": "Pb", "flag": "zz"}, ["<1", "2"]),
    ("site,value,xx\nA,1,U\nB,2,", "'qualifier of value'", {"flag": "xx"}, ["<1", "2"]),
    ("site,value,Kz\nA,1,1\nB,2,", "'censored of value'", {"flag": "Kz"}, ["<1", "2"]),
    (
        "Analyte,Unit,Goal,S1\nLead,mg/L,9,<1\nZinc,mg/L,8,2",
        "'Goal': 'other'",
        {"value": ["S1"]},
        ["<1", "2"],
    ),
    ("site,value,flag\nA,1,U\nB,2,G", "'G' .1.", {"codes": {"G": ">"}}, ["<1", ">2"]),
    ("site,result,Limit\nA,ND,15\nB,2,15", "permitted level", {"limit": []}, ["<?", "2"]),
]
# The same for warnings.
WARNINGS = [
    ("site,value,Kz\nA,3,1\nB,2,", "flag=", {"flag": "Kz"}, ["<3", "2"]),
    ("site,value,flag\nA,1,U\nB,2,ZZ", "'ZZ' (1)", {"codes": {"ZZ": "="}}, ["<1", "2"]),
    ("site,value,flag\nA,1,U\nB,2,R", "rejected", {"codes": {"R": None}}, ["<1", None]),
    ("site,Pb\nA,-999\nB,<2", "na_values=", {"na_values": -999}, [None, "<2"]),
    (
        "site,Au\nA,-5\nB,-5\nC,7",
        "negative_is_limit=",
        {"negative_is_limit": True},
        ["<5", "<5", "7"],
    ),
    ("site;Cl\nA;1.450\nB;<10", "decimal=", {"decimal": ","}, ["1450", "<10"]),
    ("site;Pb;Cl\nA;<0,5;1.450", "thousands", {"decimal": ","}, ["<0.5", "1450"]),
    ("site,Pb\nA,<1\nB,2\n\nsite,Zn\nA,3\nB,<4", "header=4", {"header": 4}, ["3", "<4"]),
    (
        "Mikä,Mitta\nfoo,<1\nfoo,2\nbar,3\nbar,4",
        "analyte=",
        {"analyte": "Mikä"},
        ["<1", "2", "3", "4"],
    ),
    (
        "site,Pb,pH\nA,<1,7\nB,2,broken\nC,3,8",
        "'broken' (1)",
        {"na_values": "broken"},
        ["<1", "2", "3", "7", None, "8"],
    ),
]


@pytest.mark.parametrize(("text", "message", "options", "expected"), REFUSALS)
def test_refusal(results, text, message, options, expected):
    with pytest.raises(LabError, match=message):
        results(text + "\n")
    assert results(text + "\n", **options) == expected


@pytest.mark.parametrize(("text", "message", "options", "expected"), WARNINGS)
def test_warning(results, text, message, options, expected):
    results(text + "\n", warns=message)
    assert results(text + "\n", **options) == expected


@pytest.mark.parametrize(
    ("text", "message", "expected"),
    [
        ("site,Pb\nA,<1\n,2", "'site' is empty in 1 row", ["<1", "2"]),
        ("site,analyte,result\nA,Lead,<1\nA,LEAD,2", "letter case", ["<1", "2"]),
        ("site,Pb\nA,<1\nB,2\nMean,1.5\nNumber of detects,1", "not being samples", ["<1", "2"]),
        ("site,analyte,result\nA,Pb,<1\nB,Pb,2\nTotal,,3", "not being samples", ["<1", "2"]),
        ("site,date,Pb\nGoal,,9\nA,2020-01-01,<1", "'Goal'", ["9", "<1"]),
        ("site,value,MDL\nA,0.5,0.5\nB,0.5,0.5\nC,2,0.5", "equal 'MDL'", ["0.5", "0.5", "2"]),
        ("site,sign,value,MDL\nA,<,1,2\nB,<,1,2", "half of 'MDL'", ["<2", "<2"]),
        ("site,value,comment\nA,1,was below the reporting limit", "may mark nondetects", ["1"]),
        ("site,value,flag\nA,<1,>\nB,2,", "conflict", [None, "2"]),
        ("site,value,detected\nA,<1,Y\nB,2,Y", "conflict", ["<1", "2"]),
        ("Analyte,Unit,BG,S1\nLead,mg/L,<1,2\nZinc,mg/L,8,<3", "'BG'", ["2", "<3"]),
    ],
)
def test_what_deserves_a_look(results, text, message, expected):
    assert results(text + "\n", warns=message) == expected


def test_headings_in_a_wide_sheet_become_a_column(read):
    text = "Date,Pb,Cd\nWell A,,\n2020-01-01,<1,2\nWell B,,\n2020-01-01,3,<1\n"
    assert read(text, warns="'section'").section.tolist() == ["Well A", "Well B"]


def test_coercing_is_never_silent(results):
    text = "site,Pb\nA,<1\nB,10-15\nC,2\n"
    assert results(text, errors="coerce", warns="'10-15' in row 3") == ["<1", None, "2"]


def test_a_misspelt_column_gets_a_suggestion(read):
    with pytest.raises(LabError, match="Did you mean 'Lead'"):
        read("site,Lead\nA,<1\n", value="Leed")


def test_negative_readings_are_real(results):
    assert results("site,d18O\nA,-6.02\nB,−7.5\nC,-0.5\n") == ["-6.02", "-7.5", "-0.5"]


def test_an_unknown_code_with_a_sign_never_leaves_its_limit_as_a_measurement(results):
    export = "Station,Parameter,Remark code,Result,Qualifier\nA,Pb,<=W,0.5,\nA,Pb,,1.5,\n"
    with pytest.raises(LabError, match="'<=W'"):
        results(export)
    warning = "'<=W' (1). Results with such a code became"
    assert results(export, errors="coerce", warns=warning) == [None, "1.5"]
    assert results(export, codes={"<=W": "<"}) == ["<0.5", "1.5"]


@pytest.mark.parametrize(
    ("name", "low", "high", "role"),
    [("Det_Flag", "Y", "N", "censored"), ("Censored", "0", "1", "detected")],
)
def test_a_flag_whose_numbers_contradict_its_name_is_refused(results, name, low, high, role):
    rows = [(0.5, low), (3.2, high), (0.5, low), (4.4, high), (0.5, low)]
    text = f"Site,Analyte,Result,{name}\n" + "".join(f"A,Pb,{x},{flag}\n" for x, flag in rows)
    with pytest.raises(LabError, match=f"greatest numbers.*'{role} of Result'"):
        results(text)
    expected = ["<0.5", "3.2", "<0.5", "4.4", "<0.5"]
    assert results(text, roles={name: f"{role} of Result"}) == expected
    as_named = "detected" if role == "censored" else "censored"
    assert results(text, roles={name: f"{as_named} of Result"})[:2] == ["0.5", "<3.2"]


def test_a_logarithm_owns_the_flag_that_fits_it_alone(read, texts):
    frame = read("Site,Ct,log10_load,cens\nA,20.5,5.1,0\nB,30.2,3.2,0\nC,40,1,1\nD,40,1,1\n")
    assert texts(frame["log10_load"]) == ["5.1", "3.2", "<1", "<1"]
    assert frame["Ct"].tolist() == [20.5, 30.2, 40, 40]


def test_a_logarithm_leaves_the_flag_to_the_result_it_is_made_from(read, texts):
    frame = read("Site,Pb,log10_Pb,cens\nA,100,2,0\nB,1000,3,0\nC,10,1,1\nD,10,1,1\n")
    assert texts(frame["Pb"]) == ["100", "1000", "<10", "<10"]
