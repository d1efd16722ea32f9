import io
import textwrap
import warnings

import pytest

from pandas_censored.io.reader import LabWarning, read_lab


def _read(source, warns=(), **options):
    """Read text or bytes. Each warning must match one of ``warns``, in order."""
    if isinstance(source, str):
        source = textwrap.dedent(source).lstrip("\n").encode()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        frame = read_lab(io.BytesIO(source) if isinstance(source, bytes) else source, **options)
    messages = [str(warning.message) for warning in caught]
    expected = [warns] if isinstance(warns, str) else warns
    assert len(messages) == len(expected), messages
    assert all(part in message for part, message in zip(expected, messages, strict=True)), messages
    assert all(warning.category is LabWarning for warning in caught)
    assert frame.attrs["lab"]["warnings"] == messages
    return frame


def _texts(column):
    return [
        None if missing else str(cell) for cell, missing in zip(column, column.isna(), strict=True)
    ]


@pytest.fixture(scope="session")
def read():
    return _read


@pytest.fixture(scope="session")
def texts():
    return _texts


@pytest.fixture(scope="session")
def results():
    """The tidy results of a source, as text."""
    return lambda source, **options: _texts(_read(source, tidy=True, **options)["result"])
