"""The named formats, on invented rows."""

import pytest

from pandas_censored.io.formats import FORMATS
from pandas_censored.io.reader import LabError

WQX2 = (
    "MonitoringLocationIdentifier,CharacteristicName,ResultMeasureValue,"
    "ResultMeasure/MeasureUnitCode,ResultDetectionConditionText,MeasureQualifierCode,"
    "DetectionQuantitationLimitTypeName,DetectionQuantitationLimitMeasure/MeasureValue,"
    "DetectionQuantitationLimitMeasure/MeasureUnitCode\n"
)
WQX3 = (
    "Location_Identifier,Result_Characteristic,Result_Measure,Result_MeasureUnit,"
    "Result_ResultDetectionCondition,DetectionLimit_TypeA,DetectionLimit_MeasureA,"
    "DetectionLimit_TypeB,DetectionLimit_MeasureB\n"
)
# Each holds Pb at site 01: a nondetect at 0.5, then a detect of 2.
SAMPLES = {
    "wqx2": WQX2.replace("/", ".") + "01,Pb,,,Not Detected,,,0.5,mg/L\n01,Pb,2,mg/L,,,,5,mg/L",
    "wqx3": WQX3
    + "01,Pb,,mg/L,Not Detected,Method Detection Level,0.1,Censoring Level,0.5\n01,Pb,2,mg/L,,,,,",
    "datastream": "MonitoringLocationID,CharacteristicName,ResultValue,ResultDetectionCondition,"
    "ResultDetectionQuantitationLimitMeasure\n"
    "01,Pb,,Below Detection/Quantification Limit,0.5\n01,Pb,2,,",
    "equis": "#sys_loc_code,chemical_name,result_value,detect_flag,lab_qualifiers,result_unit,"
    "reporting_detection_limit,detection_limit_unit\n#Text,Text,Num,Text,Text,Text,Num,Text\n"
    "01,Pb,,N,BU,mg/L,500,ug/L\n01,Pb,2,Y,J,mg/L,500,ug/L",
    "equis-report": "sys_loc_code,chemical_name,report_result_value,report_result_unit,"
    "detect_flag\n"
    "01,Pb,0.5,mg/L,N\n01,Pb,2,mg/L,Y",
    "egad": "SAMPLE_POINT_NAME,PARAMETER_NAME,CONCENTRATION,PARAMETER_UNITS,LAB_QUALIFIER,"
    "REPORTING_LIMIT,MDL,PARAMETER_FILTERED\n01,Pb, ,MG/L,U,0.5,0.1,U\n01,Pb,2,MG/L,E,0.5,0.1,U",
    "esdat": "LocCode,OriginalChemName,Prefix,Result\n01,Pb,<,0.5\n01,Pb,,2",
    "ceden": "StationCode,Analyte,Result,ResultQualCode,MDL,RL\n01,Pb,-88,ND,0.5,1\n"
    "01,Pb,2,=,0.5,1",
    "bc-ems": "EMS_ID,PARAMETER,RESULT_LETTER,RESULT\n01,Pb,<,0.5\n01,Pb,M,2",
    "uk-ea": "sample.samplingPoint.notation,determinand.label,resultQualifier.notation,result\n"
    "01,Pb,<,0.5\n01,Pb,,2",
    "nwis": "site_no\tparm_cd\tremark_cd\tresult_va\n15s\t5s\t1s\t12n\n01\tPb\t<\t0.5\n"
    "01\tPb\tE\t2",
    "geotracker": "FIELD_PT_NAME,PARLABEL,PARVAL,PARVQ,REPDL\n01,Pb,0,ND,0.5\n01,Pb,2,=,0.5",
    "sandre": "code_station;libelle_parametre;resultat;code_remarque\n01;Pb;0.5;10\n01;Pb;2;1",
    "bc-enmods": "Location_ID,Observed_Property_Id,Result_Value,Method_Detection_Limit,"
    "Detection_Condition\n01,Pb,,0.5,NOT_DETECTED\n01,Pb,2,0.5,",
    "echo-dmr": "perm_feature_nmbr,parameter_desc,limit_value_nmbr,limit_value_qualifier_code,"
    "dmr_value_nmbr,dmr_value_qualifier_code\n01,Pb,9,<=,0.5,<\n01,Pb,9,<=,2,=",
    "ices": "STATN,PARAM,Value,MUNIT,QFLAG,DETLI\n01,Pb,0.5,ug/l,D,0.5\n01,Pb,2,ug/l,,0.5",
    "lawa": "CouncilSiteID,Value,Measurement,Censored,centype\n01,0.5,Pb,TRUE,Left\n"
    "01,2,Pb,FALSE,FALSE",
    "nars": "SITE_ID,ANALYTE,RESULT,MDL,RL,NARS_FLAG\n01,Pb,,0.5,3,ND\n01,Pb,2,0.5,3,S;L",
    "water-atlas": "StationID,Characteristic,Result_Value,QACode\n01,Pb,0.5,UQ\n01,Pb,2,IJ4",
    "florida-win": "Monitoring Location ID,DEP Analyte Name,DEP Result Value Number,"
    "Value Qualifier,DEP MDL\n01,Pb,0.2,T,0.5\n01,Pb,2,I,0.5",
    "dbhydro": "Station ID,Test Number,Test Name,Value,Remark Code,MDL\n01,7,Pb,-0.5,U,0.5\n"
    "01,7,Pb,2,,0.5",
    "storet": "Station,Param,Result Value,R\n01,Pb,0.5,K\n01,Pb,2,A",
    "esmr": "Location,Parameter,Qualifier,Result,MDL,ML,Sampling Date\n"
    "01,Pb,ND,,0.5,3,2020-01-02\n01,Pb,DNQ,2,0.5,3,2020-02-02",
    "alberta": "Station,VariableName,MeasurementFlag,MeasurementValue\n01,Pb,L,0.5\n01,Pb,,2",
    "eim": "Location_ID,Result_Parameter_Name,Result_Value,Result_Data_Qualifier,"
    "Result_Data_Qualifier_Description\n01,Pb,0.5,UJG,Not detected\n01,Pb,2,JT,An estimate",
    "pwqmn": "STATION,PARM,REMARK_CODE,RESULT\n01,Pb,<=W,0.5\n01,Pb,<T,2",
    "efsa": "SITE,paramText,resLOD,resLOQ,resVal,resType\n01,Pb,0.1,0.5,,LOQ\n01,Pb,0.1,0.5,2,VAL",
    "sdtm": "SITE,PCTEST,PCORRES,PCSTRESN,PCLLOQ\n01,Pb,<BLQ,0,0.5\n01,Pb,2,2,0.5",
    "nonmem": "SITE,ID,TIME,DV,DVID,BLQ,LLOQ\n01,1,1,0.25,Pb,1,0.5\n01,1,2,2,Pb,0,0.5",
    "monolix": "SITE,ID,TIME,OBS,OBSID,CENS\n01,1,1,0.5,Pb,1\n01,1,2,2,Pb,0",
}


@pytest.mark.parametrize("name", sorted({format.name for format in FORMATS}))
def test_every_format_is_recognised(read, texts, name):
    frame = read(SAMPLES[name] + "\n")
    assert frame.attrs["lab"]["format"] == name
    assert texts(frame.result) == ["<0.5", "2"]
    assert (set(frame.site), set(frame.analyte)) == ({"01"}, {"Pb"})


@pytest.mark.parametrize(
    ("cells", "expected", "warns"),
    [
        (",,Present Below Quantification Limit,,,1,", "<1", ()),
        (",,Below Reporting Limit,,,1,", "<1", ()),
        (",,Trace,,,,", "<?", ()),
        ("*Non-detect,,,,,1,", "<1", ()),
        ("<100.,,,,,,", "<100", ()),
        ("0.3,,,U,,1,", "<0.3", ()),
        ("0.3,,High Moisture,J,,1,", "0.3", ()),
        (",,Above Operating Range,,Upper Quantitation Limit,2420,", ">2420", ()),
        (",,Not Reported,,,1,", None, ()),
        (",mg/L,Not Detected,,,50,ug/L", "<0.05", ()),
        (",,Not Detected,,,<1,", "<1", ()),
        (",,Not Detected,,,-88,", "<?", ()),
        (",,Not Detected,,,unknown,", "<?", "'unknown' (1)"),
        (",,Not Detected,,Lab Holding Time,48,", "<?", "conflicts"),
        ("Clear,,,,,,", None, "'Clear' (1)"),
        ("3,,Puzzling,,,,", None, "'Puzzling' (1)"),
    ],
)
def test_wqx_conditions(results, cells, expected, warns):
    assert results(f"{WQX2}A,Pb,{cells}\n", warns=warns) == [expected]


def test_between_two_limits(results):
    row = "A,Pb,,,Between Inst Detect and Quant Limit,"
    row += "Method Detection Level,0.1,Lower Quantitation Limit,1"
    assert results(f"{WQX3}{row}\n") == ["0.1..1"]


def test_ceden_codes(results):
    head = "Result,ResQualCode,MDL,RL\n"
    rows = ",DNQ,0.1,1\n0.4,DNQ,0.1,1\n-0.1,ND,0.1,1\n-88,NR,-88,-88\n5,>=,-88,-88\n"
    assert results(head + rows) == ["0.1..1", "0.4", "<0.1", None, ">5"]


def test_a_formats_placeholder_is_missing(results):
    assert results(SAMPLES["esdat"] + "\n01,Pb,,-999\n") == ["<0.5", "2", None]


def test_a_superseded_equis_result_is_marked(read):
    text = "chemical_name,result_value,detect_flag,reportable_result\nPb,9,Y,No\nPb,8,Y,Yes\n"
    assert read(text).is_qc.tolist() == [True, False]


def test_nwis_pairs(read, texts):
    text = (
        "# Data for one site\n#  P00618  - Nitrate, water, filtered, milligrams per liter\n#\n"
        "site_no\tsample_dt\tsample_tm\tr00618\tp00618\n15s\t10d\t5d\t1s\t12s\n"
        + "".join(
            f"0149\t2020-01-02\t10:30\t{pair}\n" for pair in ["<\t.1", "E\t.2", "U\t", "M\t", "\t"]
        )
    )
    assert texts(read(text).p00618) == ["<0.1", "0.2", "<?", "<?", None]
    first = read(text, tidy=True).iloc[0]
    assert (first.site, first.unit, str(first.sampled_at)) == (
        "0149",
        "milligrams per liter",
        "2020-01-02 10:30:00",
    )


def test_a_format_that_does_not_fit(read):
    with pytest.raises(LabError, match="needs a column 'ResultMeasureValue'"):
        read("site,Pb\nA,<1\n", format="wqx2")


@pytest.mark.parametrize(
    ("code", "value", "expected"),
    [
        ("UDQ", "5", "5"),
        ("H;HMSR;J", "5", "5"),
        ("SD%EL", "5", "5"),
        ("LT;MDL", "5", "<5"),
        ("BRL", "", "<2"),
        ("D>T", "", "<2"),
        ("TR", "", "<2"),
        ("GT", "5", ">5"),
    ],
)
def test_wqx_qualifiers(results, code, value, expected):
    assert results(f"{WQX2}A,Pb,{value},,,{code},Lower Reporting Limit,2,\n") == [expected]


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("Below Reporting Limit", "<1"),
        ("Not Detected at Reporting Limit", "<1"),
        ("Present Below Quantification Limit", "<1"),
        ("Below Method Detection Limit", "<0.1"),
        ("Not Detected at Detection Limit", "<0.1"),
    ],
)
def test_a_condition_takes_the_limit_that_it_names(results, condition, expected):
    limits = ["Method Detection Level,0.1", "Lower Reporting Limit,1"]
    rows = [f"A,Pb,,,{condition},{first},{second}\n" for first, second in (limits, limits[::-1])]
    assert results(WQX3 + "".join(rows)) == [expected] * 2


@pytest.mark.parametrize(
    ("cells", "expected", "warns"),
    [
        ("0.19,,Below Reporting Limit,,Method Detection Level,0.14,", "<?", ()),
        (",,Below Reporting Limit,,Method Detection Level,0.14,", "<?", ()),
        ("0.19,,Below Reporting Limit,,,,", "<0.19", ()),
        (",,Not Detected at Reporting Limit,,Method Detection Level,0.14,", "<0.14", ()),
        (",,Above Operating Range,,Laboratory Reporting Level,2420,", ">2420", "upper one"),
        ("2420,,Above Operating Range,,Laboratory Reporting Level,1,", ">2420", "conflicts"),
        (",,Above Operating Range,,Lower Quantitation Limit,1,", ">?", "conflicts"),
        (",,Above Operating Range,,Method Detection Level,1,", ">?", "conflicts"),
        (",,Not Detected,,Upper Quantitation Limit,2420,", "<?", "conflicts"),
    ],
)
def test_a_limit_of_another_type(results, cells, expected, warns):
    assert results(f"{WQX2}A,Pb,{cells}\n", warns=warns) == [expected]


FLORIDA = "DEP Result Value Number,Value Qualifier,DEP MDL,DEP PQL\n"
DMR = "npdes_id,parameter_code,dmr_value_nmbr,dmr_value_qualifier_code,nodi_code\n"
NONMEM = "ID,TIME,AMT,DV,EVID,MDV,BLQ\n"
MONOLIX = "ID,TIME,Y,CENS,LIMIT\n"


@pytest.mark.parametrize(
    ("head", "rows", "expected"),
    [
        (FLORIDA, "3,K,1,4 3,L,1,4 3,Z,1,4 ,M,1,4 3,IQ,1,4", ["<3", ">3", ">3", "<4", "3"]),
        (FLORIDA, "0.2,T,, ,O,1,4 ,U,1,4", ["<?", None, "<1"]),
        (
            DMR,
            "Z,1,,,B Z,1,,,Q Z,1,,,C Z,1,3,E, Z,1,3,>=, Z,1,3,T,",
            ["<?", "<?", None, "3", ">3", ">3"],
        ),
        ("value,qflag,munit,detli,lmqnt\n", "0,<~Q,g,1,4 ,D,g,1,4 3,>,g,1,4", ["<4", "<1", ">3"]),
        ("Value,Censored,CenType\n", "9,TRUE,Right 1,TRUE, 5,FALSE,Not", [">9", "<1", "5"]),
        (
            "result_va,remark_cd,rpt_lev_va\n",
            ".8,R,1.2 .8,R, ,N,2 1,<,2",
            ["<1.2", "<?", "<2", "<1"],
        ),
        ("resultat,code_remarque,LdAna,LqAna\n", "1,7,.1,1 ,5,, ,10,.1,1", ["0.1..1", ">?", "<1"]),
        (
            "report_result_value,report_result_unit,report_result_limit,detect_flag\n",
            "0.5,mg/L,1,N 3,mg/L,1,N 0.5,mg/L,1,Y",
            ["<1", "<3", "0.5"],
        ),
        (
            NONMEM,
            "1,0,5,0,1,1,0 1,1,.,.,0,1,1 1,2,.,0,0,1,0 1,3,.,0,0,0,0",
            [None, "<?", None, "0"],
        ),
        (MONOLIX, "1,1,2,1,1 1,2,2,1,0 1,3,2,-1,5 1,4,-1,1,.", ["1..2", "<2", "2..5", "<-1"]),
        (
            "LBTEST,LBORRES,LBLLOQ,LBULOQ\n",
            "A,BLQ,1,50 A,>ULOQ,1,50 A,<3,1,50",
            ["<1", ">50", "<3"],
        ),
    ],
)
def test_codes_of_other_formats(results, head, rows, expected):
    assert results(head + rows.replace(" ", "\n") + "\n") == expected


def test_presence_without_a_limit_is_not_a_nondetect(results):
    rows = "\n01,Pb,,Detected Not Quantified,\n01,Pb,,Detected Not Quantified,3\n"
    assert results(SAMPLES["datastream"] + rows, warns="as present")[2:] == [None, "<3"]


def test_most_of_a_formats_columns_are_enough(read, texts):
    text = (
        "SAMPLE_POINT_NAME,Analyte,Result,PARAMETER_UNITS,LAB_QUALIFIER,REPORTING_LIMIT,MDL,"
        "SAMPLE_DATE,QC_TYPE\nA,Pb,,MG/L,U,0.5,0.1,2020-01-02,NA\nA,Pb,2,MG/L,,0.5,0.1,,LB\n"
    )
    frame = read(text)
    assert frame.attrs["lab"]["format"] == "egad"
    assert (texts(frame.result), frame.is_qc.tolist()) == (["<0.5", "2"], [False, True])


def test_common_words_make_no_format(read):
    text = "Site,Date,Analyte,Matrix,Result,Unit,MDL,RL,Censoring\nA,2020-01-02,Pb,W,1,g,1,2,<\n"
    assert read(text).attrs["lab"]["format"] is None


def test_an_outfall_is_named_with_its_permit(read):
    text = "npdes_id,perm_feature_nmbr,dmr_value_nmbr\nZZ1,001,4\nZZ2,001,5\n"
    assert read(text).site.tolist() == ["ZZ1 001", "ZZ2 001"]


def test_a_nondetect_takes_the_one_unit_of_its_analyte(read):
    rows = "P,3,UG/L,1,\nP,,,1,ND\nN,3,MG/L,1,\nN,3,UG/L,1,\nN,,,1,ND\n"
    text = "ANALYTE,RESULT,RESULT_UNITS,MDL,NARS_FLAG\n" + rows
    frame = read(text, warns=["several units", "no unit for 1 censored"])
    assert frame.unit.fillna("").tolist() == ["UG/L", "UG/L", "MG/L", "UG/L", ""]


def test_an_epa_survey_with_a_set_of_columns_for_each_analyte(read, texts):
    text = """
        UID,SITE_ID,N_MDL,N_NARS_FLAG,N_RESULT,N_UNITS,N_RL,N_NO3_MDL,N_NO3_NARS_FLAG,N_NO3_RESULT
        1,A,0.02,L,0.04,MG/L,0.06,7,ND,
        2,B,0.02,ND,,,0.06,7,,15
    """
    frame = read(text, tidy=True)
    assert texts(frame.result) == ["0.04", "<0.02", "<7", "15"]
    assert (frame.analyte.tolist(), set(frame.unit[:2])) == (["N", "N", "N_NO3", "N_NO3"], {"MG/L"})


def test_lawa_takes_the_raw_value_before_a_substitute(results):
    assert results("RawValue,CenType,Value\n<1,Left,0.5\n12,,12\n") == ["<1", "12"]


def test_nwis_as_dataretrieval_saves_it(read, texts):
    text = (
        "site_no,sample_dt,medium_cd,remark_cd_00608,result_va_00608,rpt_lev_va_00608\n"
        "01,2016-05-25,WS,NA,0.04,0.01\n01,2016-06-25,WSQ,U,NA,0.01\n"
    )
    frame = read(text, tidy=True)
    assert (texts(frame.result), set(frame.analyte)) == (["0.04", "<0.01"], {"00608"})
    assert (frame.matrix.tolist(), frame.is_qc.tolist()) == (["WS", "WSQ"], [False, True])


def test_an_nhanes_fill_value_is_not_the_limit(read, texts):
    text = """
        SEQN,WTSA2YR,LBXBCD,LBDBCDSI,LBDBCDLC,LBXTHG,LBDTHGLC,URXUDMA,URDUDALC
        1,5000.5,0.07,0.62,1,0.2,1,1.35,1
        2,7000.5,0.45,4,0,1.25,5.397605346934028e-79,3.1,0
    """
    frame = read(text, warns="worked back")
    firsts = [texts(frame[name])[0] for name in frame.attrs["lab"]["columns"]["value"]]
    assert firsts == ["<0.1", "<0.28", "<1.91"]  # the limits that NHANES documents
    assert texts(frame.LBXTHG)[1] == "1.25"
    assert texts(read(text, value=["LBXBCD"], limit=0.099).LBXBCD) == ["<0.099", "0.45"]


def test_a_speciation_joins_the_unit(read):
    head = (
        "CharacteristicName,ResultMeasureValue,ResultMeasure/MeasureUnitCode,MethodSpeciationName"
    )
    frame = read(f"{head}\nNitrate,1,mg/L,as N\nNitrite,2,mg/L as N,as N\nLead,3,mg/L,\n")
    assert frame.unit.tolist() == ["mg/L as N", "mg/L as N", "mg/L"]


def test_codes_that_were_saved_as_floats(results):
    text = "ID,TIME,DV,EVID,CENS\n1,0,0,1.0,\n1,1,2,0.0,1.0\n1,2,9,0.0,-1.0\n1,3,5,0.0,0.0\n"
    assert results(text) == [None, "<2", ">9", "5"]


def test_readings_under_blq_are_not_silently_limits(results):
    text = "ID,TIME,DV,BLQ\n1,1,0.11,1\n1,2,0.32,1\n1,3,0.07,1\n1,4,5,0\n"
    results(text, warns="look like readings")
    assert results(text, limit=0.5) == ["<0.5"] * 3 + ["5"]


def test_mdv_100_is_an_observation(results):
    assert results(f"{NONMEM}1,1,0,4,0,100,0\n1,2,0,0,0,101,0\n") == ["4", None]


def test_nadp_has_no_result_of_minus_nine(results):
    text = (
        "siteID,dateon,ph,flagCa,Ca,svol\n"
        "A,2020-01-07,5.1,<,0.02,500\nA,2020-01-14,-9,<,-9.000,0\nA,2020-01-21,4.9,,0.3,20\n"
    )
    assert results(text) == ["5.1", None, "4.9", "<0.02", None, "0.3"]


def test_swmp_flags_are_no_signs(results):
    text = (
        "StationCode,DateTimeStamp,NH4F,F_NH4F\n"
        "a,2021-01-14,0.002,<-4> [SBL] (CHB)\na,2021-02-14,0.03,<0>\na,2021-03-14,2,<-5> [SUL]\n"
    )
    assert results(text) == ["<0.002", "0.03", ">2"]
