"""Writing results: to stdout, or to a file that is replaced only once the new one is whole."""

import argparse
import io
import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import pandas as pd

from pandas_censored._atomic import replacing
from pandas_censored.column import CensoredDtype

_FORMAT_OF_SUFFIX = {
    ".csv": "csv",
    ".json": "json",
    ".txt": "table",
    ".parquet": "parquet",
    ".pq": "parquet",
}
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")


def add_arguments(parser: argparse.ArgumentParser, formats: Sequence[str]) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("-o", "--output", metavar="PATH", help="write here, not to stdout")
    group.add_argument(
        "--format", choices=formats, help=f"default: by the ending of PATH, or else {formats[0]}"
    )


def choose_format(args: argparse.Namespace, formats: Sequence[str]) -> str:
    """The format to write. It is called first, so that a mistake costs no reading."""
    if args.output == "-":
        args.output = None
    if args.output is None:
        return str(args.format or formats[0])
    check_target(args.output, args.files)
    suffix = Path(args.output).suffix.lower()
    chosen = args.format or (_FORMAT_OF_SUFFIX.get(suffix) if suffix else formats[0])
    if chosen not in formats:
        raise ValueError(
            f"cannot write {suffix!r} files. Choose another name, or pass --format with one of "
            f"{', '.join(formats)}."
        )
    return str(chosen)


def check_target(path: str, sources: Sequence[str]) -> None:
    target = Path(path).expanduser()
    files = [Path(source).expanduser() for source in sources]
    if target.is_file() and any(file.exists() and target.samefile(file) for file in files):
        raise ValueError(f"{path} is one of the files to read. Write to another name.")


@contextmanager
def destination(path: str | None, format: str) -> Iterator[TextIO]:
    if path is not None:
        with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as stream:
            yield stream
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        if format == "table":
            sys.stdout.reconfigure(errors="backslashreplace")
        else:
            sys.stdout.reconfigure(encoding="utf-8", newline="")
    yield sys.stdout


def write_csv(frame: pd.DataFrame, stream: TextIO) -> None:
    """CSV in which no label becomes a formula when a spreadsheet opens it."""
    safe = pd.DataFrame(
        {
            i: _as_text(values) if _is_text(values) else values
            for i, (_, values) in enumerate(frame.items())
        }
    )
    header = [_inert(str(name)) for name in frame.columns]
    safe.to_csv(stream, index=False, header=header, lineterminator="\n")


def _is_text(values: pd.Series) -> bool:
    return values.dtype.kind in "OU" and not isinstance(values.dtype, CensoredDtype)


def _as_text(values: pd.Series) -> pd.Series:
    codes, distinct = pd.factorize(values)
    texts = np.array([*(_inert(str(text)) for text in distinct), ""], dtype=object)
    return pd.Series(texts[codes], index=values.index, dtype=object)


def _inert(text: str) -> str:
    # Python before 3.13 does not quote a bare carriage return, which would start a new row.
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows as JSON has them: null stands for a missing value and for an open end."""
    absent = frame.isna()
    floats = frame.select_dtypes("float")
    absent[floats.columns] = ~np.isfinite(floats)
    return list(frame.astype(object).mask(absent, None).to_dict("records"))


def write_json(data: Any, stream: TextIO) -> None:
    json.dump(data, stream, indent=2, allow_nan=False, default=_json_text)
    stream.write("\n")


def _json_text(value: Any) -> str:
    return str(value.isoformat() if hasattr(value, "isoformat") else value)
