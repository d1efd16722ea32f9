"""A progress bar that costs nothing until work has lasted a while."""

import sys
import time
from typing import Any, Self

_PATIENCE = 2.0  # seconds


class Progress:
    """Call it with each further share of the work that is done.

    ``show=None`` draws a bar after a couple of seconds, on a terminal or in a notebook only.
    True draws one at once, anywhere, and False never.
    """

    def __init__(self, description: str, show: bool | None, parts: int = 1) -> None:
        if show not in (None, True, False):
            raise ValueError(f"progress must be True, False or None, not {show!r}.")
        self._description, self._show, self._parts = description, show, parts
        self._start = time.monotonic()
        self._done = 0.0
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def __call__(self, share: float) -> None:
        step = min(share / self._parts, 1 - self._done)
        self._done += step
        if self._bar is not None:
            self._bar.update(step)
        elif self._is_due():
            from tqdm.auto import tqdm

            layout = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left"
            self._bar = tqdm(
                desc=self._description, total=1, initial=self._done, leave=False, bar_format=layout
            )

    def _is_due(self) -> bool:
        if self._show is not None:
            return self._show
        overdue = time.monotonic() - self._start > _PATIENCE
        return overdue and self._done < 0.999 and _someone_is_watching()


def _someone_is_watching() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (sys.stderr is not None and sys.stderr.isatty())
