"""Timing and memory measurement shared by the benchmarks."""

import re
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

Work = Callable[[], object]
Row = tuple[str, float, float | None]  # what was measured, the figure, its target


def seconds(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_seconds(work: Work, repeats: int = 7) -> float:
    return min(seconds(work) for _ in range(repeats))


def ratio(work: Work, baseline: Work, repeats: int = 7) -> float:
    """Best time of ``work`` over best time of ``baseline``, taking turns so both see one load."""
    rounds = [(seconds(work), seconds(baseline)) for _ in range(repeats)]
    return min(ours for ours, _ in rounds) / min(theirs for _, theirs in rounds)


def peak_bytes(work: Work) -> int:
    """The most memory that Python and NumPy hold for ``work`` at one time."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def process_peak_bytes() -> int:
    """This process's peak memory, on Linux. ``ru_maxrss`` would include its parent's."""
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])
