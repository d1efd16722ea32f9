"""What looks like censoring, by the audit's own patterns, so that a gap in the reader's shows."""

import re

import numpy as np

from pandas_censored.io.grid import Column
from pandas_censored.io.report import Mask

_SIGN = r"(?:[<>≤≥＜＞]=?|=[<>]|&[lg]t;)"
_LIMIT = r"(?:[a-z]{0,2}[dqr]l|l?lo[dqr]|[a-z ]{0,24}(?:limit|level|detection|range))"
_NUMBER = r"[\d.,]{1,20}(?:e[+-]?\d+)?"
_LONGEST = 300


def _whole_cell(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"^(?:{pattern})$", re.IGNORECASE | re.MULTILINE)


SIGNS = _whole_cell(_SIGN)
WORDS = _whole_cell(
    rf"(?:non|not|un)[ _-]?detect(?:ed|s|able)?|(?:below|less than|<) ?(?:the )?{_LIMIT}"
    r"|b(?:[dqr]l|l[oq]|lo[dq])|tntc|(?:less|greater)[ _]?than|(?:left|right)[ _-]?censored"
)
NUMBERS = _whole_cell(
    rf"(?:nd ?)?{_SIGN} ?{_NUMBER}(?: ?[bdhju*]{{1,2}}| ?/ ?{_SIGN}?{_NUMBER})?|{_NUMBER} ?uj?"
)
# These also stand for 'unfiltered', 'North Dakota' and 'Lithuania'.
CODES = _whole_cell(r"uj?|n\.?d\.?|[lg]t|lo[dq]")
QUALIFIERS = _whole_cell(r"[bdehjqu*+=-]{1,3}|n\.?[ad]\.?|[lg]t|eq|ok|detect(?:ed)?|none")
RANGES = _whole_cell(rf"{_NUMBER} ?(?:-|–|to) ?<?{_NUMBER}")
MENTIONS = _whole_cell(
    r".*(?:\b(?:non|not)[ -]?detect|\bbdl\b"
    rf"|(?:\bbelow|\bunder|less than|<) ?(?:the )?{_LIMIT}\b).*"
)
FIRM_MENTIONS = _whole_cell(
    r"(?!.*(?:estimat|blank|but|near|close|some|may))"
    r".*(?:\b(?:non|not)[ -]?detect|\bbdl\b|(?:below|less than) (?:the )?(?:limit of )?detect).*"
)
SPEAKS_OF_IT = re.compile(
    r"(?i:censor|detect(?!or)|lo[dq](?![a-z])|b[dq]l|blq|below|less.?than)"
    r"|(?<![A-Z])(?:ND|M?[DR]L)(?![A-Z])|<"
)


class Cells:
    """The distinct cells of a column as one text, which a pattern searches at the speed of C."""

    def __init__(self, column: Column) -> None:
        self._column = column
        self._lines = "\n".join(c for c in column.cells if c.__class__ is str and len(c) < _LONGEST)

    def matching(self, *patterns: re.Pattern[str]) -> set[str]:
        return {found for pattern in patterns for found in pattern.findall(self._lines)}

    def rows(self, *patterns: re.Pattern[str]) -> Mask:
        found = self.matching(*patterns)
        return self._column.each(found.__contains__) if found else np.zeros(len(self._column), bool)
