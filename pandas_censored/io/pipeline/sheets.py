"""Reading one source: choosing among its sheets, and taking each through to a frame."""

import difflib
import re
from numbers import Integral
from typing import NamedTuple

import pandas as pd

from pandas_censored.io.grid import Grid
from pandas_censored.io.layouts.build import build_layout
from pandas_censored.io.layouts.layout import TIDY_NAMES, Layout
from pandas_censored.io.options import Options, Source, as_list
from pandas_censored.io.pipeline.pages import plan_pages
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.roles import FLAGS
from pandas_censored.io.report import LabError, NoTableError, Report, listing, quote
from pandas_censored.io.results.audit import audit
from pandas_censored.io.results.frames import Frames
from pandas_censored.io.sources.opening import Sheet, open_sheets
from pandas_censored.io.tables.table import Table

_QC_SHEET = re.compile(
    r"(?i)(?<![a-z])(qa|qc|qaqc|quality (assurance|control)|blanks?|spikes?|limits|legend)(?![a-z])"
)
_RESULT = re.compile(r"[<>] ?[\d.,]+|\d*[.,]\d+")
_MANY_NUMBERS = 20
_QC_COLUMN = re.compile(r"(?i)\b(blank|lcs|spike|recovery|rpd)\b")


class Reading(NamedTuple):
    frame: pd.DataFrame
    report: Report
    is_tidy: bool


class Found(NamedTuple):
    sheet: Sheet
    plans: list[Draft]  # one for each page of its table

    @property
    def plan(self) -> Draft:
        return self.plans[0]


def plan_source(source: Source, name: str, options: Options) -> list[Draft]:
    sheets = open_sheets(source, name, options)
    if options.sheet is None:
        return _best(sheets, name, options).plans
    found = (_find(_pick(sheets, name, one), options) for one in as_list(options.sheet))
    return [plan for one in found for plan in one.plans]


def _find(sheet: Sheet, options: Options) -> Found:
    return Found(sheet, plan_pages(sheet.grid(options), options))


def _pick(sheets: list[Sheet], source: str, wanted: str | int) -> Sheet:
    names = [sheet.name for sheet in sheets if sheet.name is not None]
    if isinstance(wanted, Integral) and 0 <= int(wanted) < len(sheets):
        return sheets[int(wanted)]
    if wanted in names:
        return sheets[names.index(str(wanted))]
    if not names:
        raise LabError(f"{source}: only a workbook or a zip has sheets. Leave sheet= out.")
    close = difflib.get_close_matches(str(wanted), names, n=1)
    raise LabError(
        f"{source}: there is no sheet {wanted!r}. "
        + (f"Did you mean {quote(close[0])}? " if close else "")
        + f"The sheets are {listing(map(quote, names), 30)}."
    )


def _best(sheets: list[Sheet], source: str, options: Options) -> Found:
    """The sheet that is most likely the results. The others are named, never merged in."""
    if len(sheets) == 1:
        return _find(sheets[0], options)
    found, failures, unread = [], {}, []
    for sheet in sheets:
        grid = None
        try:
            grid = sheet.grid(options)
            found.append(Found(sheet, plan_pages(grid, options)))
        except LabError as error:
            failures[str(sheet.name)] = error
            if isinstance(error, NoTableError) and grid is not None and _has_many_numbers(grid):
                unread.append(sheet)
    serious = [error for error in failures.values() if not isinstance(error, NoTableError)]
    best = max(found, key=_merit, default=None)
    if best is None or (serious and not _has_censoring(best)):
        first = [*serious, *failures.values(), NoTableError(f"{source}: there is nothing in it.")][
            0
        ]
        raise first
    report = best.plan.table.report
    report.facts["other_sheets"] = [str(s.name) for s in sheets if s is not best.sheet]
    rivals = [quote(one.name) for one in (*(f.sheet for f in found if f is not best), *unread)]
    if rivals:
        report.warn(
            f"other sheets that may hold results were not read: {listing(rivals)}. "
            "Pass sheet= with one name or several."
        )
    for failure in serious:
        report.warn(f"another sheet could not be read. {failure}")
    return best


def _has_many_numbers(grid: Grid) -> bool:
    texts = (text for column in grid.columns for text in column.texts[:_MANY_NUMBERS])
    return sum(bool(_RESULT.fullmatch(text)) for text in texts) >= _MANY_NUMBERS


def _has_censoring(found: Found) -> bool:
    plan = found.plan
    open_columns = [index for question in plan.questions for index in question.columns]
    columns = plan.having("value") + open_columns
    return bool(plan.having(*FLAGS)) or any(map(plan.table.has_censored, columns))


def _merit(found: Found) -> tuple[bool, bool, bool, int]:
    table, results = found.plan.table, found.plan.having("value")
    is_qc = bool(_QC_SHEET.search(found.sheet.name or ""))
    is_qc |= 2 * sum(bool(_QC_COLUMN.search(table.names[i])) for i in results) > len(results)
    size = sum(len(plan.table) * max(len(plan.having("value")), 1) for plan in found.plans)
    return not found.sheet.hidden, _has_censoring(found) and not is_qc, not is_qc, size


def read_planned(plan: Draft) -> Reading:
    """Carry out a plan and audit the results. A question from either step refuses the table."""
    if plan.questions:
        raise plan.refusal(plan.questions[0])
    table, layout = plan.table, build_layout(plan)
    _record(table, layout)
    frames = Frames(table, layout)
    if not table.is_own_output:
        plan.questions += audit(plan, layout, frames.results)
    if plan.questions:
        raise plan.refusal(plan.questions[0])
    is_tidy = table.options.tidy or layout.kind == "long"
    return Reading(frames.tidy() if is_tidy else frames.in_own_shape(), table.report, is_tidy)


def _record(table: Table, layout: Layout) -> None:
    facts, measures = table.report.facts, layout.measures
    facts.setdefault("format", layout.format.name if layout.format else None)
    facts["layout"] = layout.kind
    columns = {
        "value": [table.names[measure.index] for measure in measures],
        "flag": list(dict.fromkeys(flag.name for m in measures for flag in m.flags)),
        "limit": list(dict.fromkeys(limit.name for m in measures for limit in m.limits)),
    }
    for role, index in layout.roles.items():
        name = "sampled_at" if role == "time" else TIDY_NAMES.get(role, role)
        columns.setdefault(name, []).append(table.names[index])
    facts["columns"] = {role: names for role, names in columns.items() if names}
