"""The rules of docs/architecture.md that a program can check."""

import ast
import sys
from pathlib import Path

import pandas_censored as pdc

PACKAGE = Path(pdc.__file__).parent


def imported_by(folder):
    for path in (PACKAGE / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module


def test_the_engine_uses_numpy_and_scipy_only():
    outside = {
        name for name in imported_by("stats") if not name.startswith("pandas_censored.stats")
    }
    assert {name.split(".")[0] for name in outside} - sys.stdlib_module_names == {"numpy", "scipy"}


def test_the_api_page_lists_every_public_name():
    page = (Path(__file__).parents[1] / "docs" / "api.md").read_text("utf-8")
    methods = [name for name in dir(pdc.datasets.lead().censored) if not name.startswith("_")]
    assert [name for name in [*pdc.__all__, *methods] if f"`{name}" not in page] == []
