"""K, L and G mark a limit at some labs and not at others. Their numbers show whether they do."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pandas_censored.io.layouts import flags
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.infer.blocks import ENOUGH_MARKS
from pandas_censored.io.plan.infer.contents import plain_numbers, share_lower
from pandas_censored.io.plan.roles import LIMITS
from pandas_censored.io.report import Level

_SIDES = {"K": "<", "L": "<>", "G": ">"}  # as STORET and Canadian agencies define them


def settle_letters(draft: Draft) -> None:
    table = draft.table
    given = {str(code).upper() for code in table.options.codes or ()}
    for code in _SIDES.keys() - given if draft.named is None else ():
        rows = _rows(draft, code)
        sides = [side for side in _SIDES[code] if _are_limits(rows, side)]
        if len(sides) == 1:
            codes = {code: sides[0], **(table.options.codes or {})}
            table.options = replace(table.options, codes=codes)
            table.report.warn(
                f"the code {code!r} was read as {sides[0]!r}, since its {rows.marked.sum():,} "
                "numbers look like limits. If it means something else, say so with codes=.",
                level=Level.NOTE,
            )


def _rows(draft: Draft, code: str) -> pd.DataFrame:
    """The numbers of each result whose flag has this code, less those known to be limits."""
    table, analyte, parts = draft.table, draft.label("analyte"), []
    for flag in draft.having("flag", "qualifier"):
        column, value = table.columns[flag], draft.assigned[flag].of
        if value is None or code not in column.texts:
            continue
        numbers = plain_numbers(table.columns[value])
        limits = [i for i in draft.having(*LIMITS) if draft.assigned[i].of in (value, None)]
        equal = [numbers == plain_numbers(table.columns[i]) for i in limits]
        known = flags.rows_below(table, column, flags.vocabulary(table, flag, "flag"))
        part = {
            "column": 0 if draft.shape == "crosstab" else value,
            "analyte": 0 if analyte is None else table.columns[analyte].codes,
            "number": numbers,
            "marked": column.each(code.__eq__),
            "at_limit": np.any(equal, axis=0),
            "is_storet": code == "K" and "remark" in table.names[flag].lower(),
        }
        parts.append(pd.DataFrame(part)[np.isfinite(numbers) & ~known])
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame({"marked": []})


def _are_limits(rows: pd.DataFrame, side: str) -> bool:
    """They equal the row's limit, or are a few repeated numbers at one end of their analyte's."""
    if rows.marked.sum() < ENOUGH_MARKS:
        return False
    marked, others = rows[rows.marked], rows[~rows.marked]
    if side == "<" and marked.at_limit.mean() >= 0.95:
        return bool(others.at_limit.sum() <= 0.2 * len(others))
    groups = rows.groupby(["column", "analyte"]).ngroup().to_numpy()
    numbers, is_marked = rows.number.to_numpy(), rows.marked.to_numpy()
    lower = share_lower(numbers if side == "<" else -numbers, groups, is_marked, ~is_marked)
    is_compared = np.isin(groups[is_marked], groups[~is_marked]).sum() >= ENOUGH_MARKS
    are_repeated = 2 * len(marked.drop_duplicates()) <= len(marked)
    return bool(are_repeated and ((is_compared and lower >= 0.8) or marked.is_storet.all()))
