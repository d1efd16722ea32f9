"""From a path, an open file or a frame to the grids in it."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from pandas_censored._optional import require
from pandas_censored.io.grid import Column, Grid, as_cell, check_cell_lengths, check_size, objects
from pandas_censored.io.options import Options, Source
from pandas_censored.io.report import LabError, Report
from pandas_censored.io.sources.delimited import read_delimited
from pandas_censored.io.sources.spreadsheet import Workbook

_GZIP, _ZIP, _XLS = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PARQUET = b"PAR1"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_CHUNK_BYTES = 1 << 24


@dataclass
class Sheet:
    """One grid of a source, not yet read: a text file, a worksheet, or a member of a zip."""

    name: str | None
    load: Callable[[Report], Grid]
    report: Report
    hidden: bool = False

    def grid(self, options: Options) -> Grid:
        named = {} if self.name is None else {"sheet": self.name}
        grid = self.load(self.report.copy(**named))
        check_cell_lengths(grid, options)
        return grid


def source_name(source: Source) -> str:
    if isinstance(source, pd.DataFrame):
        return "DataFrame"
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else "open file"


def open_sheets(source: Source, name: str, options: Options) -> list[Sheet]:
    report = Report(name)
    if isinstance(source, pd.DataFrame):
        return [Sheet(None, partial(_frame_grid, source, options), report)]
    if isinstance(source, str | os.PathLike):
        return _sheets(_read_path(source, options, report), options, report)
    if not hasattr(source, "read"):
        raise TypeError(
            f"Cannot read a {type(source).__name__}. Pass a path, an open file, a DataFrame or "
            "a list of them; wrap bytes in io.BytesIO."
        )
    return _sheets(_read_limited(source, options, report), options, report)


def _read_path(path: str | os.PathLike[str], options: Options, report: Report) -> bytes:
    if isinstance(path, str) and ("://" in path or "\n" in path):
        raise ValueError(
            "read_lab takes the path of a local file. Download a URL first, and wrap text in "
            "io.StringIO."
        )
    file = Path(path).expanduser()
    if file.is_dir():
        raise IsADirectoryError(f"{file} is a folder. Name a file, or a list of files.")
    with file.open("rb") as stream:
        if not file.is_file():  # a pipe has no size
            return _read_limited(stream, options, report)
        _check_bytes(file.stat().st_size, options, report)
        return stream.read()


def _read_limited(stream: Any, options: Options, report: Report) -> bytes:
    buffer = io.BytesIO()
    try:
        while chunk := stream.read(min(_CHUNK_BYTES, options.max_bytes + 1)):
            if isinstance(chunk, str):
                chunk = chunk.encode(options.encoding or "utf-8", "surrogateescape")
            buffer.write(chunk)
            _check_bytes(buffer.tell(), options, report)
    except UnicodeError as error:
        raise report.error(
            f"the file was opened as text in the wrong encoding ({error}). Open it with 'rb'."
        ) from None
    return buffer.getvalue()


def _check_bytes(size: int, options: Options, report: Report) -> None:
    if size > options.max_bytes:
        raise report.error(
            f"the content is larger than the limit of {options.max_bytes:,} bytes. "
            "If that is right, raise max_bytes=."
        )


def _sheets(data: bytes, options: Options, report: Report, in_zip: bool = False) -> list[Sheet]:
    try:
        if data.startswith(_GZIP):
            data = _gunzip(data, options, report)
        if data.startswith(_ZIP):
            archive = zipfile.ZipFile(io.BytesIO(data))
            # The zipfile module never yields more than a member's declared size.
            _check_bytes(sum(member.file_size for member in archive.infolist()), options, report)
            if _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
                return [] if in_zip else _zip_sheets(archive, options, report)
    except (zipfile.BadZipFile, EOFError, OSError, zlib.error, RuntimeError) as error:
        raise report.error(
            f"the file cannot be unpacked ({error}). It is cut short, damaged or protected by "
            "a password; get a new copy."
        ) from None
    if data.startswith((_ZIP, _XLS)):
        book = Workbook(data, options, report)
        return [
            Sheet(name, partial(book.grid, name), report, name in book.hidden)
            for name in book.names
        ]
    if data.startswith(_PARQUET) and data.endswith(_PARQUET):
        return [Sheet(None, partial(_parquet_grid, data, options), report)]
    unread = [data]  # handed over on use, so that the bytes are freed once they are a grid
    return [Sheet(None, lambda named: read_delimited(unread.pop(), options, named), report)]


def _gunzip(data: bytes, options: Options, report: Report) -> bytes:
    declared = int.from_bytes(data[-4:], "little")
    if declared > options.max_bytes and declared < 1100 * len(data):
        # Count before keeping anything: in a file that is cut short this field is noise.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            _check_bytes(stream.seek(options.max_bytes + 1), options, report)
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        return _read_limited(stream, options, report)


def _zip_sheets(archive: zipfile.ZipFile, options: Options, report: Report) -> list[Sheet]:
    sheets = []
    for member in archive.infolist():
        if member.is_dir() or PurePosixPath(member.filename).name.startswith("."):
            continue
        for sheet in _sheets(archive.read(member), options, report.copy(), in_zip=True):
            sheet.name = "/".join(filter(None, [member.filename, sheet.name]))
            sheets.append(sheet)
    return sheets


def _parquet_grid(data: bytes, options: Options, report: Report) -> Grid:
    parquet = require("pyarrow.parquet", extra="arrow", purpose="Reading Parquet")
    try:
        described = parquet.read_metadata(io.BytesIO(data))
        check_size(described.num_rows, described.num_columns, options, report)
        groups = map(described.row_group, range(described.num_row_groups))
        _check_bytes(sum(group.total_byte_size for group in groups), options, report)
        frame = pd.read_parquet(io.BytesIO(data))
    except LabError:
        raise
    except (OSError, ValueError) as error:
        raise report.error(f"the Parquet file cannot be read ({error}).") from None
    return _frame_grid(frame, options, report)


def _frame_grid(frame: pd.DataFrame, options: Options, report: Report) -> Grid:
    """A frame as the grid it would be on disk, its column labels in the first rows."""
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        repeated = all(name in frame.columns for name in frame.index.names)
        frame = frame.reset_index(drop=repeated, allow_duplicates=True)
    check_size(0, frame.shape[1], options, report)
    columns = []
    for label, values in frame.items():
        labels = Column.of(label if frame.columns.nlevels > 1 else [label])
        columns.append(Column.concat([labels, frame_column(values)]))
    return Grid(columns, report, frame=frame)


def frame_column(values: pd.Series) -> Column:
    if values.dtype == object and pd.api.types.infer_dtype(values) != "string":
        return Column.of(values)  # mixed cells may be unhashable, and True would equal 1
    codes, distinct = pd.factorize(values)
    cells = objects(map(as_cell, distinct.array))
    return Column.merged(codes, np.append(cells, ""))  # the code of a missing value is -1
