"""Finding the header: the row of names, and the rows of units and limits around it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from pandas_censored.io.formats import FORMATS, Format, locate
from pandas_censored.io.grid import Grid
from pandas_censored.io.lexicon.units import is_unit
from pandas_censored.io.lexicon.words import FLAG_ROLES, LIMIT_ROLES, key, role_of, with_role
from pandas_censored.io.options import Options, as_list
from pandas_censored.io.report import NoTableError, Report
from pandas_censored.io.tables.head import Head, names_analyte
from pandas_censored.io.tables.kinds import Kind

_FIELD_WIDTH = re.compile(r"[sdnSDN]|(\d+[sdnSDN])+")  # the row under the names in a USGS RDB file
_ABOUT_A_COLUMN = ("unit", "method", "criterion", *LIMIT_ROLES)
_ABOUT_A_SAMPLE = ("site", "sample", "date", "time", "qc", "fraction", "about", "analyte")
PART_ROLES = ("value", "unit", *FLAG_ROLES, *LIMIT_ROLES)


@dataclass(eq=False)
class Header:
    """Rows are rows of ``head``."""

    head: Head
    names_row: int
    end: int  # the first row under the header
    value_columns: list[int]
    analyte_column: int | None = None
    format: Format | None = None

    @property
    def names(self) -> list[str]:
        return list(self.head.texts[self.names_row])

    def label(self, row: int) -> str:
        return self.head.label(row, min(self.value_columns, default=0))

    def is_unit_row(self, row: int) -> bool:
        if (self.head.kinds[row, self.value_columns] >= Kind.DATE).sum() > 1:
            return False
        texts = [text for text in self.head.texts[row, self.value_columns] if text]
        units = sum(map(is_unit, texts))
        return 2 * units >= len(texts) > 0 or (role_of(self.label(row)) == "unit" and units > 0)

    def is_parts_row(self, row: int) -> bool:
        """Whether the row repeats ``Result, Qualifier`` under each sample or analyte."""
        words = [key(text) for text in self.head.texts[row] if role_of(text) == "value"]
        return len(words) > len(set(words))


@dataclass
class _Segment:
    """Rows that are not data, and the data that follows them."""

    lead: list[int]
    data: list[int] = field(default_factory=list)


def find_header(grid: Grid, options: Options) -> Header:
    report = grid.report
    if not grid.fill.any():
        raise report.error("there is nothing in it.", NoTableError)
    if options.header is not None and not grid.fill[options.header :][:1].any():
        raise report.error(
            f"header={options.header} means row {options.header + 1}, which is empty. "
            "Give the number of rows above the column names."
        )
    head = Head.of(grid, options)
    rows = list(range(len(head)))
    if options.header is not None:
        rows = [int(np.searchsorted(head.rows, options.header))]
    names_row, format = _by_format(head, rows, options, report)
    if names_row is None:
        names_row = rows[0] if options.header is not None else _by_names(head, options)
    if names_row is None:
        names_row = _by_shape(head, report)
    header = _header_at(head, names_row)
    header.format = format
    if format is None and options.format != "wide":
        header.analyte_column = _analyte_column(header)
    while header.end < len(head) and _belongs_to_header(header, header.end):
        header.end += 1
    return header


def _header_at(head: Head, names_row: int) -> Header:
    kinds = head.kinds[_data_under(head, names_row)]
    results = (kinds >= Kind.NUMBER).sum(axis=0)
    columns = np.flatnonzero((results > 0) & (results >= (kinds == Kind.TEXT).sum(axis=0)))
    return Header(head, names_row, names_row + 1, columns.tolist())


def _data_under(head: Head, row: int) -> list[int]:
    segments = (segment.data for segment in _segments(head))
    return next(([r for r in data if r > row] for data in segments if data[-1] > row), [])


def _by_format(
    head: Head, rows: list[int], options: Options, report: Report
) -> tuple[int | None, Format | None]:
    formats = [format for format in FORMATS if options.format in (None, format.name)]
    for row in rows:
        names = list(head.texts[row, head.kinds[row] == Kind.TEXT])
        if options.format is None and {"result", "is_qc"} <= set(names):
            return row, None  # read_lab's own table, whose older columns are superseded
        keys = set(map(key, names))
        for format in formats:
            needed = [format.value, *(() if options.format else format.signature)]
            if all(locate(name, keys) for name in needed):
                return row, format
    if options.format is not None and formats:
        raise report.error(
            f"format={options.format!r} needs a column {formats[0].value.split('|')[0]!r}, which "
            "is not here. Leave format= out, or name the columns with value= and flag=.",
            NoTableError,
        )
    return None, None


def _by_names(head: Head, options: Options) -> int | None:
    """The row that has the user's ``value``, or one result column beside one of analytes."""
    wanted = {key(str(name)) for name in as_list(options.value)}
    for row in range(len(head)):
        names = list(head.texts[row])
        if wanted and wanted <= set(map(key, names)) and not head.is_data[row]:
            return row
        is_long = len(with_role(names, "value")) == 1 and with_role(names, "analyte")
        if is_long and not (head.kinds[row] >= Kind.DATE).any():
            return row
        if (head.kinds[row] == Kind.CENSORED).sum() and head.is_data[max(row - 2, 0) : row].all():
            break  # well inside a table already
    return None


def _segments(head: Head) -> list[_Segment]:
    segments: list[_Segment] = []
    lead: list[int] = []
    for row in range(len(head)):
        if not head.is_data[row]:
            lead.append(row)
            continue
        naming = [r for r in lead if head.naming[r].any()]
        if naming and (not segments or _starts_table(head, naming, segments[-1].data[-1])):
            segments.append(_Segment(lead))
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


def _by_shape(head: Head, report: Report) -> int:
    """The names of the first table that is more than a few facts about the report."""
    segments = _segments(head)
    if not segments:
        raise report.error(_why_no_table(head), NoTableError)
    sizes = [int((head.kinds[segment.data] >= Kind.NUMBER).sum()) for segment in segments]
    chosen = next(
        segment
        for segment, size in zip(segments, sizes, strict=True)
        if 4 * size >= max(sizes)
        or (len(segment.data) > 1 and (head.kinds[segment.data] >= Kind.WORD).any())
    )
    trial = _header_at(head, chosen.lead[-1])
    return max(chosen.lead, key=lambda row: _score_as_names(trial, row))


def _why_no_table(head: Head) -> str:
    if len(head) == 1 and not head.is_data.any():
        return "there is a header but no rows under it. Export the file again with its results."
    if head.is_data.any():
        return (
            "no row of column names was found above the numbers. Add one, or pass header= "
            "with the number of rows above it."
        )
    return "no table of results was found. Check sep= and header=, or name the column with value=."


def _score_as_names(header: Header, row: int) -> tuple[float, bool]:
    head = header.head
    texts = head.texts[row]
    distinct = {re.sub(r"\.\d+$", "", text) for text in texts[head.naming[row]]}
    score = head.known_words(row) + len(distinct) + head.fill[row] / (len(texts) + 1)
    if with_role(list(texts), "analyte") and with_role(list(texts), "unit"):
        score += len(texts)
    if header.is_unit_row(row) or header.is_parts_row(row) or texts[0].startswith("#"):
        score /= len(texts) + 1
    if any(text.endswith(":") for text in texts):
        score /= 2
    # Between equals the first wins, so that a row of bad data is refused and not skipped.
    return score, row > 0 and head.rows[row] > head.rows[row - 1] + 1


def _analyte_column(header: Header) -> int | None:
    """The column that names what each row measures, if the column names do not."""
    head = header.head
    data = _data_under(head, header.names_row)
    names = [header.names[c] for c in header.value_columns if role_of(header.names[c]) is None]
    across = _share(names, names_analyte)
    if across >= 0.5 and len(names) > 1:
        return None
    is_text = (head.kinds[data] == Kind.TEXT).sum(axis=0) > len(data) / 2
    labels = {
        int(c): [text for text in head.texts[data, c] if text] for c in np.flatnonzero(is_text)
    }
    for row in [header.names_row, *range(header.names_row + 1, min(data, default=0))]:
        for column in with_role(list(head.texts[row]), "analyte"):
            if column in labels or row == header.names_row:
                return column
    for column, texts in labels.items():
        least = 0.4 if role_of(header.names[column]) is None else 0.6
        is_first_or_unnamed = column == 0 or role_of(header.names[column]) is None
        if is_first_or_unnamed and _share(texts, names_analyte) >= max(least, across + 0.1):
            return column
    return None if across else _column_that_fixes_unit(header, labels, data)


def _column_that_fixes_unit(
    header: Header, labels: dict[int, list[str]], data: list[int]
) -> int | None:
    units = next((c for c, texts in labels.items() if _share(texts, is_unit) > 0.6), None)
    if units is None:
        return None
    for column in sorted(labels, key=lambda c: (c > units, abs(c - units))):
        pairs = {tuple(pair) for pair in header.head.texts[data][:, [column, units]]}
        is_unnamed = column != units and role_of(header.names[column]) is None
        if is_unnamed and 1 < len(pairs) <= 1.2 * len(set(labels[column])):
            return column
    return None


def _share(texts: list[str], test: Callable[[str], bool]) -> float:
    distinct = set(texts) - {""}
    return sum(map(test, distinct)) / max(len(distinct), 1)


def _belongs_to_header(header: Header, row: int) -> bool:
    head = header.head
    texts, kinds = head.texts[row], head.kinds[row]
    if all(map(_FIELD_WIDTH.fullmatch, filter(None, texts))) and head.fill[row] > 1:
        return True
    if header.format is not None:
        return False
    has_values = (kinds >= Kind.DATE).any()
    if header.is_parts_row(row) or (header.is_unit_row(row) and not (kinds >= Kind.NUMBER).any()):
        return True
    label = header.label(row)
    is_unique = (head.texts[row:] == label).any(axis=1).sum() == 1
    if header.analyte_column is not None and not with_role(header.names, "value"):
        is_about = label.endswith(":") or role_of(label) in _ABOUT_A_SAMPLE
        is_words = not has_values and head.naming[row].any() and not names_analyte(label)
        return is_words or (is_about and is_unique and not (kinds >= Kind.WORD).any())
    if role_of(label) in _ABOUT_A_COLUMN and is_unique and header.analyte_column is None:
        return not (kinds == Kind.DATE).any()
    return not has_values and not texts[0] and head.naming[row].any()
