"""Writing a file so that a failure leaves the old one intact."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path beside ``path`` that takes its place if the block succeeds."""
    named = Path(path).expanduser()
    if named.is_dir():
        raise IsADirectoryError(f"Cannot write {named}: it is a folder. Name a file.")
    if named.exists() and not named.is_file():
        yield named  # a pipe or a device must be written to, not replaced
        return
    target = named.resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(
            f"Cannot write {named}: the folder {target.parent} does not exist. Create it first."
        )
    scratch = target.with_name(f".{secrets.token_hex(8)}{target.suffix}")
    try:
        yield scratch
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)
