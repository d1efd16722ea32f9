"""``pandas-censored inspect``."""

import argparse
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pandas_censored.cli import output, reading, selection
from pandas_censored.cli.messages import printable, say, with_flags
from pandas_censored.cli.text_table import aligned
from pandas_censored.io.options import Options
from pandas_censored.io.pipeline import finish, plan_all, try_reading
from pandas_censored.io.plan.saved import LabPlan
from pandas_censored.io.report import LabError, listing

PURPOSE = "show the role of each column, the results by kind, and all that was not understood"

_FORMATS = ("table", "csv", "json")
_LIMITS_SHOWN = 6
_NAMES_SHOWN = 50
_SHOWN_APART = ("source", "columns", "skipped", "warnings", "details", "raw_column", "mixed")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    output.add_arguments(parser, _FORMATS)
    parser.add_argument(
        "--save-layout",
        metavar="PATH",
        help="save the plan as TOML, to correct and pass as --layout",
    )
    reading.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    format = output.choose_format(args, _FORMATS)
    source, options = reading.sources(args), Options(**reading.options(args, errors="coerce"))
    plans, readings = [], []
    for plan, outcome in map(try_reading, plan_all(source, options)):
        plans.append(plan)
        if isinstance(outcome, LabError):
            _save([plan], args)
            if format == "table" and args.output is None:
                print(_text(list(_plan_lines(plan))), end="", flush=True)
            raise outcome
        readings.append(outcome)
    _save(plans, args)
    frame = finish(readings, source, options)
    lab = frame.attrs.pop("lab")
    counts = _counts(frame)
    with output.destination(args.output, format) as stream:
        if format == "json":
            for record, plan in zip(lab.get("sources", [lab]), plans, strict=True):
                record["plan"] = [column._asdict() for column in plan.columns]
            output.write_json({**lab, "results": output.records(counts)}, stream)
        elif format == "csv":
            for message in lab["warnings"]:
                say("warning", message)
            output.write_csv(counts.assign(limits=counts["limits"].map(" ".join)), stream)
        else:
            stream.write(_for_reading(lab, plans, counts))


def _save(plans: list[LabPlan], args: argparse.Namespace) -> None:
    if args.save_layout is None:
        return
    if any(plan.roles != plans[0].roles for plan in plans):
        raise ValueError("the files have different columns. Save the plan of one at a time.")
    if any(plan.options.get("last_row") != plans[0].options.get("last_row") for plan in plans):
        raise ValueError("a plan describes one page. Pick it with --header and --last-row.")
    output.check_target(args.save_layout, args.files)
    plans[0].save(args.save_layout)
    say("note", f"wrote the plan to {args.save_layout}.")


def _plan_lines(plan: LabPlan) -> Iterator[str]:
    return (f"  {line}" for line in repr(LabPlan(plan.columns)).splitlines())


def _counts(frame: pd.DataFrame) -> pd.DataFrame:
    """For each analyte, fraction and unit: the results of each kind, and the limits."""
    result = frame["result"].censored
    kinds = pd.DataFrame(
        {
            "rows": 1,
            "detected": result.is_detected,
            "below": result.is_left,
            "above": result.is_right,
            "between": result.is_interval,
            "missing": frame["result"].isna(),
            "no_limit": (result.is_left | result.is_right) & result.value.isna(),
            "qc": frame["is_qc"],
        }
    )
    keys = selection.quantity_columns(frame)
    by = [frame[key] for key in keys] or np.zeros(len(frame), int)
    grouped = kinds.groupby(by, dropna=False)
    counts = grouped.sum()
    known = result.is_censored & ~kinds["no_limit"]
    limits = (
        pd.DataFrame(
            {
                "group": grouped.ngroup(),
                "lower": result.lower,
                "upper": result.upper,
                "text": frame["result"],
            }
        )[known]
        .drop_duplicates(["group", "lower", "upper"])
        .sort_values(["lower", "upper"])
    )
    texts = limits["text"].astype(str).groupby(limits["group"]).agg(list)
    counts["limits"] = [texts.get(group, []) for group in range(len(counts))]
    return counts.reset_index(drop=not keys)


def _for_reading(lab: dict[str, Any], plans: list[LabPlan], counts: pd.DataFrame) -> str:
    lines = []
    for source, plan in zip(lab.get("sources", [lab]), plans, strict=True):
        lines += [*_guesses(source), "", *_plan_lines(plan), ""]
    shown = counts.assign(limits=[listing(limits, _LIMITS_SHOWN) for limits in counts["limits"]])
    totals = counts.select_dtypes("number").sum()
    notes = ["", "In all: " + ", ".join(f"{kind} {n:,}" for kind, n in totals.items()), ""]
    notes.append("To check:" if lab["warnings"] else "No warnings.")
    notes += [f"- {with_flags(message)}" for message in lab.get("details", lab["warnings"])]
    return _text(lines) + aligned(shown) + _text(notes)


def _text(lines: list[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in lines)


def _guesses(source: dict[str, Any]) -> Iterator[str]:
    yield source["source"]
    facts = [(name, fact) for name, fact in source.items() if name not in _SHOWN_APART]
    facts += [("skipped", _skip(**skip)) for skip in source["skipped"]]
    for name, fact in facts:
        if fact is not None:
            yield f"  {name.replace('_', ' '):<16} {_fact(fact)}"


def _skip(reason: str, count: int, rows: str) -> str:
    return f"row{'s' * (count > 1)} {rows}: {reason}"


def _fact(fact: Any) -> str:
    if isinstance(fact, list):
        return listing(fact, _NAMES_SHOWN)
    return repr(fact) if isinstance(fact, str) and not any(map(str.isalnum, fact)) else str(fact)
