"""Refusals that say how to go on: each way to settle the matter, as arguments to add."""

from collections.abc import Mapping, Sequence
from typing import Any

from pandas_censored.io.options import Options, as_list
from pandas_censored.io.report import LabError, Report

_LONGEST = 1500


def refusal(
    report: Report,
    options: Options,
    problem: str,
    choices: Sequence[Mapping[str, Any]],
    kind: type[LabError] = LabError,
) -> LabError:
    complete = tuple(_with_given(options, choice) for choice in choices)
    calls = [as_call(options, choice) for choice in choices]
    advice = f"Pass {calls[0]}" if len(calls) == 1 else f"Pass one of: {'; '.join(calls)}"
    if len(advice) > _LONGEST:
        advice = "Save the plan, put a role in place of each '?', and pass it with layout="
    error = report.error(f"{problem}. {advice}.", kind)
    error.choices = complete
    return error


def as_call(options: Options, choice: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in _with_given(options, choice).items())


def _with_given(options: Options, choice: Mapping[str, Any]) -> dict[str, Any]:
    """A choice replaces an argument, so it carries what the user has already put in that one."""
    complete = dict(choice)
    for name in complete.keys() & {"roles", "codes"}:
        complete[name] = {**(getattr(options, name) or {}), **complete[name]}
    if "na_values" in complete:
        complete["na_values"] = as_list(options.na_values) + complete["na_values"]
    return complete
