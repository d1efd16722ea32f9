"""How the reader speaks: its error, its warning, and the record of one reading."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]

_EXAMPLES = 5
_QUOTED_LENGTH = 60
_MOST_WARNINGS = 5
_QUOTED = re.compile(r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")""")
_PARTICULARS = re.compile(rf"{_QUOTED.pattern}|\band [\d,]+ more\b|s\b|[\W\d]")


class LabError(ValueError):
    """A lab export cannot be read. The message names the place, the cause and the remedy.

    Attributes
    ----------
    choices : tuple of dict
        Where the file can be read in several ways, the arguments of `read_lab` that pick each.
    """

    __module__ = "pandas_censored"
    choices: tuple[dict[str, Any], ...] = ()


class LabWarning(UserWarning):
    """A lab export was read, but part of it was left out or deserves a look."""

    __module__ = "pandas_censored"


class NoTableError(LabError):
    """There are no results here, which is fine if another sheet has some."""


class PagesError(LabError):
    """A crosstab goes on below, with other samples. Each of ``choices`` reads one page."""


class Level(IntEnum):
    """How grave a warning is."""

    NOTE = 0
    DOUBT = 1  # labels may be wrong, or results pooled
    LOST = 2  # results were left out
    WRONG = 3  # numbers may be wrong


class Finding(NamedTuple):
    """One thing to warn of, in one place."""

    place: str
    message: str
    cause: str
    level: Level

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


@dataclass
class Report:
    """All that was guessed, skipped or not understood in one source, as JSON-able data."""

    source: str
    facts: dict[str, Any] = field(default_factory=dict)
    skipped: list[dict[str, Any]] = field(default_factory=list)
    findings: dict[str, Finding] = field(default_factory=dict)  # by their text, so each once

    @property
    def place(self) -> str:
        sheet = self.facts.get("sheet")
        return self.source if sheet is None else f"{self.source}, sheet {sheet!r}"

    def error(self, message: str, kind: type[LabError] = LabError) -> LabError:
        return kind(f"{self.place}: {message}")

    def warn(self, message: str, cause: str | None = None, level: Level = Level.DOUBT) -> None:
        """Record a finding. Messages that differ only in names and numbers have one cause."""
        finding = Finding(self.place, message, cause or _PARTICULARS.sub("", message), level)
        self.findings.setdefault(str(finding), finding)

    def absorb(self, other: "Report") -> None:
        self.findings |= other.findings

    @property
    def warnings(self) -> list[str]:
        """One message a cause, the gravest first, and few enough to be read."""
        causes: dict[str, list[Finding]] = {}
        for finding in sorted(self.findings.values(), key=lambda finding: -finding.level):
            causes.setdefault(finding.cause, []).append(finding)
        messages = list(map(_merged, causes.values()))
        if (left_out := len(messages) - _MOST_WARNINGS) > 0:
            messages[_MOST_WARNINGS - 1] += (
                f" See attrs['lab']['details'] for {count_of(left_out, 'more warning')}."
            )
        return messages[:_MOST_WARNINGS]

    def skip(self, rows: Rows, reason: str) -> None:
        """Record that these grid rows are not data."""
        if len(rows):
            self.skipped.append({"reason": reason, "count": len(rows), "rows": row_spans(rows)})

    def copy(self, **facts: Any) -> "Report":
        return Report(self.source, self.facts | facts, list(self.skipped), dict(self.findings))

    def to_dict(self) -> dict[str, Any]:
        warnings = self.warnings
        return {
            "source": self.source,
            **self.facts,
            "skipped": self.skipped,
            "warnings": warnings,
            **({"details": list(self.findings)} if len(warnings) < len(self.findings) else {}),
        }


def _merged(findings: list[Finding]) -> str:
    """The first finding in full, and where the others are."""
    first, *others = findings
    if not others:
        return str(first)
    named = [
        (_QUOTED.findall(other.message) if other.place == first.place else [other.place])[:1]
        for other in others
    ]
    places = listing(dict.fromkeys(name for names in named for name in names), 3)
    return (
        f"{first} The same holds in {count_of(len(others), 'more place')}"
        f"{places and f' ({places})'}: see attrs['lab']['details']."
    )


def quote(text: object) -> str:
    """A user's text, shortened, with control characters spelled out."""
    text = str(text)
    return repr(text if len(text) <= _QUOTED_LENGTH else text[:_QUOTED_LENGTH] + "...")


def listing(items: Iterable[str], most: int = _EXAMPLES) -> str:
    items = list(items)
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def count_of(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def row_spans(rows: Rows) -> str:
    """Sorted grid rows, numbered as a spreadsheet does: ``1-3, 7``."""
    breaks = np.flatnonzero(np.diff(rows) != 1)
    firsts, lasts = rows[np.r_[0, breaks + 1]] + 1, rows[np.r_[breaks, -1]] + 1
    spans = zip(firsts[:_EXAMPLES], lasts[:_EXAMPLES], strict=True)
    text = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in spans)
    return text + (", ..." if len(firsts) > _EXAMPLES else "")


def rows_named(rows: Rows) -> str:
    return f"row{'' if len(rows) == 1 else 's'} {row_spans(rows)}"
