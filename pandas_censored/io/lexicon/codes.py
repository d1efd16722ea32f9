"""What the codes in a flag column say about a result. Codes belong to a format."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import IntFlag, auto
from functools import reduce
from operator import or_
from typing import Any

from pandas_censored.column.parsing import flags
from pandas_censored.column.parsing.cells import folded
from pandas_censored.io.grid import as_cell, cell_text


class Meaning(IntFlag):
    """What a code says about its result, as bits, so that a row's codes combine with ``|``."""

    NOTHING = 0
    DETECTED = auto()
    LEFT = auto()
    RIGHT = auto()
    BETWEEN = auto()  # between the detection and quantitation limits
    TRACE = auto()  # the same, unless the row gives an estimate
    MISSING = auto()
    REJECTED = auto()
    UNKNOWN = auto()
    UNFAMILIAR = auto()  # looks like a lab's note on quality, so the number stands
    ASKED = auto()  # missing by request or by design: no warning, and no flag overrides it
    WEAK = auto()  # applies only where nothing else in the row states censoring
    IF_NO_NUMBER = auto()  # applies only where the result is empty or 0
    # What the number beside the code is.
    SIGN = auto()  # the limit, even if negative
    AT_LIMIT = auto()  # the limit, unless a limit column has one
    MAY_BE_HALF = auto()  # the limit, unless it is half of the one in a limit column
    READING = auto()  # an instrument's reading, never the limit
    # Which limit is meant.
    OF_DETECTION = auto()
    OF_QUANTITATION = auto()
    ABOVE_DETECTION = auto()  # the result may exceed the detection limit, so never that one
    NO_LIMIT = auto()  # written as '<?': the limit is already known to be unknown
    NEEDS_LIMIT = auto()  # with no limit in the row, the code states mere presence


CENSORING = Meaning.LEFT | Meaning.RIGHT | Meaning.BETWEEN | Meaning.TRACE
BELOW_DETECTION = Meaning.LEFT | Meaning.AT_LIMIT | Meaning.OF_DETECTION
BELOW_QUANTITATION = (
    Meaning.LEFT | Meaning.AT_LIMIT | Meaning.OF_QUANTITATION | Meaning.ABOVE_DETECTION
)
_OWN_MEANINGS = {
    flags.Flag.BELOW: Meaning.LEFT,
    flags.Flag.ABOVE: Meaning.RIGHT,
    flags.Flag.MISSING: Meaning.MISSING | Meaning.ASKED,
}
_LONGEST = 100
_DELIMITERS = re.compile(r"[\s,;|/~]+")
_WHOLE = re.compile(r"^(-?\d+)[.,]0+$")
_GLOSSED = re.compile(r"(\S{1,4}?)(?: - |: | = | \()[^\W\d]{2,} ?[^\W\d]{3}")  # 'J - Estimated'
_PROSE = re.compile(r"[^\W\d]{4} [^\W\d]{2}|[^\W\d]{2} [^\W\d]{4}")
# In a qualifier's description.
_OF_A_DETECT = re.compile(
    r"positively identified|estimate|but (greater|above)|(method|field|equipment|trip) blank"
    r"|accuracy|precision|holding time|spike recovery"
)
_OF_A_NONDETECT = re.compile(r"\b(not?|non|un)[ -]?detect|\b(u|uj|nd)\b")
_OF_A_LIMIT = re.compile(
    rf"{_OF_A_NONDETECT.pattern}|reject|exceed"
    r"|(<|less than|below|under)(?!.*but (greater|above))|^(?!.*but ).*(>|greater|above)"
)
_LETTER = re.compile(r"[^\s,;|/]\d*")


def _plain(code: str) -> str:
    """In lower case, and 1 where a column with gaps was saved as 1.0."""
    return _WHOLE.sub(r"\1", " ".join(code.casefold().split()))


@dataclass(frozen=True)
class Vocabulary:
    """Patterns for whole codes, in lower case. The first that matches decides."""

    patterns: tuple[tuple[str, Meaning], ...]
    lists: bool = False  # a cell may hold several codes, as in 'U,H'
    run_together: bool = False  # or with no delimiter, as in 'UJ3'
    has_phrases: bool = False  # its codes are also found in place of a result
    is_yes_or_no: bool = False
    is_status: bool = False  # of a review, whose letters are not the lab's qualifiers
    own: Mapping[str, Meaning] = field(default_factory=dict)

    def meaning(self, code: str) -> Meaning:
        code = _plain(code)
        meaning = self._single(code)
        if meaning is not Meaning.UNKNOWN or not self.lists:
            return meaning
        if glossed := _GLOSSED.match(code):
            first = self._single(glossed[1])
            if first & CENSORING or not (first & Meaning.UNKNOWN or _OF_A_NONDETECT.search(code)):
                return first
        if _PROSE.search(code) and _OF_A_DETECT.search(code) and not _OF_A_LIMIT.search(code):
            return Meaning.NOTHING
        if len(code) >= _LONGEST:
            return meaning
        parts = _LETTER.findall(code) if self.run_together else _DELIMITERS.split(code)
        found = list(map(self._single, parts))
        if not self.run_together and _PROSE.search(code) and Meaning.UNKNOWN in found:
            # The words of 'bottle left open' are no codes, but a sentence may follow one.
            found = [one for part, one in zip(parts, found, strict=True) if len(part) < 4]
            found.append(Meaning.UNKNOWN)
        elif len(parts) > 1:
            # Among other qualifiers, M is a manual integration and not STORET's 'less than'. Nor
            # is K that beside the J of an estimate.
            notes = {"m", "k"} if "j" in parts else {"m"}
            found = [
                Meaning.UNFAMILIAR if part in notes and one is Meaning.UNKNOWN else one
                for part, one in zip(parts, found, strict=True)
            ]
        return reduce(or_, found, Meaning.NOTHING)

    def _single(self, code: str) -> Meaning:
        listed = self._listed(code)
        if self.own and (listed or not self.is_status):
            return self.own.get(folded(code), listed)
        return listed

    def _listed(self, code: str) -> Meaning:
        if len(code) < _LONGEST:
            for pattern, meaning in self.patterns:
                if re.fullmatch(pattern, code):
                    return meaning
        return Meaning.NOTHING if self.is_status or self.is_blank(code) else Meaning.UNKNOWN

    @staticmethod
    def is_blank(code: str) -> bool:
        return bool(re.fullmatch(r"(?i)-*|_|n/?a|none|[(<]?null[)>]?|nan|\.", code))

    def with_codes(self, codes: Mapping[Any, Any] | None) -> "Vocabulary":
        """This vocabulary with the user's codes in front."""
        return replace(self, own=own_codes(codes)) if codes else self

    def extended(self, *patterns: tuple[str, Meaning]) -> "Vocabulary":
        return replace(self, patterns=patterns + self.patterns)


def own_codes(codes: Mapping[Any, Any] | None) -> dict[str, Meaning]:
    """The user's ``codes``, which mean what they do in ``to_censored``."""
    return {
        folded(_plain(cell_text(as_cell(code)))): _OWN_MEANINGS.get(flag, Meaning.NOTHING)
        for code, flag in flags.checked_codes(codes).items()
    }


_SIGNS = (
    (r"<=?|=<|≤|＜|&lt;|\(<\)", Meaning.LEFT | Meaning.SIGN),
    (r">=?|=>|≥|＞|&gt;|\(>\)", Meaning.RIGHT | Meaning.SIGN),
    (r"==?", Meaning.DETECTED),
)
_DETECTION = r"(mdl|lod|llod|idl|lld|mda|mdc|edl|ld|ldm|ng|nwg|nachweisgrenze)"
_QUANTITATION = (
    r"(rl|mrl|rdl|lor|loq|lloq|pql|eql|ql|lq|lc|lcm|lqm|bg|bestimmungsgrenze"
    r"|l[ií]mite de [cq]uantifica(tion|ci[oó]n|ção))"
)
_UNDER = r"(<|below|less than|lt|kleiner( als)?|unter|inf\.?( [àa])?|menor( que| a)?|менее|未満)"
_OVER = (
    r"(>|above|greater than|more than|gt|gr(ö|oe)sser( als)?|sup\.?( [àa])?|mayor (que|a)|более)"
)
_PHRASES = (
    (rf"({_UNDER}[ _]?|b){_DETECTION}", BELOW_DETECTION),
    (rf"({_UNDER}[ _]?|b){_QUANTITATION}", BELOW_QUANTITATION),
    (r"(< ?|below |b)dl|n\.? ?d\.?|n\.n\.?|\*?(not?|non)[ -]?detect(ed|s|able)?", Meaning.LEFT),
    (r"(not detected at|below|less than|<) ?(the )?[\w/ -]*(limit|level|detection)", Meaning.LEFT),
    (
        r"nicht nach(weisbar|gewiesen)|non d[ée](tect|cel)[ée]e?|n[ãa]?o detect(ad[oa]|able|ável)"
        r"|non rileva(to|bile)|no detection|none detected|nicht bestimmbar",
        Meaning.LEFT,
    ),
    (
        r"ikke påvist|i\.p\.|ej påvisad|ei todettu|niet aange(toond|troffen)|nie wykryto"
        r"|не обнаружено|未检出|未檢出|불검출|不検出"
        r"|検出(されず|せず)|(検出|定量)(限界|下限)値?未満",
        Meaning.LEFT,
    ),
    (
        r"((the )?(analyte|compound) )?(was )?(analy[sz]ed for,? but (was )?)?(not |un)detected"
        r"( (at|above)\b.*|\.)?",
        Meaning.LEFT,
    ),
    (r"lt|less ?than|left", Meaning.LEFT | Meaning.SIGN),
    (r"gt|greater ?than|right", Meaning.RIGHT | Meaning.SIGN),
    (r"tntc|too numerous to count|> ?(uloq|uql|ul)", Meaning.RIGHT),
    (r"present above quantification limit|above operating range", Meaning.RIGHT),
    (
        r"\*?present ?< ?ql|present below quantification limit",
        BELOW_QUANTITATION & ~Meaning.AT_LIMIT,
    ),
    (r"< ?b(lq|ql|loq|lloq)", BELOW_QUANTITATION),
    (r"oor ?<|< ?oor|(below|under) ?range|< ?(min|range)", Meaning.LEFT),
    (r"oor ?>|> ?oor|(above|over) ?range|> ?(max|range)|>? ?a(lq|ql|loq|uloq)", Meaning.RIGHT),
    (r"dnq|pnq|detected,? not quantified", Meaning.TRACE),
    (r"n[rst]|not (reported|sampled|analy[sz]ed|measured|tested|done)", Meaning.MISSING),
    (
        r"n\.d\. ?\([a-z/ ]+\)|target not detected|undetectable|kph|< ?(ddl|sdl|(m\.)?d\.l\.?)",
        Meaning.LEFT,
    ),
    (r"< ?(r\.l|l\.[qc]|l\.o\.q)\.?", BELOW_QUANTITATION),
    (
        r"no (sample|result|data|value)|insufficient sample|i\.s\.|l\.n\.r\.|nss|lnr",
        Meaning.MISSING,
    ),
    (
        r"not (available|applicable|recorded|collected|requested|run)"
        r"|missing|omitted|n/[rst]|\*{3}",
        Meaning.MISSING,
    ),
    (
        r"k\. ?a\.|keine (analyse|messung|probe)|nicht (gemessen|untersucht|analysiert)"
        r"|non (mesur|analys)é|sin datos?|no se midi[oó]"
        r"|n[ãa]?o (medido|anali[sz]ado)|niet gemeten|ikke målt|欠測",
        Meaning.MISSING,
    ),
)
FLAG_WITH_LIMIT = re.compile(  # as in '<MRL 0.06'
    rf"(?i)(?:nd ?)?< ?(?:{_DETECTION}|{_QUANTITATION}|dl)? ?[(=]? ?(?P<limit>\d*\.?\d+)\)?"
)
# The US contract laboratory letters. U marks a nondetect, also inside 'UJ' or 'BU'.
_LETTERS = (
    (FLAG_WITH_LIMIT.pattern, Meaning.LEFT),
    (rf"[ej][,;]? ?< ?{_QUANTITATION}( [\d.]+)?", Meaning.TRACE),  # an estimate under the limit
    (r"[bj*]{0,2}u([bdhjq*+^-]{0,3}|[ceiklmnx\d])|[cdehpx]uj?|n?uj[gklm]", Meaning.LEFT),
    (r"r|rej(ected)?", Meaning.REJECTED),
    (r"n/?a|nan", Meaning.NOTHING),  # an empty cell, as R and pandas save it
    (r"est(imated?)?|empc|ok|valid|in range|eq|nc|detect(ed)?|quantified", Meaning.NOTHING),
    (r"b[dq]|n[fq]", Meaning.UNKNOWN),  # perhaps 'below detection' or 'not found'
    (r"[bdehj*+~-]{1,4}|n?j[gklmnt]|jt[gkl]", Meaning.NOTHING),
    (r"[abcdefhijnopqsvwxyz*+^#-]{1,2}\d{0,2}|[a-z]\d{1,2}", Meaning.UNFAMILIAR),
)
YES = r"1|true|t|yes|y|ja|oui|s[ií]|sim|wahr|vrai|ano|tak|kyllä|igen|да|是"
NO = r"0|false|f|no|n|nein|nee|nej|nei|non|não|falsch|faux|ne|nie|ei|nem|нет|否"

SIGNS = Vocabulary(_SIGNS)
PHRASES = Vocabulary(_PHRASES)
REMARKS = Vocabulary(
    (
        *_PHRASES,
        (
            r".*(\b(not|non)[ -]?detect(ed)?|\bbelow (the )?(limit of )?detection)\b.*",
            Meaning.LEFT | Meaning.IF_NO_NUMBER,
        ),
        (rf".*(^|\W){_UNDER} ?{_DETECTION}\b.*", BELOW_DETECTION | Meaning.IF_NO_NUMBER),
        (rf".*(^|\W){_UNDER} ?{_QUANTITATION}\b.*", BELOW_QUANTITATION | Meaning.IF_NO_NUMBER),
    )
)
# Only in a column that is known to hold results: elsewhere it is the odour that is absent.
RESULT_WORDS = Vocabulary(
    (
        (
            r"absen(t|ce)|aus[eê]n(te|cia)|assente|afwezig|negative|no peak|not found|n/f"
            r"|no [\w ]+ detected",
            Meaning.LEFT,
        ),
        (
            r"\.|n\.?m\.?|\[n[at]\]|qns|[iu]/s|i\.a\.|(analysis )?failed"
            r"|.*\bnot (sampled|analy[sz]ed|measured|tested)\b.*",
            Meaning.MISSING,
        ),
    )
)
WORDS_FOR_SIGNS = Vocabulary(
    ((_UNDER, Meaning.LEFT | Meaning.SIGN), (_OVER, Meaning.RIGHT | Meaning.SIGN))
)
QUALIFIERS = Vocabulary(_SIGNS + _PHRASES + _LETTERS, lists=True)
TRUE_IF_CENSORED = Vocabulary(
    ((YES + "|x", Meaning.LEFT | Meaning.WEAK), (NO, Meaning.NOTHING), *_SIGNS, *_PHRASES),
    is_yes_or_no=True,
)
TRUE_IF_BELOW_LOQ = TRUE_IF_CENSORED.extended((YES, BELOW_QUANTITATION))
TRUE_IF_DETECTED = Vocabulary(
    ((YES + "|d|detect(ed)?", Meaning.DETECTED), (NO + "|u", Meaning.LEFT), *_SIGNS, *_PHRASES),
    is_yes_or_no=True,
)
