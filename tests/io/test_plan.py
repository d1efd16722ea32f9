"""Each column's role: from evidence, from arguments, and from a saved plan. All is invented."""

import io

import pytest

from pandas_censored import LabError, plan_lab

BLOCKS = "Site,Lead,RL,Qual,Zinc,RL,Qual\nA,0.5,0.5,U,41,5,\nB,2.4,0.5,,5,5,U\n"
# The text, and the roles of the columns that the case is about.
ROLES = {
    "a flag at the end of its block": (BLOCKS, {"Qual": "flag of Lead", "Qual.1": "flag of Zinc"}),
    "a flag at the start of its block": (
        "Site,Q,RL,Lead,Q,RL,Zinc\nA,U,1,1,,5,41\nB,,1,2,U,5,5\n",
        {"Q": "flag of Lead", "RL.1": "quantitation_limit of Zinc"},
    ),
    "pH has no nondetects": (
        "Site,pH,Q,Lead,Q,Zinc\nA,7.1,U,1,,41\nB,6.9,,2,U,5\n",
        {"Q": "flag of Lead", "Q.1": "flag of Zinc"},
    ),
    "names tie wherever they stand": (
        "Site,Lead,Zinc,flagZinc,Lead_lab_flag\nA,1,41,,U\nB,2,5,<,\n",
        {"flagZinc": "flag of Zinc", "Lead_lab_flag": "flag of Lead"},
    ),
    "a series is judged together": (
        "Site,Lead,xx,Zinc,xx\nA,0,Not detected,4,Detected\nB,2,Detected,5,Detected\n",
        {"xx": "flag of Lead", "xx.1": "qualifier of Zinc"},
    ),
    "a flag is not the flag of its empty namesake": (
        "Analyte,S1,xx,S2,xx\nLead,1,U,3,\nZinc,2,J,4,\n",
        {"xx": "flag of S1", "xx.1": "qualifier of S2"},
    ),
    "uncertainties and counts": (
        "Site,U-238,U-238err,U-238 cps,Pb-210,Pb-210 ±\nA,<1,,31,2,0.2\nB,2,0.3,950,<1,\n",
        {
            "U-238err": "uncertainty of U-238",
            "U-238 cps": "other of U-238",
            "Pb-210 ±": "uncertainty of Pb-210",
        },
    ),
    "parts under a heading": (
        ",,Cu,,,Pb,\nSample,Q,Conc. [ppb],RSD,Q,Conc. [ppb],RSD\nS1,U,1,,,4,2\nS2,,3,5,U,2,\n",
        {"Cu Q": "flag of Cu", "Pb RSD": "uncertainty of Pb", "Pb": "value"},
    ),
    "a sample called like a limit": (
        ",S1,,S1-DL,\nAnalyte,Result,Q,Result,Q\nLead,1,U,10,U\nZinc,4,,5,\n",
        {"S1-DL": "value", "S1-DL Q": "flag of S1-DL"},
    ),
    "a permit's sign": (
        "Site,Analyte,Result,Sign,Permit limit\nA,Pb,<1,<=,20\nB,Pb,2,<=,20\n",
        {"Sign": "other of Permit limit", "Permit limit": "other"},
    ),
    "a flag that names the limit": (
        "Site,Analyte,Result,Less Than Reporting Level,Reporting Level\nA,As,,Y,2\nB,As,3,N,2\n",
        {"Less Than Reporting Level": "censored of Result"},
    ),
    "true if above": (
        "Site,n,right_censored\nA,2420,1\nB,35,0\n",
        {"right_censored": "above of n"},
    ),
    "words under Result": (
        "Site,gcl,Result\nA,0,Not detected\nB,15.5,Detected\n",
        {"gcl": "value", "Result": "flag of gcl"},
    ),
    "a blank's results": (
        "Site,Analyte,Result,Blank Result\nA,Pb,2,<1\nB,Pb,3,<1\n",
        {"Result": "value", "Blank Result": "other"},
    ),
    "the same results without their signs": (
        "Well,Mn.orig,Mn.ppb\nA,<5,5\nB,12.1,12.1\n",
        {"Mn.orig": "value", "Mn.ppb": "copy of Mn.orig"},
    ),
    "limits in a column of their own": (
        "Site,Analyte,Result,Non-detect value\nA,Pb,,0.5\nB,Pb,1.2,\n",
        {"Non-detect value": "nondetects of Result"},
    ),
    "ids are no results": (
        "Site,Analyte,storm,zz,key2\nA,Pb,1,0.5,7\nA,Zn,1,4.2,7\nB,Pb,2,0.7,9\nB,Zn,2,3,9\n",
        {"zz": "value", "storm": "none"},
    ),
    "U is also a sex": (
        "Site,Analyte,Result,mf\nA,Pb,1,U\nB,Pb,<2,M\nC,Pb,3,F\n",
        {"mf": "none"},
    ),
    "lanthanum and neodymium": (
        "Site,La conc,La error,Nd conc,Nd error\nA,<LOD,9,4,1\nB,20,2,<LOD,3\n",
        {"La error": "uncertainty of La conc", "Nd error": "uncertainty of Nd conc"},
    ),
    "a prefix that all columns have": (
        "GW_SITE,GW_DATE,GW_TEST,GW_VALUE,GW_UNIT,GW_Q\nA,2020-01-01,Xy,1,mg/L,U\n",
        {"GW_TEST": "analyte", "GW_VALUE": "value", "GW_Q": "flag of GW_VALUE"},
    ),
    "the client's name beside the lab's number": (
        "Sample,Lab Code,Analyte,Result\nWeir,K1-01,Pb,<1\nDam,K1-02,Pb,2\n",
        {"Sample": "site", "Lab Code": "sample"},
    ),
    "nuclides are analytes": (
        "station,zz,activity\nA,137Cs,<1\nA,90Sr,2\nB,131I,3\nB,137Cs,4\n",
        {"zz": "analyte"},
    ),
    "a flag before a sample with a number in its name": (
        "Analyte,MW-1_Censored,MW-1,MW-2_Censored,MW-2\nLead,TRUE,5,FALSE,9\nZinc,FALSE,8,TRUE,2\n",
        {"MW-1_Censored": "censored of MW-1", "MW-2_Censored": "censored of MW-2"},
    ),
    "labels by a word of the name": (
        "Código Ponto,Tissue,Target,Valor\nA,liver,Pb,<1\nB,muscle,Pb,2\n",
        {"Código Ponto": "site", "Tissue": "matrix", "Target": "analyte"},
    ),
}


def roles_of(text, **options):
    plan = plan_lab(io.StringIO(text), **options)
    assert plan.problems == ()
    return plan.roles


@pytest.mark.parametrize("case", ROLES)
def test_roles(case):
    text, expected = ROLES[case]
    roles = roles_of(text)
    assert {name: roles[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Analyte,S1_Detected,S1\nLead,Y,3\nZinc,N,2\n", ["3", "<2"]),
        (BLOCKS, ["<0.5", "2.4", "41", "<5"]),
        (ROLES["true if above"][0], [">2420", "35"]),
        (ROLES["limits in a column of their own"][0], ["<0.5", "1.2"]),
        (ROLES["a permit's sign"][0], ["<1", "2"]),
    ],
)
def test_the_plan_is_carried_out(results, text, expected):
    assert results(text) == expected


def test_an_uncertainty_stays_with_its_result(read):
    frame = read("Site,Ra,Ra_err,Pb,Pb_err\nA,1.5,0.2,<1,\nB,<1,,2,0.3\n", tidy=True)
    assert frame["uncertainty"].fillna(0).tolist() == [0.2, 0, 0, 0.3]


def test_a_matrix_is_found_or_named(read):
    text = "Site,Analyte,Result,zz\nA,Hg,<1,LI\nA,Hg,2,MU\n"
    assert read(text, matrix="zz").matrix.tolist() == ["LI", "MU"]
    assert read(text.replace("LI", "liver").replace("MU", "muscle")).matrix[0] == "liver"


def test_wells_across_the_top_are_sites(read):
    frame = read("Date,MW-1,MW-2\n2021-03-14,<1,2\n2021-04-14,4,5\n", tidy=True)
    assert frame.site.tolist() == ["MW-1", "MW-1", "MW-2", "MW-2"]


def test_rows_of_limits_under_the_samples(results):
    text = "Sample,As,Cd\nA,ND,0.3\nB,0.2,<LOQ\nLOD,0.01,0.005\nLOQ,0.03,0.015\n"
    assert results(text, warns="not being samples") == ["<0.01", "0.2", "0.3", "<0.015"]


def test_a_label_that_is_not_found_warns_also_with_value(read):
    text = "Site,zz,x\nA,foo,<1\nA,bar,2\nB,foo,3\nB,bar,4\n"
    read(text, value="x", warns="analyte='zz'")
    read(text, value="x", roles={"zz": "other"})


def test_no_header(read, texts):
    text = "A,Lead,<,1\nB,Lead,,2\n"
    with pytest.raises(LabError, match="header=False"):
        read(text)
    roles = {"site": "column 1", "analyte": "column 2", "flag": "column 3", "value": "column 4"}
    frame = read(text, header=False, **roles)
    assert (texts(frame.result), texts(frame.site)) == (["<1", "2"], ["A", "B"])


def test_first_and_last_row(results):
    text = "Site,Pb\nGoal,9\nA,<1\nB,2\nC,3\n"
    assert results(text, first_row=3, last_row=4) == ["<1", "2"]
    with pytest.raises(ValueError, match="last_row= must be a whole number from 3 up"):
        results(text, first_row=3, last_row=2)


@pytest.mark.parametrize(
    ("roles", "message"),
    [
        ({"Qual": "flags of Lead"}, "Did you mean 'flag'"),
        ({"Qual": "flag of Led"}, "Did you mean 'Lead'"),
        ({"Site": "site of Lead"}, "drop 'of'"),
        ({"Qual": "site", "Site": "site"}, "both"),
        ({"Qual": "flag of Site", "Qual.1": "flag of Zinc"}, "holds no results"),
    ],
)
def test_wrong_roles(read, roles, message):
    with pytest.raises(ValueError, match=message):
        read(BLOCKS, roles=roles)


@pytest.fixture
def saved(tmp_path):
    def save(text, **options):
        plan_lab(io.StringIO(text), **options).save(tmp_path / "plan.toml")
        return tmp_path / "plan.toml"

    return save


def test_a_plan_is_corrected_and_passed_back(saved, results):
    text = 'Site,Foo,Q,"B""ar",Q,Baz\nA,1.5,U,2.5,,3.5\nB,4.5,,5.5,U,6.5\n'
    path = saved(text)
    with pytest.raises(ValueError, match=r"'Q' is still '\?'"):
        results(text, layout=path)
    plan = path.read_text("utf-8").replace('"?"', '"flag of Foo"', 1)
    path.write_text(plan.replace('"?"', "'flag of Baz'"), "utf-8")
    assert results(text, layout=path) == ["<1.5", "4.5", "2.5", "5.5", "3.5", "<6.5"]


def test_a_plan_keeps_what_next_month_may_not_show(saved, read, texts):
    path = saved("Site;Date;Cl\nA;14/03/2021;<0,5\nB;15/03/2021;dry\n", na_values="dry")
    frame = read("Site;Date;Cl\nA;01/04/2021;1,450\nB;02/04/2021;dry\n", layout=path, tidy=True)
    assert (texts(frame.result), frame.sampled_at[0].month) == (["1.45", None], 4)


def test_a_plan_keeps_codes(saved, results):
    text = "Site,Value,Flag\nA,1,K\nB,2,R\nC,3,\n"
    assert results(text, layout=saved(text, codes={"K": "<", "R": None})) == ["<1", None, "3"]


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("Site,Lead,RL,Qual,Copper,RL,Qual", "missing: 'Zinc'; new: 'Copper'"),
        ("Site,Zinc,RL,Qual,Lead,RL,Qual", "order differs"),
    ],
)
def test_a_plan_refuses_other_columns(saved, read, header, message):
    with pytest.raises(LabError, match=message):
        read(header + BLOCKS[BLOCKS.index("\n") :], layout=saved(BLOCKS))


def test_a_plan_does_not_switch_the_audit_off(saved, read):
    path = saved("Site,Analyte,Result,zz\nA,Pb,<1,ok\nB,Pb,2,ok\n")
    with pytest.raises(LabError, match="'zz' has 1 sign"):
        read("Site,Analyte,Result,zz\nA,Pb,1,<\nB,Pb,2,ok\n", layout=path)


def test_a_column_that_was_empty_is_judged_anew(saved, results):
    path = saved("Site,Pb,Zn\nA,<1,\nB,2,\n")
    assert results("Site,Pb,Zn\nA,<1,3\nB,2,4\n", layout=path) == ["<1", "2", "3", "4"]


def test_a_crosstabs_plan_takes_other_samples_of_the_same_build(saved, results):
    path = saved("Analyte,Unit,S1,Q,S2,Q\nLead,mg/L,1,U,2,\nZinc,mg/L,3,,4,U\n")
    assert results("Analyte,Unit,S7,Q\nLead,mg/L,5,U\nZinc,mg/L,6,\n", layout=path) == ["<5", "6"]
    with pytest.raises(LabError, match="unlike its samples"):
        results("Analyte,Unit,S7,S8\nLead,mg/L,5,1\nZinc,mg/L,6,2\n", layout=path)


def test_a_plans_last_row_never_cuts_a_longer_table(saved, read):
    path = saved("Site,Pb\nA,<1\nB,2\n", last_row=3)
    with pytest.raises(LabError, match="goes on in row 4"):
        read("Site,Pb\nA,<1\nB,2\nC,3\n", layout=path)


def test_an_argument_outranks_the_plan(saved, results):
    assert results(BLOCKS, layout=saved(BLOCKS), value=["Zinc"]) == ["41", "<5"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Site,Pb", "not a plan in TOML"),
        ("sep = ';'", "no .columns."),
        ("x=1\n[columns]\na='site'", "'x'"),
    ],
)
def test_a_file_that_is_no_plan(read, tmp_path, content, message):
    (tmp_path / "plan.toml").write_text(content, "utf-8")
    with pytest.raises(ValueError, match=message):
        read(BLOCKS, layout=tmp_path / "plan.toml")
