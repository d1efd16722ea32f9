"""The named formats with a row per result. Adding one takes a record here and nothing else.

``"A|B"`` names a column that is called either. Letter case and punctuation do not matter.
"""

from collections.abc import Container
from dataclasses import dataclass, field

from pandas_censored.io.lexicon.codes import (
    NWIS_REMARKS,
    QUALIFIERS,
    SIGNS,
    TRUE_IF_DETECTED,
    Says,
    Vocabulary,
)
from pandas_censored.io.lexicon.words import key


@dataclass(frozen=True)
class LimitNames:
    value: str
    unit: str = ""
    type: str = ""
    role: str = "limit"  # or "detection_limit", "quantitation_limit"


@dataclass(frozen=True)
class Format:
    name: str
    signature: tuple[str, ...]  # columns that, with the value, identify the format
    value: str
    flags: dict[str, Vocabulary] = field(default_factory=dict)  # the first is the authority
    limits: tuple[LimitNames, ...] = ()  # in order of preference
    unit: str = ""
    basis: str = ""  # 'as N', which belongs to the unit
    analyte: str = ""
    fraction: str = ""
    site: str = ""
    date: str = ""
    time: str = ""
    qc: dict[str, str] = field(default_factory=dict)  # column: pattern of its QC codes
    missing: tuple[float, ...] = ()
    has_upper_limit_types: bool = True
    caution: str = ""


def locate(name: str, keys: Container[str]) -> str | None:
    """The key of the first spelling of ``name`` that is among ``keys``."""
    return next((k for k in map(key, name.split("|")) if k and k in keys), None)


_LEFT, _RIGHT = Says.LEFT | Says.AT_LIMIT, Says.RIGHT | Says.AT_LIMIT
WQX_CONDITIONS = Vocabulary(
    (
        (r"not detected.*|below .*(limit|level)|not present|\*?non-?detect", _LEFT),
        (r"present below quantification limit|\*?present ?<ql|detected not quantified", _LEFT),
        (r"trace", _LEFT),
        (r"between inst detect and quant limit", Says.BETWEEN),
        (r"(present )?above .*(limit|range)|\*?present ?>ql", _RIGHT),
        (r"\*?not reported|unable to measure|reported in raw data.*", Says.MISSING),
        (r"high moisture|value affected by contamination|value decensored", Says.NOTHING),
        (r"systematic contamination", Says.NOTHING),
    ),
    has_phrases=True,
)
WQX_QUALIFIERS = QUALIFIERS.extended(
    (r"dl|idl|k|kk|cug|rnon|<2b", Says.LEFT),
    (r"ll", Says.RIGHT),
    (r"ltgte", Says.TRACE),
    (r"nrs|sus|out|l|g|t|j-[r1]|fqc|fdl|ffb|ffd|hte|isp|rc|rr|alt|con|dec", Says.NOTHING),
)
_CEDEN_CODES = SIGNS.extended(
    (r"nd", Says.LEFT),
    (r"dnq", Says.TRACE),
    (r"nr|na", Says.MISSING),
)
_SANDRE_REMARKS = Vocabulary(
    (
        ("1", Says.DETECTED),
        ("2", Says.LEFT | Says.OF_DETECTION),
        ("7|10", Says.LEFT | Says.OF_QUANTITATION),
        ("3|8", Says.RIGHT),
        ("9", Says.LEFT),
        ("0", Says.MISSING),
    )
)

QC_WORDS = (
    r"(?!.*(replicate|field.?dup)).*(blank|spike|surrogate|control sample|lab.*dup).*"
    r"|.*reference material.*|qa/?qc|qc|[mlfte]b|blk|lcsd?|msd?|srm|crm|sur+|dup_lab"
)
# What a sample or site is called, where 'Blank Creek' is no blank.
QC_NAMES = (
    r"((method|field|trip|lab|equipment|rinsate|reagent|matrix)[ _-]?)?(blank|blk|spike|lcsd?)"
    r"[ _#-]*\d*"
)
SURROGATES = r".*\bsurr(ogates?)?\b.*|% ?rec(overy)?"  # as an analyte, a heading or a unit
_EQUIS_QC = {
    "sample_type_code": QC_WORDS + "|[ar]b|bsd?|bd|sd|lr",
    "result_type_code": QC_WORDS + "|is|sc",
    "reportable_result": "no?",  # superseded by another run of the same sample
}
_WQX_QC = r"quality control(?!.*field replicate).*|.*(blank|spike).*"

FORMATS = (
    Format(
        "wqx2",
        signature=(),
        value="ResultMeasureValue",
        flags={
            "ResultDetectionConditionText": WQX_CONDITIONS,
            "MeasureQualifierCode": WQX_QUALIFIERS,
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
        site="MonitoringLocationIdentifier",
        date="ActivityStartDate",
        time="ActivityStartTime/Time",
        qc={"ActivityTypeCode": _WQX_QC},
    ),
    Format(
        "wqx3",
        signature=("Result_Characteristic|Result_ResultDetectionCondition|Result_MeasureUnit",),
        value="Result_Measure",
        flags={
            "Result_ResultDetectionCondition": WQX_CONDITIONS,
            "Result_MeasureQualifierCode": WQX_QUALIFIERS,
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
        site="Location_Identifier",
        date="Activity_StartDate",
        time="Activity_StartTime",
        qc={"Activity_TypeCode": _WQX_QC},
    ),
    Format(
        "datastream",  # and the WQX upload templates that it grew from
        signature=("ResultDetectionCondition", "CharacteristicName"),
        value="ResultValue",
        flags={
            "ResultDetectionCondition": WQX_CONDITIONS,
            "Result Measure Qualifier|Result Qualifier": WQX_QUALIFIERS,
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
        site="MonitoringLocationID|MonitoringLocationName|LocationId",
        date="ActivityStartDate",
        time="ActivityStartTime",
        qc={"ActivityType": _WQX_QC},
        has_upper_limit_types=False,
    ),
    Format(
        "equis-report",  # values and limits converted to the report's units
        signature=("detect_flag", "report_result_unit"),
        value="report_result_value",
        flags={
            "detect_flag": TRUE_IF_DETECTED.extended(("tr", Says.TRACE)),
            "interpreted_qualifiers|validator_qualifiers|lab_qualifiers": QUALIFIERS,
        },
        limits=(
            LimitNames("report_result_limit"),
            LimitNames("reporting_detection_limit", "detection_limit_unit|result_unit"),
            LimitNames("report_method_detection_limit", role="detection_limit"),
        ),
        unit="report_result_unit",
        analyte="chemical_name|cas_rn",
        fraction="fraction|total_or_dissolved",
        site="sys_loc_code|loc_name",
        date="sample_date",
        time="sample_time",
        qc=_EQUIS_QC,
    ),
    Format(
        "equis",
        signature=("detect_flag", "chemical_name|cas_rn"),
        value="result_value|result_numeric|result_text",
        flags={
            "detect_flag": TRUE_IF_DETECTED.extended(("tr", Says.TRACE)),
            "lab_qualifiers": QUALIFIERS,
            "validator_qualifiers": QUALIFIERS,
            "interpreted_qualifiers": QUALIFIERS,
        },
        limits=(
            LimitNames("reporting_detection_limit", "detection_limit_unit"),
            LimitNames("method_detection_limit", "detection_limit_unit", role="detection_limit"),
            LimitNames("quantitation_limit", "detection_limit_unit", role="quantitation_limit"),
        ),
        unit="result_unit",
        analyte="chemical_name|cas_rn",
        fraction="fraction|total_or_dissolved",
        site="sys_loc_code|loc_name",
        date="sample_date",
        time="sample_time",
        qc=_EQUIS_QC,
    ),
    Format(
        "egad",
        signature=("LAB_QUALIFIER", "PARAMETER_NAME", "PARAMETER_UNITS"),
        value="CONCENTRATION",
        flags={"LAB_QUALIFIER": QUALIFIERS, "VALIDATION_QUALIFIER": QUALIFIERS},
        limits=(LimitNames("REPORTING_LIMIT"), LimitNames("MDL", role="detection_limit")),
        unit="PARAMETER_UNITS",
        analyte="PARAMETER_NAME",
        site="SAMPLE_POINT_NAME",
        date="SAMPLE_DATE",
        time="SAMPLE_TIME",
        qc={"QC_TYPE": r"(?!(na|d)$).+", "RESULT_TYPE_CODE": _EQUIS_QC["result_type_code"]},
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
        site="LocCode|Location_Code|Field_ID",
        date="Sampled_Date_Time",
        qc={"Result_Type": QC_WORDS, "Sample_Type": QC_WORDS, "SampleCode": r"qc-.*"},
        missing=(-999,),
        caution="Sites and sample types are in ESdat's Sample file: merge it on SampleCode.",
    ),
    Format(
        "ceden",
        signature=("ResultQualCode|ResQualCode",),
        value="Result",
        flags={"ResultQualCode|ResQualCode": _CEDEN_CODES},
        limits=(
            LimitNames("MDL", role="detection_limit"),
            LimitNames("RL", role="quantitation_limit"),
        ),
        unit="Unit|UnitName",
        analyte="Analyte|AnalyteName|DW_AnalyteName",
        fraction="FractionName|Fraction",
        site="StationCode|StationName",
        date="SampleDate",
        time="CollectionTime",
        qc={
            "SampleTypeCode": r".*blank.*|lcs|ms\d?|crm|cneg.*",
            "StationCode": r"labqa.*|fieldqa.*|000nonpj",
        },
        missing=(-88,),
    ),
    Format(
        "bc-ems",
        signature=("RESULT_LETTER",),
        value="RESULT",
        flags={"RESULT_LETTER": SIGNS.extended(("m", Says.DETECTED))},
        limits=(LimitNames("METHOD_DETECTION_LIMIT", "MDL_UNIT"),),
        unit="UNIT",
        analyte="PARAMETER",
        site="EMS_ID",
        date="COLLECTION_START",
        qc={"SAMPLE_CLASS": QC_WORDS},
    ),
    Format(
        "uk-ea",
        signature=("resultQualifier.notation|determinand.prefLabel",),
        value="result",
        flags={"resultQualifier.notation": SIGNS},
        unit="determinand.unit.label|unit",
        analyte="determinand.label|determinand.prefLabel",
        site="sample.samplingPoint.notation|samplingPoint.notation",
        date="sample.sampleDateTime|phenomenonTime",
    ),
    Format(
        "nwis",
        signature=("remark_cd",),
        value="result_va",
        flags={"remark_cd": NWIS_REMARKS},
        analyte="parm_cd",
        site="site_no",
        date="sample_dt",
        time="sample_tm",
        qc={"medium_cd": r"..q"},
    ),
    Format(
        "geotracker",
        signature=("PARVQ",),
        value="PARVAL",
        flags={"PARVQ": QUALIFIERS.extended(("su|in|ti", Says.DETECTED), ("tr", Says.TRACE))},
        limits=(LimitNames("REPDL"), LimitNames("LABDL", role="detection_limit")),
        unit="UNITS",
        analyte="PARLABEL",
        site="FIELD_PT_NAME|LOCID",
        date="LOGDATE",
        qc={"PARVQ": "su|in", "QCCODE": r"(?!cs$).+"},
    ),
    Format(
        "sandre",
        signature=("code_remarque|code_remarque_analyse|CdRqAna",),
        value="resultat|RsAna",
        flags={"code_remarque|code_remarque_analyse|CdRqAna": _SANDRE_REMARKS},
        limits=(
            LimitNames("limite_quantification|LqAna", role="quantitation_limit"),
            LimitNames("limite_detection|LdAna", role="detection_limit"),
        ),
        unit="symbole_unite|SymUniteMesure",
        analyte="libelle_parametre|nom_param|LbLongParamètre|code_parametre",
        fraction="libelle_fraction|nom_fraction|LbFractionAnalysee",
        site="code_station|bss_id|CdStationMesureEauxSurface",
        date="date_prelevement|date_debut_prelevement|DatePrel",
        time="heure_prelevement|HeurePrel",
    ),
)
