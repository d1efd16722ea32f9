"""What an xlsx sheet shows that its stored values lack: signs from number formats, and errors."""

import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from pandas_censored.io.report import Report, count_of

_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"[^<>/]{0,200}>')
_CELL = re.compile(rb"<(?:\w{1,9}:)?c ([^<>/]{1,200})>")
_ERROR_TEXT = re.compile(rb">(#[^<]{1,20})<")
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_ATTRIBUTE = re.compile(rb'(\w+)="([^"]*)"')
_PLACE = re.compile(rb"([A-Z]{1,3})(\d{1,7})")
_DIGITS = r"(?:[#0?,.]+(?:E[+-]0+)?|General)"
_SIGNED_FORMAT = re.compile(rf"(?:([<>≤≥])=? ?{_DIGITS}|{_DIGITS} ?(U)J?) *")
_DECORATION = re.compile(r'_.|["\\]')


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def extents(self) -> Iterator[tuple[int, int]]:
        """Each sheet's rows and columns up to its furthest cell, all of which get allocated."""
        for name in self._archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                letters, last_row = {b"A"}, b"0"
                for cell in _FILLED_CELL.finditer(self._archive.read(name)):
                    letters.add(cell[1])
                    last_row = cell[2]
                yield int(last_row), max(map(_column_number, letters))

    def restore(self, sheet: str, rows: list[list[Any]], report: Report) -> None:
        """Put signs and errors such as ``#VALUE!`` into ``rows``, which have neither."""
        xml = self._sheet_xml(sheet)
        if count := len(_UNCALCULATED.findall(re.sub(rb' t="str"[^<>]*><f[^<]*</f>', b"", xml))):
            report.warn(
                f"{count_of(count, 'formula')} without a stored value read as empty. Open the "
                "workbook in a spreadsheet program and save it."
            )
        signs = self._signs_by_style(report)
        if not signs and b' t="e"' not in xml:
            return
        for cell in _CELL.finditer(xml):
            attributes = dict(_ATTRIBUTE.findall(cell[1]))
            sign = signs.get(attributes.get(b"s", b""))
            is_error = attributes.get(b"t") == b"e"
            place = _PLACE.fullmatch(attributes.get(b"r", b"")) if sign or is_error else None
            if place is None:
                continue
            row, column = int(place[2]) - 1, _column_number(place[1]) - 1
            if row >= len(rows) or column >= len(rows[row]):
                continue
            if is_error:
                text = _ERROR_TEXT.search(xml, cell.end(), cell.end() + 10_000)
                rows[row][column] = text[1].decode() if text else "#ERROR"
            elif sign and type(rows[row][column]) in (int, float):
                rows[row][column] = _with_sign(sign, rows[row][column])

    def _parsed(self, name: str) -> ElementTree.Element:
        if name not in self._archive.namelist():
            return ElementTree.Element("absent")
        return ElementTree.fromstring(self._archive.read(name))

    def _sheet_xml(self, sheet: str) -> bytes:
        links = self._parsed("xl/_rels/workbook.xml.rels")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        for entry in self._parsed("xl/workbook.xml").iterfind(".//{*}sheet"):
            for attribute, link in entry.items():
                if entry.get("name") == sheet and attribute.endswith("}id"):
                    return self._archive.read("xl/" + targets[link].lstrip("/").removeprefix("xl/"))
        return b""

    def _signs_by_style(self, report: Report) -> dict[bytes, str]:
        styles = self._parsed("xl/styles.xml")
        codes = {
            entry.get("numFmtId"): _DECORATION.sub("", entry.get("formatCode", "")[:255])
            for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        signs = {}
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            code = codes.get(style.get("numFmtId"), "")
            if found := _SIGNED_FORMAT.fullmatch(code):
                signs[b"%d" % index] = ">" if found[1] in (">", "≥") else "<"
            elif re.search(r"[<>≤≥]|\bND\b", re.sub(r"\[[^\[\]]*\]", "", code)):
                warn_of_signed_formats(report)
        return signs


def warn_of_signed_formats(report: Report) -> None:
    report.warn(
        "the workbook has a number format that shows plain numbers with '<' or '>'. Such cells "
        "are read as detects. Save the sheet as CSV, which writes the signs."
    )


def _with_sign(sign: str, number: float) -> str:
    """1.125 gets a fourth decimal, so that its point cannot be taken for a thousands mark."""
    text = repr(float(number))
    return sign + (text + "0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", text) else text)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number
