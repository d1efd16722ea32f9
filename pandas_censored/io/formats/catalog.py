"""The named formats with a row per result. Adding one takes a record here and nothing else."""

from dataclasses import replace

from pandas_censored.io.formats import vocabularies as codes
from pandas_censored.io.formats.record import Format, LimitNames
from pandas_censored.io.formats.vocabularies import QC_WORDS, REVIEW, rejected_if
from pandas_censored.io.lexicon.codes import PHRASES, QUALIFIERS, SIGNS, TRUE_IF_CENSORED

_WQX_QC = r"quality control(?!.*field replicate).*|.*(blank|spike|(posi|nega)tive control).*"
_RECOVERY = "percent recovery"
_EQUIS_RESULT_TYPES = QC_WORDS + "|is|sc"
_EQUIS_QUALIFIERS = dict.fromkeys(
    ("lab_qualifiers", "validator_qualifiers", "interpreted_qualifiers"), QUALIFIERS
)


def _detection(name: str, unit: str = "") -> LimitNames:
    return LimitNames(name, unit, role="detection_limit")


def _quantitation(name: str, unit: str = "") -> LimitNames:
    return LimitNames(name, unit, role="quantitation_limit")


_EQUIS = Format(
    "equis",
    signature=("detect_flag", "chemical_name|cas_rn"),
    value="result_value|result_numeric|result_text",
    flags={"detect_flag": codes.EQUIS_DETECT_FLAG, **_EQUIS_QUALIFIERS},
    limits=(
        LimitNames("reporting_detection_limit", "detection_limit_unit"),
        _detection("method_detection_limit", "detection_limit_unit"),
        _quantitation("quantitation_limit", "detection_limit_unit"),
    ),
    unit="result_unit",
    analyte="chemical_name|cas_rn",
    fraction="fraction|total_or_dissolved",
    matrix="matrix_code|sample_matrix_code|lab_matrix_code",
    site="sys_loc_code|loc_name",
    date="sample_date",
    time="sample_time",
    sample_id="sys_sample_code",
    qc={
        "sample_type_code": QC_WORDS + "|[ar]b|bsd?|bd|sd|lr",
        "result_type_code": _EQUIS_RESULT_TYPES,
        "reportable_result": "no?",  # superseded by another run of the same sample
    },
    explained=("report_result_text", "result_text"),
)


def _sdtm(domain: str, value: str, unit: str) -> Format:
    """A findings domain, whose limits are in standard units whichever result is read."""
    standard = f"{domain}STRESU"
    return Format(
        "sdtm",
        signature=(f"{domain}TEST|{domain}TESTCD",),
        value=domain + value,
        flags={f"{domain}STAT": PHRASES},
        limits=(
            _quantitation(f"{domain}LLOQ", standard),
            _detection(f"{domain}LLOD|{domain}LOD", standard),
            LimitNames(f"{domain}ULOQ", standard, role="upper_limit"),
        ),
        unit=domain + unit,
        analyte=f"{domain}TEST|{domain}TESTCD",
        matrix=f"{domain}SPEC",
        date=f"{domain}DTC",
        keep_apart=(f"{domain}CAT",) if domain == "LB" else (),  # glucose in blood and in urine
        explained=tuple(domain + name for name in ("STRESC", "ORNRLO", "ORNRHI", "STNRC", "NRIND")),
    )


_NONMEM = Format(
    "nonmem",
    signature=("ID|SUBJID|USUBJID", "EVID|MDV|AMT|BLQ|BQL|BLOQ|CENS"),
    value="DV",
    flags={
        "BLQ|BQL|BLOQ|BLQFL|BLQFN": codes.BLQ,
        "CENS": codes.CENS,
        "ALQ|ALOQ": codes.ALQ,
        "MDV": codes.MDV,
        "EVID": codes.EVENT,
        "AMT": codes.DOSE,
        "C": codes.COMMENTED_OUT,
    },
    limits=(_quantitation("LLOQ|LOQ"), LimitNames("ULOQ", role="upper_limit")),
    other_bound="LIMIT",
    analyte="ANALYTE|DVNAME|OBSID|DVID|YTYPE|CMT",
    words=codes.DOT_IS_MISSING,
)

FORMATS = (
    Format(
        "wqx2",
        signature=(),
        value="ResultMeasureValue",
        flags={
            "ResultDetectionConditionText": codes.WQX_CONDITIONS,
            "MeasureQualifierCode": codes.WQX_QUALIFIERS,
            "ResultStatusIdentifier": REVIEW,
        },
        limits=(
            LimitNames(
                "DetectionQuantitationLimitMeasure/MeasureValue",
                "DetectionQuantitationLimitMeasure/MeasureUnitCode",
                "DetectionQuantitationLimitTypeName",
            ),
        ),
        unit="ResultMeasure/MeasureUnitCode",
        basis="MethodSpeciationName|MethodSpecificationName",
        analyte="CharacteristicName",
        fraction="ResultSampleFractionText",
        matrix="ActivityMediaName",
        site="MonitoringLocationIdentifier",
        date="ActivityStartDate",
        time="ActivityStartTime/Time",
        sample_id="ActivityIdentifier",
        within_sample=(
            "USGSPCode",
            "StatisticalBaseCode",
            "SubjectTaxonomicName",
            "ResultDepthHeightMeasure/MeasureValue",
            "ResultParticleSizeBasisText",
            "ResultTimeBasisText",
            "ResultTemperatureBasisText",
        ),
        keep_apart=("SampleTissueAnatomyName", "ResultWeightBasisText"),
        qc={"ActivityTypeCode": _WQX_QC, "StatisticalBaseCode": _RECOVERY},
    ),
    Format(
        "wqx3",
        signature=("Result_Characteristic|Result_ResultDetectionCondition|Result_MeasureUnit",),
        value="Result_Measure",
        flags={
            "Result_ResultDetectionCondition": codes.WQX_CONDITIONS,
            "Result_MeasureQualifierCode": codes.WQX_QUALIFIERS,
            "Result_MeasureStatusIdentifier": REVIEW,
        },
        limits=tuple(
            LimitNames(
                f"DetectionLimit_Measure{slot}",
                f"DetectionLimit_MeasureUnit{slot}",
                f"DetectionLimit_Type{slot}",
            )
            for slot in "AB"
        ),
        unit="Result_MeasureUnit",
        basis="Result_MethodSpeciation",
        analyte="Result_Characteristic",
        fraction="Result_SampleFraction",
        matrix="Activity_Media|Activity_MediaName",
        site="Location_Identifier",
        date="Activity_StartDate",
        time="Activity_StartTime",
        sample_id="Activity_ActivityIdentifier",
        within_sample=(
            "USGSpcode",
            "Result_StatisticalBase",
            "ResultBiological_Taxon",
            "ResultDepthHeight_Measure",
            "Result_ParticleSizeBasis",
            "Result_TimeBasis",
        ),
        keep_apart=("ResultBiological_SampleTissueAnatomy", "Result_WeightBasis"),
        qc={"Activity_TypeCode": _WQX_QC, "Result_StatisticalBase": _RECOVERY},
    ),
    Format(
        "datastream",  # and the WQX upload templates that it grew from
        signature=("ResultDetectionCondition", "CharacteristicName"),
        value="ResultValue",
        flags={
            "ResultDetectionCondition": codes.DATASTREAM_CONDITIONS,
            "Result Measure Qualifier|Result Qualifier": codes.WQX_QUALIFIERS,
            "ResultStatusID": REVIEW,
        },
        limits=(
            LimitNames(
                "ResultDetectionQuantitationLimitMeasure|Result Detection Limit Value",
                "ResultDetectionQuantitationLimitUnit|Result Detection Limit Unit",
                "ResultDetectionQuantitationLimitType|Result Detection Limit Type",
            ),
        ),
        unit="ResultUnit",
        basis="MethodSpeciation",
        analyte="CharacteristicName",
        fraction="ResultSampleFraction|SampleFraction",
        matrix="ActivityMediaName",
        site="MonitoringLocationID|MonitoringLocationName|LocationId",
        date="ActivityStartDate",
        time="ActivityStartTime",
        qc={"ActivityType": _WQX_QC},
        has_upper_limit_types=False,
    ),
    replace(
        _EQUIS,
        name="equis-report",  # values and limits converted to the report's units
        signature=("detect_flag", "report_result_unit"),
        value="report_result_value",
        flags={"detect_flag": codes.EQUIS_REPORT_FLAG, **_EQUIS_QUALIFIERS},
        limits=(
            LimitNames("report_result_limit"),
            LimitNames("reporting_detection_limit", "detection_limit_unit|result_unit"),
            _detection("report_method_detection_limit"),
        ),
        unit="report_result_unit",
    ),
    _EQUIS,
    Format(
        "egad",
        signature=("LAB_QUALIFIER", "PARAMETER_NAME", "PARAMETER_UNITS"),
        value="CONCENTRATION",
        flags={"LAB_QUALIFIER": QUALIFIERS, "VALIDATION_QUALIFIER": QUALIFIERS},
        limits=(LimitNames("REPORTING_LIMIT"), _detection("MDL")),
        unit="PARAMETER_UNITS",
        analyte="PARAMETER_NAME",
        matrix="SAMPLE_TYPE",
        site="SAMPLE_POINT_NAME",
        date="SAMPLE_DATE",
        time="SAMPLE_TIME",
        sample_id="SAMPLE_ID",
        within_sample=("PARAMETER_FILTERED", "QC_TYPE"),
        qc={"QC_TYPE": r"(?!(na|d)$).+", "RESULT_TYPE_CODE": _EQUIS_RESULT_TYPES},
        explained=("PARAMETER_FILTERED", "SAMPLE_FILTER", "TREATMENT_STATUS"),  # U: unfiltered
    ),
    Format(
        "esdat",
        signature=("Prefix", "OriginalChemName|ChemName|ChemCode"),
        value="Result",
        flags={"Prefix": SIGNS},
        limits=(LimitNames("EQL", "EQL_Units"),),
        unit="Result_Unit",
        analyte="OriginalChemName|ChemName|ChemCode",
        fraction="Total_or_Filtered",
        matrix="Matrix_Type",
        site="LocCode|Location_Code|Field_ID",
        date="Sampled_Date_Time",
        sample_id="SampleCode",
        within_sample=("Result_Type",),  # a leachate
        qc={
            "Result_Type": QC_WORDS,
            "Sample_Type": QC_WORDS + "|(ms|lcs|lab)_[dt]|(trip|field)_[bs]|rinsate|sb|ncp",
            "SampleCode": r"qc-.*",
        },
        missing=(-999,),
        caution="Sites and sample types are in ESdat's Sample file: merge it on SampleCode.",
    ),
    Format(
        "ceden",
        signature=("ResultQualCode|ResQualCode",),
        value="Result",
        flags={"ResultQualCode|ResQualCode": codes.CEDEN, "ComplianceCode": rejected_if("rej")},
        limits=(_detection("MDL"), _quantitation("RL")),
        unit="Unit|UnitName",
        analyte="Analyte|AnalyteName|DW_AnalyteName",
        fraction="FractionName|Fraction",
        matrix="MatrixName|Matrix",
        site="StationCode|StationName",
        date="SampleDate",
        time="CollectionTime",
        keep_apart=("TissueName",),
        qc={
            "SampleTypeCode": r".*blank.*|lcs|ms\d?|msbldup|crm|cneg.*",
            "StationCode": r"labqa.*|fieldqa.*|000non(pj|sw)",
            "MatrixName": r"blank.*|labwater",
        },
        explained=("QACode",),
        missing=(-88,),
    ),
    Format(
        "bc-ems",
        signature=("RESULT_LETTER",),
        value="RESULT",
        flags={"RESULT_LETTER": codes.BC_EMS},
        limits=(LimitNames("METHOD_DETECTION_LIMIT", "MDL_UNIT"),),
        unit="UNIT",
        analyte="PARAMETER",
        matrix="SAMPLE_STATE",
        site="EMS_ID",
        date="COLLECTION_START",
        keep_apart=("TISSUE_TYPE",),
        qc={"SAMPLE_CLASS": QC_WORDS},
    ),
    Format(
        "bc-enmods",
        signature=(
            "Observed_Property_Id|Observed_Property_Name",
            "Detection_Condition|Lab: Detection Condition",
        ),
        value="Result_Value",
        flags={
            "Detection_Condition|Lab: Detection Condition": codes.ENMODS,
            "Result_Status": REVIEW,
        },
        limits=(
            _detection("Method_Detection_Limit|Lab: MDL"),
            _quantitation("Method_Reporting_Limit|Lab: MRL"),
        ),
        unit="Result_Unit",
        analyte="Observed_Property_Name|Observed_Property_Id",
        fraction="Fraction|Sample_Fraction",
        matrix="Medium",
        site="Location_ID",
        date="Observed_Date_Time|Observed_Date_Time_Start",
        keep_apart=("Tissue_Type",),
        qc={"Data_Classification": "surrogate.*", "QC_Type": "blank|spike|other_qc"},
    ),
    Format(
        "uk-ea",
        signature=("resultQualifier.notation|determinand.prefLabel",),
        value="result",
        flags={"resultQualifier.notation": SIGNS},
        unit="determinand.unit.label|unit",
        analyte="determinand.label|determinand.prefLabel",
        matrix="sample.sampledMaterialType.label|sampleMaterialType",
        site="sample.samplingPoint.notation|samplingPoint.notation",
        date="sample.sampleDateTime|phenomenonTime",
    ),
    Format(
        "nwis",
        signature=("remark_cd",),
        value="result_va",
        flags={"remark_cd": codes.NWIS_REMARKS, "dqi_cd": codes.NWIS_REVIEW},
        limits=(LimitNames("rpt_lev_va"),),
        analyte="parm_cd",
        matrix="medium_cd",
        site="site_no",
        date="sample_dt",
        time="sample_tm",
        qc={"medium_cd": r"..q"},
        explained=("val_qual_tx",),
    ),
    Format(
        "geotracker",
        signature=("PARVQ",),
        value="PARVAL|VALUE|RESULT",
        flags={"PARVQ": codes.GEOTRACKER},
        limits=(LimitNames("REPDL|RL"), _detection("LABDL|MDL")),
        unit="UNITS",
        analyte="PARLABEL|PARAMETER NAME|PARAMETER",
        matrix="MATRIX",
        site="FIELD_PT_NAME|LOCID",
        date="LOGDATE|SAMP DATE",
        time="LOGTIME|SAMP TIME",
        sample_id="SAMPID",
        keep_apart=("GLOBAL_ID",),  # two facilities may each have an MW-1
        qc={"PARVQ": "su|in", "QCCODE": r"(?!cs$).+"},
        explained=("RLNOTE",),
    ),
    Format(
        "sandre",
        signature=("code_remarque|code_remarque_analyse|CdRqAna",),
        value="resultat|RsAna",
        flags={
            "code_remarque|code_remarque_analyse|CdRqAna": codes.SANDRE,
            "libelle_qualification|nom_qualification|LbQualAna": rejected_if("incorrecte?"),
        },
        limits=(_quantitation("limite_quantification|LqAna"), _detection("limite_detection|LdAna")),
        unit="symbole_unite|SymUniteMesure",
        analyte="libelle_parametre|nom_param|LbLongParamètre|code_parametre",
        fraction="libelle_fraction|nom_fraction|LbFractionAnalysee",
        matrix="libelle_support|LbSupport",
        site="code_station|bss_id|CdStationMesureEauxSurface",
        date="date_prelevement|date_debut_prelevement|DatePrel",
        time="heure_prelevement|HeurePrel",
        explained=("mnemo_remarque", "nom_remarque_analyse", "MnemoRqAna"),
    ),
    Format(
        "echo-dmr",
        signature=(),
        value="dmr_value_nmbr|DMR Value",
        flags={
            "dmr_value_qualifier_code|DMR Value Qualifier": codes.DMR_QUALIFIERS,
            "nodi_code|nodi_desc": codes.DMR_NO_DATA,
        },
        unit="dmr_unit_desc|DMR Value Unit|limit_unit_desc|dmr_unit_code",
        analyte="parameter_desc|Parameter Description|parameter_code",
        matrix="monitoring_location_desc|monitoring_location_code",  # influent or effluent
        site="perm_feature_nmbr|Outfall Number",
        facility="npdes_id|external_permit_nmbr|NPDES Permit Number",
        date="monitoring_period_end_date|Monitoring Period Date",
        sample_id="dmr_value_id",  # a value has a row for each violation
        keep_apart=("statistical_base_short_desc|Statistical Base|statistical_base_code",),
        explained=("limit_value_qualifier_code", "nodi_desc"),
    ),
    Format(
        "ices",  # DOME, and the HARSAT files of OSPAR, HELCOM and AMAP
        signature=("qflag|censoring", "munit|matrx|limit_detection"),
        value="value",
        flags={"qflag|censoring": codes.ICES},
        limits=(_detection("detli|limit_detection"), _quantitation("lmqnt|limit_quantification")),
        unit="munit|unit",
        analyte="param|determinand",
        matrix="matrx|matrix",
        site="statn|station_code|station_name",
        date="date",
        keep_apart=("basis", "species"),
        explained=("vflag", "basis", "sex", "sexco"),
    ),
    Format(
        "lawa",
        signature=("CenType|LawaSiteID",),
        value="RawValue|Value",  # as the lab gave it, for choice
        flags={"CenType": codes.LAWA_SIDE, "Symbol": codes.LAWA_SIDE, "Censored": TRUE_IF_CENSORED},
        unit="Units|Unit",
        analyte="Measurement|Indicator|parameter",
        site="CouncilSiteID|SiteID|SiteName|LawaSiteID|LAWAID",
        date="Date|SampleDateTime|SampleDate",
    ),
    Format(
        "nars",  # the National Aquatic Resource Surveys
        signature=("ANALYTE|PARAMETER", "NARS_FLAG|DATE_COL"),
        value="RESULT",
        flags={"NARS_FLAG": codes.NARS, "QA_FLAG|LAB_FLAG|FLAG": codes.NARS},
        limits=(_detection("MDL"), _quantitation("RL|LRL")),
        unit="RESULT_UNITS|UNITS",
        analyte="ANALYTE|PARAMETER",
        matrix="MATRIX",
        site="SITE_ID",
        date="DATE_COL",
        explained=("LAB", "STATE", "PSTL_CODE"),  # ND is North Dakota
    ),
    Format(
        "water-atlas",
        signature=("QACode", "StationID|WBodyID"),
        value="Result_Value",
        flags={"QACode": codes.FLORIDA},
        unit="Result_Unit",
        analyte="Parameter|Characteristic",
        fraction="Sample_Fraction",
        site="StationID",
        date="SampleDate",
    ),
    Format(
        "florida-win",
        signature=(),
        value="DEP Result Value Number|DEP_RESULT_VALUE_CNT",
        flags={"Value Qualifier|VALUE_QUALIFIER_TEXT": codes.FLORIDA},
        limits=(_detection("DEP MDL|DEP_MDL_CNT"), _quantitation("DEP PQL|DEP_PQL_CNT")),
        unit="DEP Result Unit|DEP_RESULT_UNIT_NAME",
        analyte="DEP Analyte Name|DEP_ANALYTE_PRIMARY_NAME",
        fraction="Sample Fraction|SAMPLE_FRACTION_NAME",
        matrix="Matrix|MATRIX_NAME",
        site="Monitoring Location ID|MONITORING_LOC_ID",
        date="Activity Start Date Time|ACTIVITY_START_TS",
        keep_apart=("Organization ID",),  # each numbers its own stations
        qc={"Activity Type|ACTIVITY_TYPE_NAME": QC_WORDS},
        explained=("CENSORED_DECISIONS_TEXT",),
    ),
    Format(
        "storet",  # the Legacy Data Center
        signature=("R", "Param", "Station"),
        value="Result Value",
        flags={"R": codes.STORET},
        analyte="Param",
        site="Station",
        date="Start Date",
        time="Start Time",
    ),
    Format(
        "esmr",  # California's discharge reports
        signature=("Qualifier|Qual", "MDL", "ML", "Sampling Date"),
        value="Result",
        flags={"Qualifier|Qual": codes.CEDEN},
        limits=(_detection("MDL"), _quantitation("RL"), _quantitation("ML")),
        unit="Units",
        analyte="Parameter",
        site="Location",
        date="Sampling Date",
        time="Sampling Time",
        keep_apart=("Facility_Name", "Calculated Method"),
    ),
    Format(
        "eim",  # Washington
        signature=("Result_Data_Qualifier", "Result_Parameter_Name"),
        value="Result_Value",
        flags={"Result_Data_Qualifier": codes.EIM},
        limits=(_quantitation("Result_Reporting_Limit"), _detection("Result_Detection_Limit")),
        unit="Result_Value_Units",
        analyte="Result_Parameter_Name",
        fraction="Fraction_Analyzed",
        matrix="Sample_Matrix",
        site="Location_ID|Study_Specific_Location_ID",
        date="Field_Collection_Start_Date",
        time="Field_Collection_Start_Time",
        keep_apart=("Result_Basis",),
        explained=("Result_Data_Qualifier_Description",),
    ),
    Format(
        "pwqmn",  # Ontario
        signature=("PARM", "REMARK_CODE|VALUE_QUALIFIER|VALUQUALIFI"),
        value="RESULT",
        flags={"REMARK_CODE": codes.ONTARIO, "VALUE_QUALIFIER|VALUQUALIFI": codes.ONTARIO},
        unit="UNITS",
        analyte="PARM",
        site="STATION",
        date="DATE_YYYYMMDD|DATE",
    ),
    Format(
        "alberta",
        signature=("Measurement_Flag", "Vmv_Code|Variable_Name"),
        value="Measurement_Value",
        flags={"Measurement_Flag": codes.ALBERTA},
        limits=(LimitNames("Sample_Detect_Limit"),),
        unit="Unit_Code",
        analyte="Variable_Name|Vmv_Code",
        matrix="Sample_Matrix|Sample_Matrix_Code",
        site="Station|Station_Number|Station_No",
        date="Sample_DateTime",
        qc={"QC_Sample_Flag": "y"},
        explained=("Measurement_Qualifier", "Measurement_Qualifier_Description"),
    ),
    Format(
        "dbhydro",  # South Florida
        signature=("Remark Code", "Test Name", "Test Number|Storet Code|Sample Type New"),
        value="Value",
        flags={"Remark Code": codes.FLORIDA},
        limits=(_detection("MDL"), _quantitation("PQL")),
        unit="Units",
        analyte="Test Name",
        matrix="Matrix",
        site="Station ID",
        date="Collection_Date",
        qc={"Sample Type New": QC_WORDS + "|fceb|fkpb"},
        explained=("Sigfig Value", "Flag"),
    ),
    Format(
        "efsa",  # the Standard Sample Description of food monitoring
        signature=("resType",),
        value="resVal",
        flags={"resType": codes.EFSA},
        limits=(_quantitation("resLOQ"), _detection("resLOD")),
        unit="resUnit",
        analyte="paramText|paramCode",
        matrix="sampMatText|sampMatCode|prodText|prodCode",
        sample_id="sampId|labSampCode",
    ),
    *(
        _sdtm(domain, value, unit)
        for value, unit in (("ORRES", "ORRESU"), ("STRESC", "STRESU"))
        for domain in ("PC", "LB", "IS")
    ),
    _NONMEM,
    replace(_NONMEM, signature=("ID", "TIME", "EVID|MDV"), value="CONC|CP|OBS"),
    replace(
        _NONMEM,
        name="monolix",
        signature=("ID", "TIME", "CENS|CENSORING"),
        value="OBS|OBSERVATION|Y|CONC",
        flags={"CENS|CENSORING": codes.CENS, "MDV": codes.MDV, "EVID": codes.EVENT},
    ),
)
