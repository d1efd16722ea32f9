"""How the reader speaks: its error, its warning, and the record of one reading."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]

_EXAMPLES = 5
_QUOTED_LENGTH = 60


class LabError(ValueError):
    """A lab export cannot be read. The message names the place, the cause and the remedy."""

    __module__ = "pandas_censored"


class LabWarning(UserWarning):
    """A lab export was read, but part of it was left out or deserves a look."""

    __module__ = "pandas_censored"


class NoTableError(LabError):
    """There are no results here, which is fine if another sheet has some."""


@dataclass
class Report:
    """All that was guessed, skipped or not understood in one source, as JSON-able data."""

    source: str
    facts: dict[str, Any] = field(default_factory=dict)
    skipped: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def place(self) -> str:
        sheet = self.facts.get("sheet")
        return self.source if sheet is None else f"{self.source}, sheet {sheet!r}"

    def error(self, message: str, kind: type[LabError] = LabError) -> LabError:
        return kind(f"{self.place}: {message}")

    def warn(self, message: str) -> None:
        message = f"{self.place}: {message}"
        if message not in self.warnings:
            self.warnings.append(message)

    def skip(self, rows: Rows, reason: str) -> None:
        """Record that these grid rows are not data."""
        if len(rows):
            self.skipped.append({"reason": reason, "count": len(rows), "rows": row_spans(rows)})

    def copy(self, **facts: Any) -> "Report":
        return Report(self.source, self.facts | facts, list(self.skipped), list(self.warnings))

    def to_dict(self) -> dict[str, Any]:
        return {
            "source": self.source,
            **self.facts,
            "skipped": self.skipped,
            "warnings": self.warnings,
        }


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
