"""Tables of no named format, read without options. All are invented."""

import pytest

# Each case: the text, and its tidy rows as "site analyte unit result" without what is absent.
CASES = {
    "titles, units and a footer": (
        """
        Acme Labs,,
        Report:,42,

        Site,Pb,Cd
        ,mg/L,ug/L
        A,<1,2
        B,3,ND

        ND = not detected,,
        """,
        "A Pb mg/L <1 | B Pb mg/L 3 | A Cd ug/L 2 | B Cd ug/L <?",
    ),
    "assay certificate": (
        """
        SAMPLE,Au,Cu
        DESCRIPTION,ppb,ppm
        DETECTION,5,1
        METHOD,FA,ICP
        1001,BDL,22
        1002,12,> 10000
        """,
        "Au ppb <5 | Au ppb 12 | Cu ppm 22 | Cu ppm >10000",
    ),
    "a row of limits": (
        "Sample;Pb;Cd\nLOQ;0,5;0,1\nS1;<LOQ;0,3\nS2;1,2;<LOQ",
        "Pb <0.5 | Pb 1.2 | Cd 0.3 | Cd <0.1",
    ),
    "groups over equal names": (
        ",Total,Dissolved\nSite,Pb,Pb\nA,<1,2\nB,3,<1",
        "A Pb Total <1 | B Pb Total 3 | A Pb Dissolved 2 | B Pb Dissolved <1",
    ),
    "elements that look like codes": ("Site,U,Na,Nd\nA,<1,2,<3", "A U <1 | A Na 2 | A Nd <3"),
    "remarks by position": (
        "cdate;remarkCode;Nitrate;remarkCode2;Lead\n2020-01-01;<;.50;;2\n2020-01-02;;1.4;<;1",
        "Nitrate <0.5 | Nitrate 1.4 | Lead 2 | Lead <1",
    ),
    "a name merged over sign and number": (
        "Site,Pb,,Cd,\nA,<,1,,2\nB,,3,<,4",
        "A Pb <1 | B Pb 3 | A Cd 2 | B Cd <4",
    ),
    "qualifiers after": (
        "Site,Pb,Pb_x,Cd,\nA,1,U,2,\nB,3,J,4,U",
        "A Pb <1 | B Pb 3 | A Cd 2 | B Cd <4",
    ),
    "true if censored": (
        "Cu,CuCen,Zn,ZnCen\n1,TRUE,9,FALSE\n3,FALSE,5,TRUE",
        "Cu <1 | Cu 3 | Zn 9 | Zn <5",
    ),
    "one if detected": ("Lead,D_Lead\n4,0\n5,1", "Lead <4 | Lead 5"),
    "true if not censored": ("site,value,not_censored\nA,4,false\nB,5,true", "A <4 | B 5"),
    "limits beside each analyte": (
        "Site,Pb,Pb_DL,Cd,Cd_DL\nA,ND,0.5,ND,0.1",
        "A Pb <0.5 | A Cd <0.1",
    ),
    "names that look like other roles": (
        "Site,Colour units,Molybdate P,Secchi depth\nA,<5,<1,>2",
        "A Colour units <5 | A Molybdate P <1 | A Secchi depth >2",
    ),
    "row numbers": (",Site,Pb,Cd\n1,A,<1,2\n2,B,3,<4", "A Pb <1 | B Pb 3 | A Cd 2 | B Cd <4"),
    "a grain size is no result": ("Site,Pb,Size\nA,<1,<2mm\nB,2,<2mm", "A Pb <1 | B Pb 2"),
    "repeated header": ("Site,Pb\nA,<1\nSite,Pb\nB,2", "A Pb <1 | B Pb 2"),
    "German": (
        "Messstellen-Nr.;Stoffname;Vorz.;Messwert;Einheit;BG\n01;Blei;<;0,2;µg/l;0,2\n"
        "02;Blei;<BG;;µg/l;0,3\n02;Zink;;12;µg/l;2",
        "01 Blei µg/l <0.2 | 02 Blei µg/l <0.3 | 02 Zink µg/l 12",
    ),
    "Polish": (
        "Nazwa punktu;Co;Ile;Jedn.\nP1;Ołów;<0,5;µg/l\nP1;Kadm;0,1;mg/l\nP2;Ołów;1,5;µg/l\n"
        "P2;Kadm;2;mg/l",
        "P1 Ołów µg/l <0.5 | P1 Kadm mg/l 0.1 | P2 Ołów µg/l 1.5 | P2 Kadm mg/l 2",
    ),
    "Russian": (
        "Скважина;Свинец, мг/л\nА;менее 0,005\nБ;0,02",
        "А Свинец мг/л <0.005 | Б Свинец мг/л 0.02",
    ),
    "Japanese": (
        "地点,項目,測定値\n川,鉛,0.005未満\n川,鉛,０．５\n川,鉛,不検出",
        "川 鉛 <0.005 | 川 鉛 0.5 | 川 鉛 <?",
    ),
    "words under any name": (
        "site,analyte,value,kind\nA,Pb,1,Non-detect\nB,Pb,2,Detect",
        "A Pb <1 | B Pb 2",
    ),
    "North Dakota": ("site,analyte,value,ST\nA,Pb,<1,ND\nB,Pb,2,ND", "A Pb <1 | B Pb 2"),
    "a column called ND": ("site,analyte,value,ND\nA,Pb,1,x\nB,Pb,2,", "A Pb <1 | B Pb 2"),
    "a flag that names its limit": (
        "site,value,below_loq,LOQ\nA,0.25,1,0.5\nB,2,0,0.5",
        "A <0.5 | B 2",
    ),
    "units in the cells": (
        "site,analyte,result\nA,Pb,<0.5 mg/L\nB,Cd,1.2 ppb",
        "A Pb mg/L <0.5 | B Cd ppb 1.2",
    ),
    "text and numbers apart": (
        "site,analyte,Numeric Result,Text Result\nA,Pb,,<0.5\nB,Pb,1,",
        "A Pb <0.5 | B Pb 1",
    ),
    "substitutes beside the reports": (
        "site,analyte,Value,Raw\nA,Pb,0.25,<0.5\nB,Pb,1,1",
        "A Pb <0.5 | B Pb 1",
    ),
    "crosstab": (
        "Paramètres;Unités;LQ;Pz1;Outfall\nArsenic;µg/l;5;ND;12\nPlomb;µg/l;2;3;<2,0",
        "Pz1 Arsenic µg/l <5 | Pz1 Plomb µg/l 3 | Outfall Arsenic µg/l 12 | Outfall Plomb µg/l <2",
    ),
    "crosstab in an unknown language": (
        ";N1;N2\nLyijy (µg/l);<5,0;12\nKupari (mg/l);2;<2,0",
        "N1 Lyijy µg/l <5 | N1 Kupari mg/l 2 | N2 Lyijy µg/l 12 | N2 Kupari mg/l <2",
    ),
    "crosstab with standards and qualifiers": (
        """
        Sample ID,,,MW-1,,MW-2,
        Date Sampled,,,3/14/2022,,3/15/2022,
        Analyte,Units,MCL,Result,Q,Result,Q
        Volatiles,,,,,,
        Benzene,ug/L,5,0.5,U,"1,200",
        Toluene,ug/L,1000,0.7,J,1,U
        """,
        "MW-1 Benzene ug/L <0.5 | MW-1 Toluene ug/L 0.7 | MW-2 Benzene ug/L 1200 | "
        "MW-2 Toluene ug/L <1",
    ),
    "crosstab with a limit for each sample": (
        ",B-1,,B-2,\nAnalyte,Result,RL,Result,RL\nBenzene,ND,1,3,2\nToluene,5,1,ND,2",
        "B-1 Benzene <1 | B-1 Toluene 5 | B-2 Benzene 3 | B-2 Toluene <2",
    ),
    "crosstab with sites merged over dates": (
        "Parameter,Unit,W1,,W2\n,,2020-01-15,2020-04-15,2020-01-15\nLead,mg/L,<1,2,3",
        "W1 Lead mg/L <1 | W1 Lead mg/L 2 | W2 Lead mg/L 3",
    ),
    "crosstab whose analytes have no heading": (
        "LOCATION,,W1,,W2,\n,Units,Results,Qual,Results,Qual\nFoo,ug/l,0.5,U,3,\nBar,ug/l,2,J,5,U",
        "W1 Foo ug/l <0.5 | W1 Bar ug/l 2 | W2 Foo ug/l 3 | W2 Bar ug/l <5",
    ),
    "labels named under the limits": (
        ",,Arsenic,Lead\n,,mg/kg,mg/kg\nEQL,,2,5\nLocation,Date,,\nB1,14/05/2021,ND,12",
        "B1 Arsenic mg/kg <2 | B1 Lead mg/kg 12",
    ),
    "a flag that holds only ND": (
        "site,analyte,amt,xyz\nA,Pb,1,ND\nB,Pb,2,",
        "A Pb <1 | B Pb 2",
    ),
    "facts above without colons": (
        "Project,Survey\nJob number,12345\nSite,Pb\nA,<1\nB,2\n\nPage,1",
        "A Pb <1 | B Pb 2",
    ),
    "crosstab with its samples named above": (
        "Probenbezeichnung;;G1;G2\nDatum;;14.03.2022;15.03.2022\nParameter;Einheit;;\n"
        "Arsen;mg/l;< 0,01;0,4",
        "G1 Arsen mg/l <0.01 | G2 Arsen mg/l 0.4",
    ),
}


def rows(frame):
    columns = [name for name in ("site", "analyte", "unit", "result") if name in frame]
    cells = [frame[name].astype(object).where(frame[name].notna(), "") for name in columns]
    return " | ".join(" ".join(filter(None, map(str, row))) for row in zip(*cells, strict=True))


@pytest.mark.parametrize("case", CASES)
def test_layout(read, case):
    text, expected = CASES[case]
    assert rows(read(text.rstrip(" ") + "\n", tidy=True)) == expected


def test_a_wide_sheet_keeps_its_shape(read):
    frame = read("Site,Depth,pH,Pb,Note\n007,1,7.5,<1,NA\n008,2,7,2,ok\n")
    assert list(frame) == ["Site", "Depth", "pH", "Pb", "Note"]
    assert [str(frame[name].dtype) for name in ("Depth", "pH", "Pb")] == [
        "int64",
        "float64",
        "censored",
    ]
    assert (frame.Site.tolist(), frame.Note.tolist()) == (["007", "008"], ["NA", "ok"])


def test_a_row_without_results_is_kept(read):
    assert read("site,Pb,Cd\nA,<1,2\nA,,\nB,3,4\n").site.tolist() == ["A", "A", "B"]


def test_a_long_table_keeps_its_columns(read):
    frame = read("Well,site,analyte,result\nW1,North ,Pb,<1\nW2,North,Pb,2\n", site="Well")
    assert list(frame) == ["Well", "site_raw", "result_raw", "site", "analyte", "result", "is_qc"]
    assert frame[["site_raw", "result_raw", "site"]].iloc[0].tolist() == ["North", "<1", "W1"]


def test_headings_tell_total_from_dissolved(read):
    text = (
        "Analyte,Unit,S1,S2\nTotal metals,,,\nIron,mg/L,<1,2\nDissolved metals,,,\nIron,mg/L,<1,1\n"
    )
    assert read(text, tidy=True).fraction.tolist() == ["Total metals", "Dissolved metals"] * 2


def test_a_fraction_is_found_by_its_words(read):
    frame = read("site,analyte,basis,result\nA,Fe,Total,<1\nA,Fe,Dissolved,2\n")
    assert frame.fraction.tolist() == ["Total", "Dissolved"]


def test_qc_rows_are_kept_and_marked(read):
    frame = read(
        """
        site,analyte,result,sample type
        Blank Creek,Pb,<1,SD
        A,Pb,2,Field replicate
        A,Pb,<1,Method Blank
        Trip blank 2,Pb,<1,
        A,Toluene-d8 (surr),98,
        """
    )
    assert frame.is_qc.tolist() == [False, False, True, True, True]


def test_arguments_describe_any_layout(read):
    text = "a,b,c,d,e,f,g,h\nW1,x,,K,500,ug/L,mg/L,2020-01-02\nW2,x,2,,500,ug/L,mg/L,2020-01-03\n"
    roles = {"site": "a", "analyte": "b", "value": "c", "flag": "d", "limit": "e"}
    frame = read(text, **roles, limit_unit="f", unit="g", sampled_at="h", codes={"K": "<"})
    assert rows(frame) == "W1 x mg/L <0.5 | W2 x mg/L 2"
    assert frame.sampled_at.dt.day.tolist() == [2, 3]


def test_lists_of_values_and_flags(results):
    text = "x,y,p,q\n1,2,1,0\n3,4,0,1\n"
    assert results(text, value=["x", "y"], flag=["p", "q"]) == ["<1", "3", "2", "<4"]


@pytest.mark.parametrize(
    "text",
    [
        "flag,Pb,flag2,Cd\n<,1,,2\n,3,<,4\n",
        "Pb,Q,Cd,Q\n1,U,2,\n3,,4,U\n",
        "Cd,Cd MDL,Pb,Pb MDL\nND,9,ND,1\n2,9,3,1\n",
        "Cd,Cd_DL,Pb,Pb_DL\nND,9,ND,1\n2,9,3,1\n",
        "Cd,CdCen,Pb,PbCen\n1,0,1,1\n2,1,3,0\n",
        "Cd,D_Cd,Pb,D_Pb\n1,1,1,0\n2,0,3,1\n",
        "Cd,Cd_flag,Pb,Pb_flag\n1,,1,<\n2,<,3,\n",
        "Cd,Cd rmk,Pb,Pb rmk\n1,,1,U\n2,U,3,\n",
        ",Cd,,Pb\n,1,<,1\n<,2,,3\n",
    ],
)
@pytest.mark.parametrize("value", ["Pb", ["Pb"]], ids=str)
def test_one_analyte_of_a_wide_sheet_keeps_its_own_companions(results, text, value):
    assert results(text, value=value) == ["<1", "3"]


def test_an_empty_list_turns_flags_off(results):
    assert results("site,value,flag\nA,1,U\n", flag=[]) == ["1"]


PAGES = """
    Sample ID,,MW-1,MW-2
    Date,,2021-03-01,2021-03-01
    Analyte,Units,,
    Lead,mg/L,<1,2
    Zinc,mg/L,10,<5

    Sample ID,,MW-3,MW-1
    Date,,2021-03-02,2021-06-02
    Analyte,Units,,
    Lead,mg/L,3,4
    Zinc,mg/L,20,40
    """


def test_the_pages_of_a_crosstab_are_joined(read, texts):
    frame = read(PAGES, tidy=True)
    assert texts(frame.result) == ["<1", "10", "2", "<5", "3", "20", "4", "40"]
    assert frame.site.tolist()[::2] == ["MW-1", "MW-2", "MW-3", "MW-1"]
    assert frame.sampled_at.dt.month.tolist()[::2] == [3, 3, 3, 6]


def test_two_bounds_are_one_result(results):
    rows = "A,0,0.5\nB,1.2,1.2\nC,,2\nD,1,3\nE,9,Inf\nF,NA,NA\n"
    assert results(f"site,conc_low,conc_high\n{rows}") == ["<0.5", "1.2", "<2", "1..3", ">9", None]


def test_k_is_read_by_its_limits(results):
    rows = "A,1,K,1\nB,2,K,2\nC,1,K,1\nD,4,,1\n"
    text = f"Site,Pb,Pb flag,Pb MDL\n{rows}"
    assert results(text, warns="'K' was read as '<'") == ["<1", "<2", "<1", "4"]
    with pytest.raises(ValueError, match="may or may not"):
        results(text.replace("B,2,", "B,7,"))


def test_a_typed_limit_is_no_permitted_level(results):
    text = "Analyte,Result,Flag,High Limit,High Limit Type\nPb,ND,,2,RL\nPb,1,J,2,RL\n"
    assert results(text) == ["<2", "1"]


def test_a_crosstabs_headings_give_units_and_dilutions_are_no_analytes(read, texts):
    text = """
        Sample ID,S1,,S2,
        Compound,Result,Q,Result,Q
        Volatiles,ug/kg,,ug/kg,
        Benzene,1,U,3,
        Metals,mg/kg,,mg/kg,
        Dilution Factor,2,,2,
        Lead,4,,5,U
        """
    frame = read(text, tidy=True, warns="'Dilution Factor'")
    assert texts(frame.result) == ["<1", "4", "3", "<5"]
    assert frame.unit.tolist() == ["ug/kg", "mg/kg"] * 2


def test_round_numbers_at_the_end_of_a_crosstab_are_a_standard(read):
    rows = "Lead,<1,2.31,10\nZinc,41.2,37.9,500\nIron,112,96.4,300\nCopper,3.14,<2,50\n"
    frame = read(f"Analyte,NM1,NM2,TC 08:2015\n{rows}", tidy=True, warns="taken for standards")
    assert set(frame.site) == {"NM1", "NM2"}


def test_a_maximum_residue_level_is_no_limit(results):
    text = "Substance,Result,EU MRL,LOQ\nAtrazine,< LOQ,0.05,0.01\nBoscalid,0.02,2,0.01\n"
    assert results(text) == ["<0.01", "0.02"]


def test_a_limit_may_carry_its_unit(results):
    text = "Analyte,Result,Unit,RL\nPb,ND,mg/L,5 ug/L\nPb,2,mg/L,Not recorded\n"
    assert results(text) == ["<0.005", "2"]


def test_dates_across_a_table_of_sites_are_no_analytes(read):
    frame = read("Site,5/20/21,5/27/21\nPier,<10,41\nDock,20,>24196\n", tidy=True)
    assert "analyte" not in frame
    assert frame.sampled_at.dt.day.tolist() == [20, 20, 27, 27]
    assert frame.site.tolist() == ["Pier", "Dock"] * 2


def test_a_crosstabs_whole_header_may_come_again(read, texts):
    head = "Client Sample ID,,HA1,HA2\nDate Sampled,,2021-07-16,2021-07-16\nAnalyte,Unit,L1,L2\n"
    frame = read(f"{head}Lead,mg/kg,<1,2\n\nPesticides,,,\n{head}DDT,mg/kg,3,<4\n", tidy=True)
    assert texts(frame.result) == ["<1", "3", "2", "<4"]
    assert frame.site.tolist() == ["HA1", "HA1", "HA2", "HA2"]


def test_numbers_that_describe_the_samples_are_part_of_the_header(read, texts):
    text = """
        Client ID,Dock N,,Dock S,
        Collection Date,03/23/21,,03/23/21,
        % Moisture,84.9,,83.1,
        Matrix,TISSUE,,TISSUE,
        Sample Size,2.22,,2.66,
        Units,NG/G,,NG/G,
        Naphthalene,1.3,J,13.8,
        Fluoranthene,2.2,U,9.4,
        Pyrene,4,,2.2,U
        """
    frame = read(text, tidy=True)
    assert texts(frame.result) == ["1.3", "<2.2", "4", "13.8", "9.4", "<2.2"]
    assert (set(frame.site), set(frame.unit)) == ({"Dock N", "Dock S"}, {"NG/G"})


def test_undated_round_numbers_at_the_end_are_standards(results):
    rows = "".join(f"W{n},2020-01-1{n},1.{n}3,2{n}.4,<1\n" for n in range(10))
    text = f"Site,Date,Pb,Zn,Cd\n{rows}Zielwert,,10,500,5\n"
    assert len(results(text, warns="left out as standards")) == 30
    assert len(results(text, first_row=2, last_row=12, warns="without a date")) == 33


def test_a_column_dated_like_the_samples_is_no_standard(results):
    text = "Analyte,Spring,MW-1,MW-2\nDate,{},2021-03-15,2021-03-15\nLead,1.3,<1,2\nZinc,4.1,7,<5\n"
    assert results(text.format("2021-03-15"))[:2] == ["1.3", "4.1"]
    with pytest.raises(ValueError, match="samples, or standards"):
        results(text.format("2015-06-30"))


@pytest.mark.parametrize("sep", ", \t")
def test_row_names_that_the_header_lacks(read, texts, sep):
    text = '"site","Pb","censored"\n"1","A",0.5,TRUE\n"4","B",2,FALSE\n'.replace(",", sep)
    frame = read(text, tidy=True)
    assert (frame.site.tolist(), texts(frame.result)) == (["A", "B"], ["<0.5", "2"])


def test_an_unnamed_last_column_is_no_sign_of_row_names(read):
    with pytest.raises(ValueError, match="more cells than the header"):
        read('"id","Pb"\n"1","0.5","U"\n"2","2","J"\n')
