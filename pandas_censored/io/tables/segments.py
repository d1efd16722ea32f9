"""The head of a grid as runs of data rows, each with the rows that lead up to it."""

from dataclasses import dataclass, field

from pandas_censored.io.tables.head import Head
from pandas_censored.io.tables.kinds import Kind


@dataclass
class Segment:
    """Rows that are not data, and the data that follows them."""

    lead: list[int]
    data: list[int] = field(default_factory=list)


def data_under(head: Head, row: int) -> list[int]:
    segments = (segment.data for segment in find_segments(head))
    return next(([r for r in data if r > row] for data in segments if data[-1] > row), [])


def find_segments(head: Head) -> list[Segment]:
    segments: list[Segment] = []
    lead: list[int] = []
    for row in range(len(head)):
        if not head.is_data[row]:
            lead.append(row)
            continue
        naming = [r for r in lead if head.naming[r].any()]
        if naming and (not segments or _starts_table(head, naming, segments[-1].data[-1])):
            segments.append(Segment(lead))
        if segments:
            segments[-1].data.append(row)
        lead = []
    return segments


def _starts_table(head: Head, naming: list[int], last_data: int) -> bool:
    """Tells a new header from a row of data that has text where its results should be."""
    row = max(naming, key=lambda r: head.fill[r])
    if (head.kinds[row] == Kind.NUMBER).any() and head.known_words(row) < 3:
        return False
    after_gap = head.rows[row] > head.rows[last_data] + 1
    is_new = head.texts[row, 0] not in head.texts[: last_data + 1, 0] or not head.texts[row, 0]
    return is_new and (
        after_gap or head.fill[row] > head.fill[last_data] or head.known_words(row) > 1
    )
