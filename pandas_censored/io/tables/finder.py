"""Finding the header: by a format's columns, by known words, or by the shape of the rows."""

import re

import numpy as np

from pandas_censored.io.formats import FORMATS, Format, match_format
from pandas_censored.io.grid import Grid
from pandas_censored.io.lexicon.units import is_unit
from pandas_censored.io.lexicon.words import (
    LIMIT_ROLES,
    key,
    row_role,
    with_role,
)
from pandas_censored.io.options import Options, as_list
from pandas_censored.io.report import NoTableError, Report
from pandas_censored.io.tables.head import Head, names_analyte
from pandas_censored.io.tables.header import OF_A_SAMPLE, Header, repeats_result
from pandas_censored.io.tables.kinds import Kind, Kinds
from pandas_censored.io.tables.orientation import find_analyte_column, names_samples
from pandas_censored.io.tables.segments import data_under, find_segments

_FIELD_WIDTH = re.compile(r"[sdnSDN]|(\d+[sdnSDN])+")  # the row under the names in a USGS RDB file
_MOST_HEADER_ROWS = 5
_MOST_ROWS_BETWEEN = 10
_ABOUT_A_COLUMN = ("unit", "method", "criterion", *LIMIT_ROLES)


def find_header(grid: Grid, options: Options) -> Header:
    report = grid.report
    _check_rows(grid, options)
    if options.header is False:
        return _without_names(Head.of(grid, options))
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
        header.analyte_column = find_analyte_column(header)
    while header.end < len(head) and (end := _next_end(header)):
        header.end = end
    if options.first_row is not None:
        given = int(np.searchsorted(head.rows, options.first_row - 1))
        header.end = max(
            given if given - header.end < _MOST_HEADER_ROWS else header.end, names_row + 1
        )
    return header


def _check_rows(grid: Grid, options: Options) -> None:
    report, header = grid.report, options.header
    if not grid.fill.any():
        raise report.error("there is nothing in it.", NoTableError)
    if not grid.fill[(options.first_row or 1) - 1 : options.last_row].any():
        raise report.error(
            f"there is nothing between first_row= and last_row=. The last row is {len(grid):,}."
        )
    if header is not None and header is not False and not grid.fill[header:][:1].any():
        raise report.error(
            f"header={header} means row {header + 1}, which is empty. "
            "Give the number of rows above the column names."
        )


def _without_names(head: Head) -> Header:
    return Header(head, 0, 1, _value_columns(head.kinds[1:]))


def _value_columns(kinds: Kinds) -> list[int]:
    results = (kinds >= Kind.NUMBER).sum(axis=0)
    return list(
        map(int, np.flatnonzero(results >= np.maximum((kinds == Kind.TEXT).sum(axis=0), 1)))
    )


def _header_at(head: Head, names_row: int) -> Header:
    data = data_under(head, names_row) or list(range(names_row + 1, len(head)))
    return Header(head, names_row, names_row + 1, _value_columns(head.kinds[data]))


def _by_format(
    head: Head, rows: list[int], options: Options, report: Report
) -> tuple[int | None, Format | None]:
    formats = [format for format in FORMATS if options.format in (None, format.name)]
    for row in rows:
        names = list(head.texts[row, np.isin(head.kinds[row], (Kind.TEXT, Kind.WORD))])  # as BLQ
        if options.format is None and {"result", "is_qc"} <= set(names):
            return row, None  # read_lab's own table, whose older columns are superseded
        if formats and (format := match_format(names, options.format)):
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
    if options.layout is not None:
        wanted = set(map(key, options.layout.roles))
    for row in range(len(head)):
        names = list(head.texts[row])
        if wanted and wanted <= set(map(key, names)) and not head.is_data[row]:
            return row
        is_long = len(with_role(names, "value")) == 1 and with_role(names, "analyte")
        if is_long and not (head.kinds[row] >= Kind.DATE).any():
            return row
        if _heads_crosstab(head, row):
            return row
        if (head.kinds[row] == Kind.CENSORED).sum() and head.is_data[max(row - 2, 0) : row].all():
            break  # well inside a table already
    return None


def _heads_crosstab(head: Head, row: int) -> bool:
    """``Parameter, Unit`` on the left, with the samples named in the rows above."""
    names = list(head.texts[row])
    has_analytes = bool(with_role(names, "analyte"))
    if row and repeats_result(names):
        below = [text for text in head.texts[row + 1 : row + 10, 0] if text]
        has_analytes |= 2 * sum(map(names_analyte, below)) > len(below)
        return has_analytes or len(with_role(names, "unit")) == 1
    dates = head.kinds[row] == Kind.DATE
    if dates.sum() > 1 and head.known_words(row) > 1 and not (head.kinds[row] > Kind.DATE).any():
        return bool((head.kinds[row + 1 : row + 26, dates] != Kind.DATE).all())
    if not (row and has_analytes):
        return False
    unnamed = (head.kinds[row] == Kind.EMPTY) & bool(with_role(names, "unit", *LIMIT_ROLES))
    results = (head.kinds[row + 1 : row + 6] >= Kind.NUMBER).any(axis=0)
    return bool((head.kinds[row] < Kind.DATE).all() and (unnamed & results).any())


def _by_shape(head: Head, report: Report) -> int:
    """The names of the first table that is more than a few facts about the report."""
    segments = find_segments(head)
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
    best = max(chosen.lead, key=lambda row: _score_as_names(trial, row))
    # Among many rows that describe the samples, the names are those that tell them apart.
    named = [row for row in range(best) if names_samples(head, row)]
    names = [text for text in head.texts[best, trial.value_columns] if text]
    return named[-1] if named and 2 * len(set(names)) <= len(names) else best


def _why_no_table(head: Head) -> str:
    if len(head) == 1 and not head.is_data.any():
        return "there is a header but no rows under it. Export the file again with its results."
    if head.is_data.any():
        return (
            "no row of column names was found above the numbers. Pass header= with the number "
            "of rows above it. If there is none, pass header=False and name the columns by their "
            "place, as in value='column 3'."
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


def _next_end(header: Header) -> int | None:
    """Past the next row of the header, and past any rows between that cannot be results."""
    head, column = header.head, header.analyte_column
    if _belongs_to_header(header, header.end):
        return header.end + 1
    if header.format is not None or len(with_role(header.names, "value")) == 1:
        return None
    for row in range(header.end, min(header.end + _MOST_ROWS_BETWEEN, len(head))):
        kinds, texts = head.kinds[row], head.texts[row]
        cells = kinds[header.value_columns]
        is_dates = column is not None and 2 * (cells == Kind.DATE).sum() > np.count_nonzero(cells)
        is_units = header.is_unit_row(row) and not (cells >= Kind.NUMBER).any()
        if row > header.end and (is_dates or (is_units and not header.has_units)):
            return row + 1
        is_result = (kinds == Kind.DATE).any() if column is None else names_analyte(texts[column])
        if is_result or (kinds >= Kind.WORD).any() or any(map(is_unit, texts[1:])):
            break
    return None


def _belongs_to_header(header: Header, row: int) -> bool:
    head = header.head
    texts, kinds = head.texts[row], head.kinds[row]
    if all(map(_FIELD_WIDTH.fullmatch, filter(None, texts))) and head.fill[row] > 1:
        return True
    if not "".join(texts).strip("-=_"):
        return True  # a rule, or a row of units that has none
    has_values = (kinds >= Kind.DATE).any()
    if header.format is not None:
        return texts[0].startswith("#") and not has_values  # a template's row of field types
    if header.is_parts_row(row) or (header.is_unit_row(row) and not (kinds >= Kind.NUMBER).any()):
        return True
    label = header.label(row)
    is_unique = (head.texts[row:] == label).any(axis=1).sum() == 1
    if header.analyte_column is not None and not with_role(header.names, "value"):
        is_about = label.endswith(":") or row_role(label) in OF_A_SAMPLE
        is_words = not has_values and head.naming[row].any() and not names_analyte(label)
        is_about |= not texts[header.analyte_column] and not (kinds == Kind.NUMBER).any()
        is_unique |= not label
        return is_words or (is_about and is_unique and not (kinds >= Kind.WORD).any())
    if row_role(label) in _ABOUT_A_COLUMN and is_unique and header.analyte_column is None:
        return not (kinds == Kind.DATE).any()
    return header.names_labels(row) or (not has_values and not texts[0] and head.naming[row].any())
