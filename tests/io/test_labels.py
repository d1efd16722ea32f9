"""Sites and analytes under names that do not give them away. All data are invented."""

import pytest

from pandas_censored.io.reader import LabError

VISITS = "A,2020-01-01,<1,2\nB,2020-01-01,3,4\nA,2020-02-01,5,6\nB,2020-02-01,7,<1\n"


def labels(frame, role):
    return list(frame[role].unique())


@pytest.mark.parametrize("name", ["Sample", "id", "Nombre"])
def test_names_that_recur_on_several_days_are_sites(read, name):
    assert labels(read(f"{name},Date,Pb,Zn\n{VISITS}", tidy=True), "site") == ["A", "B"]


def test_the_only_labels_that_tell_a_days_results_apart_are_sites(read):
    text = f"wrp,Date,Pb,Zn\n{VISITS}"
    assert labels(read(text, "taken for the site", tidy=True), "site") == ["A", "B"]
    assert "site" not in read(text, tidy=True, roles={"wrp": "other"})


def test_labels_of_a_single_series_are_not_sites(read):
    rows = "".join(f"{'sun' if n % 2 else 'fog'},2020-01-1{n},<1,{n}\n" for n in range(6))
    assert "site" not in read(f"Sky,Date,Pb,Zn\n{rows}", "no column was taken", tidy=True)


def test_a_name_beside_coordinates_is_the_site(read):
    frame = read("Name,Lat,Lon,Pb,Zn\nMill,50.1,8.2,<1,2\nWeir,50.3,8.4,3,4\n", tidy=True)
    assert labels(frame, "site") == ["Mill", "Weir"]


def test_dated_samples_may_be_sites(read):
    text = "Sample,Date,Pb,Zn\nMill,2020-01-01,<1,2\nWeir,2020-01-01,3,4\n"
    assert "site" not in read(text, "site='Sample'", tidy=True)
    assert labels(read(text, tidy=True, site="Sample"), "site") == ["Mill", "Weir"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("site,rock,chem_code,value\nA,MG,Fe,<1\nB,MG,Au,2", ["Fe", "Au"]),
        ("site,area,pcr_target,value\nA,ca,xa,<1\nB,ca,xb,2", ["xa", "xb"]),
        ("site,typ,value\nA,Influenza A,<1\nB,RSV,2", ["Influenza A", "RSV"]),
        ("site,par_unit,value\nA,Ca_mg/l,<1\nB,Al_µg/l,2", ["Ca_mg/l", "Al_µg/l"]),
        ("site,kind,unit,value\nA,xa,gc,<1\nA,xb,Ct,2\nB,xa,gc,3\nB,xb,Ct,4", ["xa", "xb"]),
        ("site,basin,Xa,Xb\nA,Au Sable,<1,2\nB,La Paz,3,<1", ["Xa", "Xb"]),
        ("Creek,Xa,Xb\nCopper Creek,<1,2\nSilver Lake,3,<1", ["Xa", "Xb"]),
        ("site,county,Xa,Xb\nA,Carbon,<1,2\nB,Iron,3,<1", ["Xa", "Xb"]),
        ("site,cr_icp,ni_icp\nA,4,1\nB,8,3", ["cr_icp", "ni_icp"]),
        ("site,Pb,Zz,Zn\nA,<1,,2\nB,2,0.5,<1\nC,3,,4", ["Pb", "Zz", "Zn"]),
        ("site,C1_PFDA,C1_PFDAFlag,C1_PFDARl\nA,1,U,1\nB,3,,1", ["C1_PFDA"]),
    ],
)
def test_analytes(read, text, expected):
    assert labels(read(text + "\n", tidy=True), "analyte") == expected


def test_columns_computed_from_a_flagged_one_are_not_analytes(read, texts):
    text = """
        site,Pb_raw,Pb_ND,Pb_OC,Pb_ML
        A,0.7,FALSE,80.1,0.7
        B,0.1,TRUE,1.6,0.04
        C,0.9,FALSE,10.8,0.9
        D,0.3,FALSE,27.2,0.3
        """
    assert texts(read(text, "'Pb_OC'", tidy=True)["result"]) == ["0.7", "<0.1", "0.9", "0.3"]


def test_a_letter_before_a_number_is_never_offered_for_dropping(results):
    text = "site,Pb\nA,L4\nB,5\nC,L2\nD,7\nE,8\n"
    with pytest.raises(LabError) as refusal:
        results(text)
    assert list(refusal.value.choices) == [{"codes": {"L": meaning}} for meaning in "<>="]
    assert results(text, **refusal.value.choices[0]) == ["<4", "5", "<2", "7", "8"]


def test_a_column_of_nothing_but_coded_numbers_is_not_left_out(results):
    text = "site,Pb,Hg\nA,L1,L0.05\nB,5,L0.05\nC,7,\n"
    with pytest.raises(LabError, match="codes="):
        results(text)
    assert results(text, codes={"L": "<"}) == ["<1", "5", "7", "<0.05", "<0.05", None]


@pytest.mark.parametrize("number", ["-9", "999999999999"])
def test_placeholders_earn_a_warning(results, number):
    text = f"site,Pb\nA,{number}\nB,<2\n"
    results(text, warns="na_values=")
    assert results(text, na_values=int(number)) == [None, "<2"]


def test_words_for_limits_joined_by_an_underscore(results):
    text = "site,LD,LQ,Resultado\nA,1,5,MENOR_LQ\nB,1,5,MENOR_LD\nC,1,5,7\n"
    assert results(text) == ["<5", "<1", "7"]


def test_a_reason_for_a_qualifier_does_not_cost_its_result(results):
    text = "site,value,qualifier\nA,1,Not detected\nB,2,Accuracy error\n"
    assert results(text) == ["<1", "2"]


def test_a_site_written_once_goes_for_the_rows_below(read):
    text = "Well,Date,Pb\nMW-1,2020-01-05,<1\n,2020-02-05,2\nMW-2,2020-01-05,3\n,2020-02-05,4\n"
    assert read(text, "written once", tidy=True).site.tolist() == ["MW-1", "MW-1", "MW-2", "MW-2"]


def test_a_code_and_a_name_are_one_candidate_for_the_site(read):
    rows = "".join(f"K{s},Ort {s},2020-0{m}-15,<1,{m}\n" for s in "AB" for m in "123")
    frame = read(f"Kz,Vz,Date,Pb,Zn\n{rows}", "'Kz' was taken for the site", tidy=True)
    assert labels(frame, "site") == ["KA", "KB"]


def test_names_that_recur_on_days_of_their_own_are_sites(read):
    rows = "".join(f"Weir {n % 3},2020-01-1{n},<1,{n}\n" for n in range(9))
    frame = read(f"Vz,Date,Pb,Zn\n{rows}", "'Vz' was taken for the site", tidy=True)
    assert frame.site.nunique() == 3


def test_the_analytes_outrank_a_column_of_methods(read):
    rows = "A,METALS,Lead,<1\nA,METALS,Zinc,2\nA,INORG,Nitrate,3\n"
    frame = read(f"Site,Analysis,Name,Result\n{rows}")
    assert labels(frame, "analyte") == ["Lead", "Zinc", "Nitrate"]


def test_a_column_that_tells_repeated_results_apart_is_named(read):
    rows = "".join(
        f"{s},2020-01-15,Pb,{part},{n + 1}\n" for n, s in enumerate("ABC") for part in "xy"
    )
    read(f"Site,Date,Analyte,zz,Result\n{rows}", "which 'zz' tells apart")
