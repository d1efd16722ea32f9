"""From bytes in any common encoding to UTF-8, judged on the whole file."""

import codecs
import re

from pandas_censored.io.report import NoTableError, Report, listing, quote

_MARKS = (  # UTF-32 comes first because its mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 1 << 16
_CHUNK_BYTES = 1 << 20
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_NON_LATIN_WORD = re.compile(rb"[\x80-\xff]{4}")
_DOS_UNIT = re.compile(rb"(?<![A-Za-z])(\xe6(g|S|mol)/|\xf8C\b)")
_UNIT_SIGNS = set("µ°²³±\xa0")  # the same byte in the Windows and ISO code pages
_LATIN_CODE_PAGES = ("cp1252", "cp1250", "cp850", "mac_roman")
_OTHER_CODE_PAGES = "cp1251 cp1253 cp1255 cp1256 cp866 koi8_r cp932 gb18030 cp949 cp950".split()  # noqa: SIM905
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}


def to_utf8(data: bytes, encoding: str | None, report: Report) -> bytes:
    """The text of ``data`` as UTF-8 without a byte-order mark."""
    encoding = encoding or _unicode_encoding(data)
    if encoding is not None:
        data = _transcode(data, encoding, report)
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.endswith((b"\x1a", b"\x00")):  # an end-of-file mark or padding
        data = data.rstrip(b"\x1a\x00")
    _refuse_binary(data, report)
    if encoding is None:
        encoding, data = ("utf-8", data) if _is_utf8(data) else _from_legacy(data, report)
    report.facts["encoding"] = encoding
    return data


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _transcode(data: bytes, encoding: str, report: Report) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise report.error(
            f"line {line} is not valid {encoding} text. The file is cut short, or it needs "
            "another encoding=."
        ) from None


def _refuse_binary(data: bytes, report: Report) -> None:
    sample = data[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(sample)) > max(len(sample) / 50, 2) or sample.startswith(b"%PDF"):
        raise report.error(
            "this is not text or a spreadsheet. Export it as CSV, xlsx, xls or ods.", NoTableError
        )
    if b"\x00" in data:
        line = data.count(b"\n", 0, data.index(b"\x00")) + 1
        raise report.error(
            f"line {line} holds a zero byte, so the file is binary or damaged. Export it again."
        )


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _CHUNK_BYTES):
            decoder.decode(data[start : start + _CHUNK_BYTES])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _from_legacy(data: bytes, report: Report) -> tuple[str, bytes]:
    sample = _odd_lines(data)
    if _is_partly_utf8(sample):  # files joined end to end
        encoding = "utf-8 and cp1252"
        text = data.decode(errors="surrogateescape").translate(_STRAY_BYTES)
        shown = sample.decode(errors="surrogateescape").translate(_STRAY_BYTES)
    else:
        encoding = _code_page(sample)
        text, shown = data.decode(encoding, "replace"), sample.decode(encoding, "replace")
    words = dict.fromkeys(re.split(r"[,;|\"\t\r\n ]+", shown))
    doubtful = [word for word in words if any(c > "\x7f" and c not in _UNIT_SIGNS for c in word)]
    if doubtful:
        report.warn(
            f"the file is not UTF-8 and was read as {encoding}. If "
            f"{listing(map(quote, doubtful), 3)} should be spelled otherwise, pass encoding=."
        )
    return encoding, text.encode()


def _odd_lines(data: bytes) -> bytes:
    """The first distinct lines that are not ASCII, wherever they are."""
    lines: dict[bytes, None] = {}
    position = 0
    for _ in range(2000):
        found = _HIGH_BYTE.search(data, position)
        if found is None:
            break
        start = max(position, found.start() - 200)
        start = max(start, data.rfind(b"\n", start, found.start()) + 1)
        line = data[start : found.end() + 1000].partition(b"\n")[0]
        lines[line] = None
        position = start + len(line)
    return b"\n".join(lines)


def _is_partly_utf8(sample: bytes) -> bool:
    valid = sample.decode(errors="ignore")
    return not _NON_LATIN_WORD.search(sample) and re.search("[\xa0-\xff]", valid) is not None


def _code_page(sample: bytes) -> str:
    if _DOS_UNIT.search(sample):
        return "cp850"
    if _NON_LATIN_WORD.search(sample):
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_OTHER_CODE_PAGES).best()
        if best is not None:
            return best.encoding
    # A few accents are too little for statistics, so the commonest page that makes words wins.
    return min(_LATIN_CODE_PAGES, key=lambda page: _oddities(sample.decode(page, "replace")))


def _oddities(text: str) -> int:
    """How often a symbol or a capital stands where a word's letter should be."""
    inside_words = re.findall(r"(?<=[a-z])[^\x00-\x7f](?=[a-z])", text)
    odd = sum(not (letter.islower() or letter in "’–\xa0") for letter in inside_words)
    return odd + text.count("\ufffd")
