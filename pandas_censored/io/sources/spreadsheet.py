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
from pandas_censored.io.sources.xlsx import Package, warn_of_signed_formats

_XLS_SIGNED_FORMAT = re.compile(
    rb'\x1e\x04.\x00..[^\x00]\x00[\x00\x01](?:["\\]\x00?)?[<>]', re.DOTALL
)
_ODS_SIGNED_FORMAT = re.compile(rb"<number:text>(?:&[lg]t;|>)")


class Workbook:
    """An xlsx, xlsb, xls or ods file."""

    def __init__(self, data: bytes, options: Options, report: Report) -> None:
        import python_calamine

        self._options = options
        with _damage_named(report):
            self._package = _checked_package(data, options, report)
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
            if self._package is not None:
                self._package.restore(name, rows, report)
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


def _checked_package(data: bytes, options: Options, report: Report) -> Package | None:
    """The parts of an xlsx file. Other workbooks are only searched for formats with signs."""
    if not data.startswith(b"PK"):
        if _XLS_SIGNED_FORMAT.search(data):
            warn_of_signed_formats(report)
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = archive.namelist()
    if "xl/workbook.xml" not in parts:
        styled = {"content.xml", "styles.xml"}.intersection(parts)
        if any(_ODS_SIGNED_FORMAT.search(archive.read(part)) for part in styled):
            warn_of_signed_formats(report)
        return None
    package = Package(archive)
    for height, width in package.extents():
        check_size(height, width, options, report)
    return package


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
