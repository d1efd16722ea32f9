"""What stands around the table: legends that give a number a meaning, and rows left out."""

import re
from collections.abc import Iterator

import numpy as np

from pandas_censored.io.lexicon.words import row_role
from pandas_censored.io.plan.draft import Question
from pandas_censored.io.report import Level, quote, rows_named
from pandas_censored.io.results.audit.outcome import Outcome
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.notes import notes_of

_NONDETECT = r"(?:<|below|less than|not? ?-?detect|non-?detect|[nb]\.?d\.?l?\b)"
# As in '0 = not detected' and 'Nitrate (0<mdl)'.
_CODE = re.compile(
    rf"(?i)(?<![\w.])(?P<number>0|-\d+|zeros?)(?: values?)? ?"
    rf"(?:(?:=|means?|indicates?|denotes?) [\w ]{{0,20}}?{_NONDETECT}"
    rf"|= ?{_NONDETECT}|< ?[a-z]{{2,4}}\b)"
)
_NEGATIVE = re.compile(rf"(?i)(?:negative|minus) (?:values?|numbers?|signs?).{{0,40}}{_NONDETECT}")
_BLANK = re.compile(
    rf"(?i)\b(?:blanks?|empty)(?: (?:cells?|values?|spaces?|fields?))? ?"
    rf"(?:=|means?|indicates?|denotes?) [\w ]{{0,30}}?{_NONDETECT}"
)


def check_legends(outcome: Outcome) -> Iterator[Question]:
    table = outcome.table
    for text in sorted({cell for note in notes_of(table) for cell in note.split("\t")}):
        if found := _CODE.search(text):
            code = "0" if found["number"][0] in "zZ" else found["number"]
            columns = [
                i for i, one in outcome.results.items() if _has(one.lower, one.upper, float(code))
            ]
            if columns and not outcome.is_explained(code):
                problem = f"the file says {quote(text)}, but such results were read as measurements"
                yield Question(problem, columns, [{"codes": {code: "<"}}, {"codes": {code: "="}}])
                return
        elif _BLANK.search(text) and any(np.isnan(r.lower).any() for r in outcome.results.values()):
            table.report.warn(
                f"the file says {quote(text)}, but empty cells were read as missing, which raises "
                "every mean. Write ND in those that are nondetects.",
                level=Level.WRONG,
            )
        elif _NEGATIVE.search(text) and any((r.upper < 0).any() for r in outcome.results.values()):
            table.report.warn(
                f"the file says {quote(text)}, but negative numbers were read as measurements. "
                "To read -0.5 as <0.5, pass negative_is_limit=True.",
                level=Level.WRONG,
            )


def _has(lower: np.ndarray, upper: np.ndarray, number: float) -> bool:
    return bool(((lower == number) & (upper == number)).any())


def warn_of_skipped_rows(outcome: Outcome) -> None:
    """Rows of censored results above the header that was found."""
    table, header = outcome.table, outcome.table.header
    if table.options.header is not None:
        return
    head = header.head
    rows = [
        row
        for row in range(header.names_row)
        if (head.kinds[row] == Kind.CENSORED).any()
        and (head.kinds[row] == Kind.NUMBER).any()
        and row_role(header.label(row)) is None
    ]
    if len(rows) > 1:
        table.report.warn(
            f"{rows_named(head.rows[rows])} hold cells such as '<1' but stand above the header, "
            "and were left out. If they are results, pass header= for their column names.",
            level=Level.LOST,
        )
