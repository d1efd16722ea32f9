"""What importing the package adds to importing the libraries that it needs."""

import os
import subprocess
import sys

from benchmarks.timing import Row

_PROGRAM = """
import time
start = time.perf_counter()
import {}
between = time.perf_counter()
import pandas_censored
print(between - start, time.perf_counter() - between)
"""
_BASES = {
    "required dependencies": "pandas, scipy, xarray, tqdm, charset_normalizer, python_calamine",
    "pandas alone": "pandas",
}


def measure() -> list[Row]:
    return [
        (f"import time added / {name}", _added(modules), 0.3 if "xarray" in modules else None)
        for name, modules in _BASES.items()
    ]


def _added(modules: str) -> float:
    command = [sys.executable, "-c", _PROGRAM.format(modules)]
    # An installed package has its bytecode, which a checkout gets on the first run.
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    runs = [map(float, subprocess.check_output(command, env=env).split()) for _ in range(7)]
    theirs, ours = map(min, zip(*runs, strict=True))
    return ours / theirs
