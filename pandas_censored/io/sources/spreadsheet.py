"""From the sheets of a workbook to grids."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pandas_censored.io.grid import Column, Grid, check_size
from pandas_censored.io.options import Options
from pandas_censored.io.report import LabError, NoTableError, Report

_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"[^<>/]{0,200}>')
_SIGN_IN_FORMAT = re.compile(rb'<numFmt [^<>]{0,40}formatCode="(?:&quot;|\\)?&[lg]t;')


class Workbook:
    """An xlsx, xlsb, xls or ods file."""

    def __init__(self, data: bytes, options: Options, report: Report) -> None:
        import python_calamine

        self._options = options
        with _damage_named(report):
            if data.startswith(b"PK"):
                _check_xlsx(zipfile.ZipFile(io.BytesIO(data)), options, report)
            self._book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = self._book.sheets_metadata
        self.names = [s.name for s in sheets if s.typ == python_calamine.SheetTypeEnum.WorkSheet]
        shown = python_calamine.SheetVisibleEnum.Visible
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != shown}

    def grid(self, name: str, report: Report) -> Grid:
        with _damage_named(report):
            sheet = self._book.get_sheet_by_name(name)
            if sheet.end is None:
                raise report.error("the sheet is empty.", NoTableError)
            check_size(sheet.end[0] + 1, sheet.end[1] + 1, self._options, report)
            rows = sheet.to_python(skip_empty_area=False)
            _fill_merged_labels(rows, getattr(sheet, "merged_cell_ranges", None) or [])
        return Grid([Column.of(values) for values in zip(*rows, strict=True)], report)


@contextmanager
def _damage_named(report: Report) -> Iterator[None]:
    try:
        yield
    except (LabError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        raise report.error(
            f"the workbook cannot be opened ({error}). It is damaged, cut short or protected by "
            "a password; save it again without one."
        ) from None


def _check_xlsx(archive: zipfile.ZipFile, options: Options, report: Report) -> None:
    for name in archive.namelist():
        if name == "xl/styles.xml" and _SIGN_IN_FORMAT.search(archive.read(name)):
            report.warn(
                "the workbook has a number format that shows '<' or '>' before a plain number. "
                "Such cells are read as detects. Save the sheet as CSV, which writes the signs."
            )
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            check_size(*_extent(archive.read(name)), options, report)


def _extent(sheet_xml: bytes) -> tuple[int, int]:
    """Rows and columns up to the furthest filled cell, all of which the library allocates."""
    letters, last_row = {b"A"}, b"0"
    for cell in _FILLED_CELL.finditer(sheet_xml):
        letters.add(cell[1])
        last_row = cell[2]
    width = 0
    for letter in max(letters, key=lambda name: (len(name), name)):
        width = 26 * width + letter - ord("A") + 1
    return int(last_row), width


def _fill_merged_labels(rows: list[list[Any]], ranges: list[Any]) -> None:
    """A site or date merged down several rows belongs to each. A result is never repeated."""
    for (top, left), (bottom, right) in ranges:
        if left != right or top >= len(rows) or left >= len(rows[top]):
            continue
        label = rows[top][left]
        is_name = isinstance(label, str) and re.match(r"(?i)(?!n\.?d\b|bdl\b)[^\W\d]", label)
        if is_name or hasattr(label, "year"):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = label
