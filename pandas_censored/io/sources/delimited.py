"""From delimited text to a grid.

The text is read in blocks. pandas' C parser takes the regular ones; the ``csv`` module takes
the first, which holds the titles, and any with overlong lines, since it can count their fields.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice, zip_longest
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_censored.io.grid import Column, Grid, are_clean, check_size, clean, narrow, objects
from pandas_censored.io.options import Options
from pandas_censored.io.report import NoTableError, Report
from pandas_censored.io.sources.encoding import to_utf8

FIRST_BLOCK_BYTES = 1 << 18
BLOCK_BYTES = 1 << 22

_SEPARATORS = "\t;|,"  # in order of preference: a comma is the likeliest to be part of a cell
_SNIFFED_LINES = 200
_SEPARATOR_LINE = re.compile(rb'"?sep=([ -~\t])"?[,;\t]*(?=\r?\n)', re.IGNORECASE)
_NUMBER_OR_DATE = re.compile(r"\s*[<>]?\s*-?[\d.,][\d.,:/ -]{0,30}")
_MARKUP = re.compile(rb"\s*(<(\?xml|!doctype|html|table)|[\[{]\s*[{\"].{0,200}\":)", re.I | re.S)
_WRAPPED_LINE = re.compile(rb'"((?:[^"\r\n]|"")*)"(?=[\r\n]|$)')
_ROW_NAME = re.compile(rb'"[^\r\n]*"\r?\n"\d+"')
_END = "\x00"  # cannot occur in the text


class _Block(NamedTuple):
    columns: list[Column]
    fields: NDArray[np.int32]


class _OpenQuoteError(Exception):
    """The text ends inside a quoted cell, which starts in this row of the block."""


def read_delimited(data: bytes, options: Options, report: Report) -> Grid:
    data = to_utf8(data, options.encoding, report)
    if not data or data.isspace():
        raise report.error("the file is empty. Export it again.", NoTableError)
    if _MARKUP.match(data[:1000]):
        raise report.error(
            "this is XML, HTML or JSON, not a table. Save it as CSV or xlsx; a spreadsheet "
            "program can do that for web pages and XML workbooks named .xls.",
            NoTableError,
        )
    data = _unwrapped(_plain_line_ends(data))
    declared = _SEPARATOR_LINE.match(data)
    if declared:
        data = data[declared.end() :]  # leaves an empty row, which keeps the row numbers
    with _long_cells():
        sep = options.sep or (declared[1].decode() if declared else _guess_separator(data))
        report.facts["sep"] = sep
        blocks = list(_blocks(_with_row_names(data, sep), sep, options, report))
    grid = Grid(_join(blocks), report, np.concatenate([block.fields for block in blocks]))
    grid.ends_mid_line = not data.endswith(b"\n")
    _refuse_swallowed_rows(grid, sep)
    return grid


def _plain_line_ends(data: bytes) -> bytes:
    sample = data[:FIRST_BLOCK_BYTES]
    if b"\r\r\n" in sample:
        return data.replace(b"\r\r\n", b"\n")
    return data if b"\n" in sample else data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _unwrapped(data: bytes) -> bytes:
    """Undo the quotes that a spreadsheet puts round each line when it opens CSV as one column."""
    first = _WRAPPED_LINE.match(data)
    if first is None or not re.search(rb'[,;]""', first[1]):
        return data
    lines = [_WRAPPED_LINE.fullmatch(line) or line for line in data.splitlines()]
    if any(b'"' in line for line in lines if isinstance(line, bytes)):
        return data
    return b"".join(
        (line if isinstance(line, bytes) else line[1].replace(b'""', b'"')) + b"\n"
        for line in lines
    )


def _with_row_names(data: bytes, sep: str) -> bytes:
    """R's write.table starts each row with its quoted number, for which the header has no cell."""
    if not _ROW_NAME.match(data):
        return data
    lines = data[:FIRST_BLOCK_BYTES].decode(errors="ignore").splitlines()[: _SNIFFED_LINES + 1]
    header, *rows = _records("\n".join(lines[:-1] if len(lines) > 9 else lines), sep)
    is_r = all(
        len(row) == len(header) + 1 and row[0].isdigit() and line.startswith('"')
        for row, line in zip(rows, lines[1:], strict=False)
    )
    # R leaves numbers bare. Where all cells are quoted, the last column may be the unnamed one.
    has_bare = re.search(rf"{re.escape(sep)}[-\dN]", re.sub(r'"[^"]*"', "", "".join(lines[1:])))
    is_unique = len({row[0] for row in rows if row}) == len(rows)
    return b'""' + sep.encode() + data if is_r and has_bare and is_unique else data


@contextmanager
def _long_cells() -> Iterator[None]:
    """Lift the csv module's limit on a cell, since the reader has its own."""
    previous = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(previous)


def _records(text: str, sep: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=sep, skipinitialspace=True)


def _guess_separator(data: bytes) -> str:
    lines = data[: 4 * FIRST_BLOCK_BYTES].decode(errors="ignore").split("\n")
    content = [line for line in lines if line.strip() and not line.startswith(("#", '"#'))]
    sample = "\n".join(islice(content or lines, _SNIFFED_LINES))
    scores = {sep: _separator_score(sample, sep) for sep in _SEPARATORS if sep in sample}
    best = max(scores, key=scores.__getitem__, default=None)
    if best is not None and scores[best] > (0, 0):
        return best
    spaced = _with_row_names(re.sub(r"(?m) +\r?$", "", sample).encode(), " ").decode()
    widths = {len(record) for record in _records(spaced, " ")}
    if len(widths) == 1 and min(widths) > 1:
        return " "
    return "\t" if "," in sample else ","  # one column, which decimal commas must not split


def _separator_score(sample: str, sep: str) -> tuple[int, int]:
    """How many lines split into a number or date and more, then how many are equally wide."""
    records = [record for record in _records(sample, sep) if len(record) > 1]
    numeric = [[bool(_NUMBER_OR_DATE.fullmatch(cell)) for cell in record] for record in records]
    has_words = any(re.search(r"[^\W\d]{2}", "".join(record)) for record in records)
    if not records or (sep == "," and not has_words and not sample.partition("\n")[0].count(",")):
        return 0, 0
    others = _SEPARATORS[: _SEPARATORS.index(sep)]
    # A line that starts 'A;1' was not meant to be cut at its commas.
    plausible = [not any(other in record[0] for other in others) for record in records]
    with_numbers = sum(any(row) and fits for row, fits in zip(numeric, plausible, strict=True))
    return with_numbers, Counter(map(len, records)).most_common(1)[0][1]


def _blocks(data: bytes, sep: str, options: Options, report: Report) -> Iterator[_Block]:
    start, size, height, width = 0, FIRST_BLOCK_BYTES, 0, 1
    dtypes: list[Any] = []
    while start < len(data):
        end = data.find(b"\n", start + size) + 1 or len(data)
        text = data[start:end]
        try:
            block = _regular_block(text, sep, dtypes, options) or _ragged_block(
                text, sep, options, report
            )
        except _OpenQuoteError as error:
            if end < len(data) and size <= BLOCK_BYTES + 4 * options.max_cell_length:
                size *= 2  # the block may only have been cut inside a cell of several lines
                continue
            raise report.error(
                f"the quote that opens in row {height + error.args[0] + 1} is never closed. "
                "The file is cut short or has a stray quote; export it again or mend that row."
            ) from None
        height, width = height + len(block.fields), max(width, len(block.columns))
        check_size(height, width, options, report)
        dtypes = _expected_dtypes(block)
        start, size = end, BLOCK_BYTES
        yield block


def _expected_dtypes(block: _Block) -> list[Any]:
    """The parser codes categories itself, but sorts them, which pays only if they are few."""
    usual = block.columns[: int(np.median(block.fields))]
    return ["category" if 30 * len(column.cells) < len(column) else object for column in usual]


def _regular_block(text: bytes, sep: str, dtypes: list[Any], options: Options) -> _Block | None:
    """The block, if no line has more fields than there are ``dtypes``."""
    width = len(dtypes)
    if width < 2 or sep == " " or not text.endswith(b"\n"):
        return None
    if len(text) * width > options.max_bytes / 8 < text.count(b"\n") * width:
        return None
    ruler = sep.encode() * (width - 1) + b"\n"  # the parser takes its width from line one
    try:
        frame = pd.read_csv(
            io.BytesIO(ruler + text),
            sep=sep,
            header=None,
            dtype=dict(enumerate(dtypes)),
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except pd.errors.ParserError:
        return None
    columns = [
        Column(values.array.codes[1:], values.array.categories.to_numpy(object))
        if values.dtype == "category"
        else _encode(values.to_numpy()[1:])
        for _, values in frame.items()
    ]
    return _Block(columns, np.full(len(frame) - 1, width, np.int32))


def _ragged_block(text: bytes, sep: str, options: Options, report: Report) -> _Block:
    ending = "" if text.endswith(b"\n") else "\n"
    *records, last = _records(text.decode() + ending + _END, sep)
    if last != [_END]:
        raise _OpenQuoteError(len(records))
    fields = np.fromiter(map(len, records), np.int32)
    check_size(len(fields), int(fields.max()), options, report)
    columns = [_encode(objects(cells)) for cells in zip_longest(*records, fillvalue="")]
    return _Block(columns, fields)


def _encode(values: NDArray[np.object_]) -> Column:
    """A block's share of a column. Its cells are put in order when the blocks are joined."""
    codes, cells = pd.factorize(values)
    return Column(narrow(codes, len(cells)), cells)


def _join(blocks: list[_Block]) -> list[Column]:
    columns = []
    for _ in range(max(len(block.columns) for block in blocks)):
        parts = [
            block.columns.pop(0) if block.columns else Column.constant("", len(block.fields))
            for block in blocks
        ]
        joined = Column.concat([Column.constant("", 0), *parts])
        columns.append(joined if are_clean(joined.cells.tolist()) else joined.rewrite(clean))
    return columns


def _refuse_swallowed_rows(grid: Grid, sep: str) -> None:
    """Two stray quotes make one cell of all the rows between them."""
    assert grid.fields is not None
    separators = max(int(np.median(grid.fields[grid.fill > 0].tolist()[:1000] or [0])) - 1, 1)

    def holds_rows(text: str) -> bool:
        if "\n" not in text or sep == " ":
            return False
        tight = re.sub(f"{re.escape(sep)} (?=[^\\W\\d])", "", text)  # prose has 'this, that'
        return tight.count(sep) >= separators * text.count("\n") and bool(re.search(r"\d", text))

    for column in grid.columns:
        if "\n" in "".join(column.cells) and (swallowing := column.each(holds_rows)).any():
            raise grid.report.error(
                f"a quote in row {int(np.argmax(swallowing)) + 1} turns the rows after it into "
                "one cell. Remove the stray quote."
            )
