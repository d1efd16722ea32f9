"""What a column's name says about its role, in the common languages of lab reports.

Names are compared by their ``key``, so letter case, accents and punctuation do not matter.
Within a role, earlier words are preferred.
"""

import re
import unicodedata
from functools import lru_cache

from pandas_censored.io.lexicon.units import split_unit

_WORDS = {
    "value": """result resultvalue reportresult reportedresult finalresult analyticalresult
        labresult testresult resultnumeric numericresult resultmeasure resultmeasurevalue
        results resulttext textresult value reportedvalue measuredvalue observedvalue datavalue
        resultobservedvalue numericvalue samplevalue samplemeasurement measurevalue
        concentration conc concentrations measurement reading amount finding val obs
        calculatedamt
        obsconc calcconc calcconcentration finalconc calculatedconcentration finalconcentration
        itemvalue res rslt concen aval viruslast rqana messwert
        ergebnis wert analysenwert messergebnis konzentration gehalt résultat valeur
        valeurmesurée teneur resultado valor concentración concentração risultato valore
        concentrazione waarde meetwaarde numeriekewaarde resultaat verdi værdi värde mätvärde
        mätvärdetal tulos arvo wynik wartość hodnota výsledek érték sonuç değer результат
        значение концентрация 结果 检测结果 測定値 結果""",
    "analyte": """analyte analytename parametername constituent constituentname
        chemicalname chemical chemname characteristicname characteristic determinand
        determinandname determinant compound compoundname substance contaminant pollutant
        parameter
        analytes parameters analytegroupinganalyte variablename variable parm parmname param
        radionuclide nuclide isotope itemname component element metal congener
        analysis test testname analytecode parametercode
        observedproperty observedpropertydeterminandlabel observedpropertydeterminandcode stoff
        libmajparametre
        determinación messgröße kenngröße paramètre libelléparamètre nomparamètre parámetro
        analito parâmetro parametro sustancia composto sostanza stof parameteromschrijving
        parameternavn komponent analyse ämne suure määritys parametr wskaźnik ukazatel
        parametre madde показатель параметр 项目 检测项目 項目""",
    "unit": """unit units resultunit resultunits unitofmeasure unitsofmeasure unitofmeasurement
        uom unitcode
        unitname reportunits reportingunits valueunit resultuom einheit maßeinheit dimension
        avalu libelléunité unité unités symboleunité
        unidad unidades unidade unità unitàdimisura udm um eenheid
        eenheidcode enhet enhed yksikkö jednostka jednotka mértékegység birim единица единицы
        едизм 单位 単位""",
    "site": """site siteid sitecode siteno sitenumber sitename station stationid stationcode
        stationno stationnumber stationname well wellid wellname wellno location locationid
        locationcode locationname locid loccode monitoringlocation monitoringlocationid
        monitoringsiteidentifier monitoringpoint samplingpoint samplepoint samplelocation
        samplinglocation samplingsite samplesite borehole bore boreid outfall clientsampleid
        clientid fieldid stn statn staid locaid
        messstelle messstellenname messpunkt probenahmestelle
        entnahmestelle standort brunnen codestation libelléstation pointdeprélèvement lieu
        boring boringnr sampleorigin pistetunnus locator peilbuis badestelle badeplass
        uimaranta kąpielisko estacionmonitoreo
        mintavételihely местоотбора точкаотбора 채수지점 조사지점 dgunr titiksampel lokasi
        市町村 รหัสสถานี สถานี 監測站 測站 測站名稱 测站 断面名称 站点名称 측정소명 지점명 створ
        estaciones localidad ubicación puntodemonitoreo stacja lokalizacja mérőhely yer gewässer
        puits estación sitio punto puntodemuestreo pozo estação ponto local stazione sito pozzo
        meetpunt lugar meetpuntcode locatie meetlocatie vannlokalitetkode vannlokalitet
        lokalitetsid lokalitet prøvested stasjon stationsnamn provplats stedtekst målested
        paikka havaintopaikka asema stanowisko punkt lokalita istasyon kuyu станция
        пункт скважина 站点 点位 监测点位 地点 採取地点 調査地点 地点名""",
    "sample": """sample sampleid samplename samplecode sampleno samplenumber fieldsampleid
        labid labornummer labornr analytesymbol labsampleid labno labnumber probe probennummer
        probenbezeichnung échantillon muestra amostra campione monster prøve prov näyte próbka
        vzorek проба""",
    "date": """sampledat sampledatetime samplingdatetime sampledate samplingdate datesampled
        dateofsampling collectiondate datecollected collectdate collected sampled sampdate
        sampledon sampledt activitystartdate datetime date timestamp probenahmedatum
        entnahmedatum datum dateprélèvement datedeprélèvement fechamuestreo fechademuestreo
        fecha datacoleta datadacoleta dataprelievo data monsterdatum begindatum prøvedato
        provtagningsdatum provdatum tidprovetak dato päivämäärä pvm dátum tarih дата 日期
        采样日期 日付 採水日 採取日 näytteenottoaika datapoboru datacampionamento""",
    "time": """sampletime samplingtime collectiontime timesampled timecollected sampletm time
        uhrzeit zeit heure hora ora tijd tid""",
    "fraction": """fraction samplefraction resultsamplefraction fractionname totalordissolved
        totalorfiltered fraktion fracción fração frazione fractie hoedanigheid""",
    "matrix": """matrix samplematrix matrixname matrixcode matrixtype medium media samplemedium
        samplemedia mediumname mediatype tissue tissuetype tissuename specimentype compartment
        pcspec matrice matriz gewebe compartiment""",
    "qc": """isqc qctype qccode qc qaqc qaqctype sampletype sampletypecode resulttype
        resulttypecode activitytype probenart""",
    "flag": """prefix sign operator modifier resultmodifier resultprefix symbol flag flags
        qualifier qualifiers qual quals q labq vq resultqualifier resultflag remarkcode
        remarkcd rmk censorcode censoring detectioncondition resultdetectioncondition condition
        relation lessthan gtlt ltgt gl inequality comparator centype censortype censoringtype
        operateur marqueur merkmal vorzeichen kennung signe qualificatif signo calificador
        sinal segno simbolo teken limietsymbool attribut tegn tecken lippu znak příznak знак""",
    "remark": """remark remarks comment comments note notes status code bemerkung kommentar
        remarque commentaire observaciones opmerking""",
    "censored": """censored iscensored cen cens censor leftcensored nondetect isnondetect nd
        isnd ndflag notdetected nodetect undetected lt blq bloq blod bql bdl belowdl belowlod
        belowloq belowdetection belowdetectionlimit unterbg unternwg
        resultqualityobservedvaluebelowloq zensiert
        censuré censurado""",
    "detected": """detected detect isdetected isdetect detectflag detection d det nachgewiesen
        uncen uncensored notcensored noncensored""",
    "quantitation_limit": """rl reportinglimit reportlimit reportinglevel lor limitofreporting
        mrl rdl repdl rptlimit replimit replim quantlim quantlimit
        reportingdetectionlimit reportingdetectlimit pql eql loq lloq ql lq quantitationlimit
        quantificationlimit limitofquantification limitquantification mql crql dlr
        limitofquantitation procedureloqvalue bg bestimmungsgrenze limitequantification
        límitecuantificación limitedequantificação limitequantificação
        limitedequantification límitedecuantificación lc rapportagegrens kvantifiseringsgrense
        rapporteringsgräns""",
    "limit": """detectionlimit detectlimit detlimit detectionlevel dl sampledetectionlimit
        samplemdl censoringlimit censorlimit detectlim detlim dlimit limit""",
    "upper_limit": "uloq uql upperlimitofquantification",
    "uncertainty": """uncertainty unc uncert error err stderr standarderror sd stdev stddev se
        rsd cv sigma 1sigma 2sigma 1s 2s 1sd 2sd 1se 2se error1s error2s
        csu tpu precision unsicherheit
        messunsicherheit incertitude incertidumbre incerteza incertezza usikkerhet osäkerhet
        mätosäkerhet""",
    "detection_limit": """mdl methoddetectionlimit methoddetectlimit lod limitofdetection
        limitsofdetection 检出限 検出下限値 пределобнаружения
        limitdetection llod mda
        mdc edl lld idl nwg ng nachweisgrenze ld limitedétection limitededétection
        límitedetección limitededetecção limitedetecção
        límitededetección detectiegrens deteksjonsgrense detektionsgräns detektionsgrænse""",
}
_SITE = """site|station|well|location|borehole|beach|pws|sewershed|messstelle|messpunkt|meetpunt
    |stazione|estacion|estacao|punkt|paikan|vannlokalitet|lokalitet"""
_OF_A_SITE = """monitoring|sampling|sample|gems|[nsu]|[ns]?(id|identifier|name|code|no|nr|num|number
    |nummer|kode|navn|namn|nimi|bezeichnung|identificatie)
    |(nom|nome|nombre|nazwa|kod|codice|codigo)(de|dela|da|du)?"""
# Tried in order on names that are in no list.
_PATTERNS = {
    "limit_unit": r"(lab|method|result)?(.*limit|mdl|rl|dl|lo[dqr]|[ep]ql)s?(units?|uom)(code)?",
    "censored": r"""(?!.*((un|non?|not)censored|(level|value|type|code)$))
        .*(censored|nondetect|notdetected).*
        |(is|result|value)?(below|under|lt|lessthan)(the)?
        (m?dl|rl|l?lo[dqr]|detection|[a-z]*(limit|level))(flag|qf|indicator)?
        |(podmezi|ponizej|inferieur|inferior|menorque|unterhalb|kleiner|onder)[a-z]*
        |(lessthan|lt)(ind[a-z]*|yn)|(is)?((above|over|gt)(the)?(uloq|uql|range)|aloq|alq)(flag)?""",
    "detected": r"""(is|was|result|value)?(above|over|gt)(m?dl|rl|lo[dqr]|detection(limit)?)
        |(result|analyte|was)?detect(ed|ion)?(flag|yn|status|ind(icator)?)?|det(flag|yn)
        |quantified""",
    "criterion": r""".*(guideline|criteri|screening|threshold|trigger|actionl|objective
        |standard(?!plate|unit|dev|err|unc|i[sz]ed)|grenzwert|richtwert|permit(?!(id|no|n[a-z]*r))
        |allowable|cleanup|regulatory|benchmark|anzecc|nepm|ccme|refere?n?ce?(range|interval)).*
        |[a-z]{0,10}(mcls?|rsls?|eqs|wq[cgos])|pec|tec|norme?|limite|valeur(dereference|guide|seuil|limite)\d?|limitequal|refqual
        |class[a-e1-4]|mac|pal|.*kriteri.*|referenzwert|wartoscgraniczna.*
        |naaqs.*|пдк.*|.*ohjearvo|kynnysarvo|gwps|anzg.*|gctl|sctl|.*(visl|vmp|qcvn\d).*|(mcp)?rcs\d|(hil|eil|hsl)[a-d]?""",
    "upper_limit": r"upper(detection|report(ing)?|quanti[a-z]+)(limit|level)",
    "detection_limit": r".*(methoddetectionl[a-z]+|mdl)(value)?",
    "quantitation_limit": r".*(report(ing)?|quanti[a-z]+)(limit|level)s?(value)?|labrl",
    "limit": r".*detect(ion)?limits?(value)?",
    "flag": r"""(.*(qualifiers?|flags?|qual|remarkcode|modifier|(result|value)s?sign)
        |.*detectioncondition(text)?)(code|cd)?\d*""",
    "site": rf"clientsampleid.*|({_OF_A_SITE}){{0,2}}({_SITE})({_OF_A_SITE})?",
    "sample": r".*sample(id|number|no|name|code)",
    "date": r"(sampl|collect)[a-z]*date.*|date(of)?(sampl|collect).*|date(time)?(ymd|[dmy]{6,8})",
    "fraction": r"(lab|result|test)?fraction(analy[sz]ed|code|type|text|desc[a-z]*)",
    "value": r"(?!.*(qc|spike|limit|blank))[a-z]{1,10}results?"
    r"|(analyte|sample|measured|reported)concentration",
    "unit": r"(?!.*(depth|limit|flow|volume|weight|size|time))[a-z]{1,14}units?(code|name)?",
    "analyte": r"[a-z]{1,10}(analyte|chemical|parameter|determinand)(name|label)?",
    "method": r"(analy[a-z]+|test|lab)?m[eé]th?od[eo]?s?(name|code|id|reference)?",
    "uncertainty": r".*uncertaint.*|(counting|analytical|measurement)error",
    "about": r"""(?!.*(secchi|molybdate|vanadate|iodate|replicate(conc|result|value)))
        .*(depth|tiefe|profondeur|profundidad|dybde|djup|diepte|syvyys
        |latitud|longitud|easting|northing
        |elevation|altitude|coordinat|dilution|recovery|replicate|population|einwohner
        |batch|(?<!vali)date|datum).*
        |x|y|z|lat|lon|long|lng|utm.*|cas(no|rn|nr|number)?|year|month|day|week|quarter|jahr|annee
        |ano|from|to|(from|to)m|rpd|df|(total)?dil|state|zip(code)?|post(al)?code|plz|index|row|序[号號]
        |(lat|long?)dd\d*|[a-z]{2,5}\d\d?(lat|long?)|rechtswert|hochwert|age|sex|rep|visit|dtw
        |.*time(collected|point)|hour|minute|doy|durations?|objectid|.*job(name|no|number)?|unnamed\d*""",
}
_IDENTIFIER = re.compile(
    r"(?i:(^|[\W_])(id|no|nr|num|number|nbr|code|key|identifier|ref|uid|huc\d*)\W*$)|[a-z](ID|Id|Code|No|Num|Number)$"
    r"|(?i:identifier|pcode$|^#$|^(code|c[oó]digo|id)[_ ])"
)
_NOT_A_SAMPLE = re.compile(
    r"(?P<statistic>((arithmetic|geometric|geo)?mean|average|avg|median|(min|max)(imum)?)"
    r"(value|conc(entration)?|detect(ed)?|result)?|\d\d?(th)?percentile|\d\ducl|ucl\d\d"
    r"|(number|no)of[a-z]*(samples|results|detects|detections|exceedances)[a-z]*"
    r"|sd|std|stdev|stddev|standarddeviation|mittelwert|moyenne|promedio|media|gemiddelde)"
    r"|(?P<total>(grand|sub)?total|sum|summe|count|n)"
)

_ROW_LABELS = re.compile(
    r"(?P<limit>(lower)?detection|lower(detection)?limit|ldetection)|(?P<unit>unitsymbol)"
    r"|(?P<detection_limit>lod(calc|from|\d).*)"
    r"|(?P<criterion>upper(detection)?(limit)?|udetection)|(?P<method>scheme|digest(ion)?)"
)

LIMIT_ROLES = ("quantitation_limit", "limit", "detection_limit")
FLAG_ROLES = ("flag", "remark", "censored", "detected")


@lru_cache(maxsize=65536)
def key(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


_RANKED = {
    word: (role, rank)
    for role, words in _WORDS.items()
    for rank, word in enumerate(map(key, words.split()))
}
_COMPILED = {role: re.compile(pattern, re.VERBOSE) for role, pattern in _PATTERNS.items()}
_HOMONYMS = ("Se", "Aval")  # selenium and downstream, not a standard error and a value
_UNLISTED = 1000
_LONGEST = 100


@lru_cache(maxsize=65536)
def _lookup(name: str) -> tuple[str | None, int]:
    if len(name) > _LONGEST:
        return None, _UNLISTED
    bare = split_unit(re.sub(r"\.\d+$", "", name))[0]  # pandas numbers repeated names
    if bare in _HOMONYMS:
        return None, _UNLISTED
    for candidate in (key(bare), key(re.sub(r"\(.*\)|\[.*\]", "", bare))):
        if candidate in _RANKED:
            return _RANKED[candidate]
    for role, pattern in _COMPILED.items():
        if pattern.fullmatch(key(bare)):
            return role, _UNLISTED
    # Bilingual names, such as 'Value_Valeur' or 'Unit / Einheit'.
    parts = [_RANKED.get(key(part), (None, 0)) for part in re.split(r"\s*[/_]\s*", bare)]
    roles = {role for role, _ in parts}
    if re.fullmatch(r"[^/_]{3,}/[^/_]{3,}", bare) and parts[0][0] is not None:
        roles -= {None}  # one of the two languages is not known
    return parts[0] if len(roles) == 1 else (None, _UNLISTED)


def role_of(name: str, listed_only: bool = False) -> str | None:
    role, rank = _lookup(name)
    return None if listed_only and rank == _UNLISTED else role


def row_role(label: str) -> str | None:
    """The role of a header row that starts with ``label``, as on an assay certificate."""
    found = _ROW_LABELS.fullmatch(key(label[:_LONGEST]))
    return found.lastgroup if found else role_of(label)


def with_role(names: list[str], *roles: str) -> list[int]:
    """Positions of the names with one of these roles, the likeliest first."""
    found = [position for position, name in enumerate(names) if role_of(name) in roles]
    return sorted(found, key=lambda i: (roles.index(role_of(names[i])), _lookup(names[i])[1]))


def rank_of(name: str) -> int:
    """The place of a name in the list of its role; names in no list come last."""
    return _lookup(name)[1]


def is_identifier(name: str) -> bool:
    """Whether a column of this name holds labels, even if they look like numbers."""
    if role_of(name) in ("site", "sample", "analyte", "time"):
        return True
    return name != "NO" and bool(_IDENTIFIER.search(name[-_LONGEST:]))


def summary_kind(label: str) -> str | None:
    """``"statistic"`` or ``"total"`` if a row or column of this name sums up the others."""
    found = _NOT_A_SAMPLE.fullmatch(key(label)) if len(label) < _LONGEST else None
    return found.lastgroup if found else None
