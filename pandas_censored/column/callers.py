"""Recognising the few pandas and NumPy functions that offer an extension array no hook.

``clip`` reads "cannot tell" as "out of range" and would turn ``<1`` into the threshold;
``to_numeric`` would blank every value; ``rolling`` and NumPy's sorts would fail without naming a
remedy. Looking up the stack from inside the array mends these, and leaves pandas as it is for
every other column.
"""

import sys
import warnings
from collections.abc import Iterator
from types import FrameType

_LIBRARIES = ("pandas", "numpy", "pandas_censored")


def _library_frames() -> Iterator[tuple[str, FrameType]]:
    """Module names and frames from our caller up to, but without, the user's own code."""
    frame: FrameType | None = sys._getframe(1)
    while frame is not None:
        module = frame.f_globals.get("__name__") or ""
        if module.partition(".")[0] not in _LIBRARIES:
            return
        yield module, frame
        frame = frame.f_back


def calling_frame(package: str, *functions: str) -> FrameType | None:
    """The running call of one of ``functions`` (or of any function) in ``package``, if any."""
    for module, frame in _library_frames():
        if f"{module}.".startswith(f"{package}.") and (
            not functions or frame.f_code.co_name in functions
        ):
            return frame
    return None


def warn_user(message: str, category: type[Warning]) -> None:
    """Warn with the line of the user's own code, however deep in pandas we are."""
    warnings.warn(message, category, stacklevel=1 + len(list(_library_frames())))
