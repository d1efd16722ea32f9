"""Each format's codes. The manual's page on formats names their sources."""

from pandas_censored.io.lexicon.codes import (
    BELOW_DETECTION,
    BELOW_QUANTITATION,
    QUALIFIERS,
    SIGNS,
    TRUE_IF_CENSORED,
    TRUE_IF_DETECTED,
    Meaning,
    Vocabulary,
)

_LEFT, _RIGHT = Meaning.LEFT | Meaning.AT_LIMIT, Meaning.RIGHT | Meaning.AT_LIMIT


def rejected_if(codes: str) -> Vocabulary:
    """A column with the outcome of a review, of which only a rejection matters."""
    return Vocabulary(((codes, Meaning.REJECTED),), is_status=True)


def _any_of(codes: str) -> str:
    return "|".join(codes.split())


REVIEW = rejected_if(r"reject(ed)?")

WQX_CONDITIONS = Vocabulary(
    (
        (r"below (reporting|quantitation|quantification) (limit|level)", BELOW_QUANTITATION),
        (r"not detected at reporting (limit|level)", _LEFT | Meaning.OF_QUANTITATION),
        (r"(below|not detected at) (.* )?(detect(ion)?|dt) (limit|level)", BELOW_DETECTION),
        (r"not detected.*|below .*(limit|level)|not present|\*?non-?detect", _LEFT),
        (
            r"present below quantification limit|\*?present ?<ql|detected not quantified|trace",
            _LEFT | Meaning.OF_QUANTITATION,
        ),
        (r"between inst detect and quant limit", Meaning.BETWEEN),
        (r"(present )?above .*(limit|range)|\*?present ?>ql", _RIGHT),
        (r"\*?not reported|unable to measure|reported in raw data.*", Meaning.MISSING),
        (r"high moisture|value affected by contamination|value decensored", Meaning.NOTHING),
        (r"systematic contamination", Meaning.NOTHING),
    ),
    has_phrases=True,
)
# DataStream uses this condition for tests of presence or absence too.
DATASTREAM_CONDITIONS = WQX_CONDITIONS.extended(
    ("detected not quantified", _LEFT | Meaning.NEEDS_LIMIT)
)
# The official qualifiers that leave a result as it is reported.
_WQX_NOTES = r"""[$&()*+^] a ac al alk alt ap ar b bac bs bsr bt bver c c25 caj can cbc cbg cbl cc
    cdi cg ckb ckbj ckg ckj clc cnt con csr d de dec di dom dt e eci ee eer efai empc esd est eva
    evad evid f fdb fdc fdl feq ffb ffd ffs fft fh fis fl fla flc fld fls fmd fms fpc fpp fpr fqc
    frs fsd fsl fsp fub g gr4 gxb h h2 h3 he hh hib hicc him hlbl hmsd hmsr hnro hq hte hth hver i
    ica int iqcol is isac isp isr\** itna itnm j j[+-] j-[r1] jcn jcw kcf kcx l lac lbf lcs lf licc
    lis llbl lls lmsd lmsr lnro lo lob lopr lq lr lssr lver m6f mdl mi msd msr n nai nfns nhs nn
    npnf nrb nro nrp nrr nrs nsq nw o oa3 os3 other out p pb pk pp ppd pql pre q qc qci ra rc rex
    rin rlrs rmax rnaf rp rpdx rpo rr rv rvb s2 sbb sca scf scp scx sd%el sdrol slb sm ss ssr ssrv
    sus t tmlf toc tt udl udq unc v vs vvrr vvrr2 zz"""
WQX_QUALIFIERS = QUALIFIERS.extended(
    (r"k|kk|cug|rnon|<2b", Meaning.LEFT),
    (r"dl|idl", Meaning.LEFT | Meaning.OF_DETECTION),
    (r"2-5b|d>t", Meaning.LEFT | Meaning.OF_QUANTITATION),  # 'set to Detected Not Quantified'
    (r"ll", Meaning.RIGHT),
    (r"ltgte|tr", Meaning.TRACE),
    (r"nlbl|nlro", Meaning.REJECTED),
    (_any_of(_WQX_NOTES), Meaning.NOTHING),
)

EQUIS_DETECT_FLAG = TRUE_IF_DETECTED.extended(("tr", Meaning.TRACE))
# A report may multiply its nondetects by a half.
EQUIS_REPORT_FLAG = EQUIS_DETECT_FLAG.extended(("no?", Meaning.LEFT | Meaning.MAY_BE_HALF))

CEDEN = SIGNS.extended(
    (r"nd", Meaning.LEFT),
    (r"dnq", Meaning.TRACE),
    (r"jf", Meaning.DETECTED),  # estimated in the field
    (r"nr|na", Meaning.MISSING),
)
GEOTRACKER = QUALIFIERS.extended(("su|in|ti", Meaning.DETECTED), ("tr", Meaning.TRACE))
BC_EMS = SIGNS.extended(("m", Meaning.DETECTED))  # a mean
ENMODS = Vocabulary(
    (
        (r"not[ _]detected|below_.*", Meaning.LEFT),
        (r"above_.*", Meaning.RIGHT),
        (r"not[ _](reported|sampled)", Meaning.MISSING),
        *WQX_CONDITIONS.patterns,
    )
)
NWIS_REMARKS = SIGNS.extended(
    (r"u|m|n", Meaning.LEFT),
    (r"r", Meaning.LEFT | Meaning.READING),  # radiochemistry, under the critical level
    (r"e|v|a|s", Meaning.DETECTED),
)
NWIS_REVIEW = rejected_if("q|x")
SANDRE = Vocabulary(
    (
        ("1", Meaning.DETECTED),
        ("2", Meaning.LEFT | Meaning.OF_DETECTION),
        ("7", Meaning.BETWEEN),
        ("10", BELOW_QUANTITATION & ~Meaning.AT_LIMIT),
        ("3|5|8", Meaning.RIGHT),
        ("9", Meaning.LEFT),
        ("0|4|6", Meaning.MISSING),  # the number beside 4 is a code for present or absent
    )
)
ICES = Vocabulary(
    (
        *SIGNS.patterns,
        ("d", Meaning.LEFT | Meaning.OF_DETECTION),
        ("q", BELOW_QUANTITATION & ~Meaning.AT_LIMIT),
    ),
    lists=True,
)
FLORIDA = Vocabulary(
    (
        *SIGNS.patterns,
        ("u|nd|bdl", Meaning.LEFT | Meaning.OF_DETECTION),
        ("k", Meaning.LEFT),
        ("m", BELOW_QUANTITATION & ~Meaning.AT_LIMIT),
        ("t", BELOW_DETECTION | Meaning.READING),
        ("l|z|tntc", Meaning.RIGHT),
        (r"[o*]", Meaning.MISSING),
        (r"\?", Meaning.REJECTED),
        (r"[abdefghijnqrsvxy!]\d*|pmr|pmf", Meaning.NOTHING),
    ),
    lists=True,
    run_together=True,
)
STORET = FLORIDA.extended((r"t|w", Meaning.LEFT), (r"[$c]", Meaning.NOTHING))
ALBERTA = SIGNS.extended(("l", Meaning.LEFT), ("g", Meaning.RIGHT))
EIM = QUALIFIERS.extended(("t|k", Meaning.NOTHING))  # under the reporting limit; of unknown bias
ONTARIO = QUALIFIERS.extended(("<=?we?", Meaning.LEFT), ("<te?|<=>", Meaning.DETECTED))  # T: trace
NARS = QUALIFIERS.extended(
    ("nd", Meaning.LEFT | Meaning.OF_DETECTION),
    (r"[hlnqs]|na\d", Meaning.NOTHING),  # L is an estimate under the reporting limit
)
DMR_QUALIFIERS = SIGNS.extended(("e", Meaning.DETECTED), ("t", Meaning.RIGHT))
DMR_NO_DATA = Vocabulary(
    (
        (r"b( - .*)?|below detection limit.*", Meaning.LEFT),
        (r"q( - .*)?|not quantifiable", BELOW_QUANTITATION),
        (r".*", Meaning.NOTHING),  # reasons for an empty value
    )
)
LAWA_SIDE = QUALIFIERS.extended((r"false|not|not censored|0", Meaning.NOTHING))
NHANES = Vocabulary(
    (
        (r"1|below (lower )?detection limit", _LEFT | Meaning.READING),
        # Some readers of SAS transport files turn a zero into 5.4e-79.
        (
            r"0|5\.39\d*e-79|at or above (the )?detection limit|detectable result",
            Meaning.NOTHING,
        ),
        (r"2|detectable result and exceeds.*", Meaning.NOTHING),  # measured after dilution
    )
)

EFSA = Vocabulary(
    (
        ("lod", Meaning.LEFT | Meaning.OF_DETECTION),
        ("loq", BELOW_QUANTITATION),
        ("val", Meaning.DETECTED),
    )
)
SWMP = Vocabulary(
    (
        (r"<-4>.*|.*\[(sbl|scb)\].*", Meaning.LEFT),
        (r"<-5>.*|.*\[sul\].*", Meaning.RIGHT),
        (r"<-3>.*", Meaning.REJECTED),
        (r"<-?\d>.*", Meaning.NOTHING),
    )
)
DOT_IS_MISSING = Vocabulary(((r"\.", Meaning.MISSING),))
CENS = TRUE_IF_CENSORED.extended(("1", Meaning.LEFT | Meaning.SIGN), ("-1", Meaning.RIGHT))
BLQ = TRUE_IF_CENSORED.extended(("1|true|y|yes", _LEFT | Meaning.SIGN))
ALQ = Vocabulary((("1|true|y|yes", _RIGHT), ("0|false|n|no", Meaning.NOTHING)))
# Modellers also set MDV for results below the limit, to keep them out of a fit.
MDV = Vocabulary((("1|101", Meaning.MISSING | Meaning.WEAK), ("0|100", Meaning.NOTHING)))
EVENT = Vocabulary(((r"[0.]*", Meaning.NOTHING), (r"\d+", Meaning.MISSING | Meaning.ASKED)))
DOSE = Vocabulary(((r"[0.]*", Meaning.NOTHING), (r"[\d.e+-]+", Meaning.MISSING)))
COMMENTED_OUT = Vocabulary(((r"c", Meaning.MISSING),), is_status=True)

QC_WORDS = (
    r"(?!.*(replicate|field.?dup)).*(blank|spike|surrogate|control sample|lab.*dup).*"
    r"|.*reference material.*|qa/?qc|qc"
    r"|([mlftec]b|blk|lcsd?|msd?|cc[bv]|ic[bv])\d?|srm|crm|sur+|dup_lab"
)
# What a sample or site is called, where 'Blank Creek' is no blank.
QC_NAMES = (
    r"((method|field|trip|lab|equipment|rinsate|reagent|matrix)[ _-]?)?(blank|blk|spike|lcsd?)"
    r"[ _#-]*\d*"
)
# As an analyte, a heading or a unit.
SURROGATES = r".*\b(surr(ogates?)?|istd|internal standards?)\b.*|% ?rec(overy)?"
