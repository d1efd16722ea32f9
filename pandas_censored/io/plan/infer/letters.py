"""Codes that mark a limit at some labs and not at others. Their numbers show whether they do."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pandas_censored.io.layouts import flags
from pandas_censored.io.lexicon.cells import code_in
from pandas_censored.io.lexicon.codes import PHRASES, Meaning
from pandas_censored.io.plan.draft import GIVEN, Draft
from pandas_censored.io.plan.infer.blocks import ENOUGH_MARKS
from pandas_censored.io.plan.infer.contents import FEW_CODES, plain_numbers, share_lower
from pandas_censored.io.plan.roles import FLAGS, LIMITS
from pandas_censored.io.report import Level

_SIDES = {"K": "<", "L": "<>", "G": ">"}  # as STORET and Canadian agencies define them
_MANY_ROWS = 20
_MANY_LIMITS = 100


def settle_letters(draft: Draft) -> None:
    if draft.named is not None:
        return
    given = {str(code).upper() for code in draft.table.options.codes or ()}
    for code in sorted(_SIDES.keys() - given):
        rows = _rows(draft, code)
        sides = [side for side in _SIDES[code] if _are_limits(rows, side)]
        if len(sides) == 1:
            _settle(draft, code, sides[0], f"its {rows.marked.sum():,} numbers look like limits")
    for flag in draft.having("flag", "qualifier") if "U" not in given else ():
        _doubt_constant_u(draft, flag)
    for code in sorted(_codes_below_quantitation(draft)):
        if code.upper() not in given and _are_estimates(_rows(draft, code, keep_all=True)):
            _settle(
                draft, code, "=", "its numbers are estimates, and other rows are the nondetects"
            )


def _settle(draft: Draft, code: str, meaning: str, reason: str) -> None:
    table = draft.table
    table.options = replace(table.options, codes={code: meaning, **(table.options.codes or {})})
    table.report.warn(
        f"the code {code!r} was read as {meaning!r}, since {reason}. If it means something else, "
        "say so with codes=.",
        level=Level.NOTE,
    )


def _doubt_constant_u(draft: Draft, flag: int) -> None:
    """A U on nearly every row, beside numbers that all differ, may be 'usable' or 'unvalidated'."""
    table, (_, evidence, value) = draft.table, draft.assigned[flag]
    if evidence == GIVEN or value is None or "U" not in table.columns[flag].texts[:FEW_CODES]:
        return
    numbers = plain_numbers(table.columns[value])
    marked = table.columns[flag].each("U".__eq__) & (numbers > 0)
    limits = [i for i in draft.having(*LIMITS) if draft.assigned[i].of in (value, None)]
    is_low = np.any([numbers <= plain_numbers(table.columns[i]) for i in limits], axis=0) & marked
    is_common = marked.sum() >= max(_MANY_ROWS, 0.9 * (numbers > 0).sum())
    is_varied = len(pd.unique(numbers[marked])) > min(marked.sum() / 2, _MANY_LIMITS)
    if not (is_common and is_varied) or 2 * is_low.sum() > marked.sum():
        return
    others = [i for i in draft.having(*FLAGS) if i != flag and draft.assigned[i].of == value]
    if table.has_censored(value) or any(
        flags.states_censoring(table, i, draft.role(i)) for i in others
    ):
        draft.reassign(
            flag, "other", "nearly all its rows have U, and censoring is stated elsewhere"
        )
    else:
        draft.ask(
            f"nearly all rows have 'U' in {draft.names([flag])}, but their numbers are too varied "
            "to be limits",
            [flag],
            [draft.all_as("other", [flag]), {"codes": {"U": "<"}}],
        )


def _codes_below_quantitation(draft: Draft) -> set[str]:
    """Such as ``<RL``, in a table that has ``<MDL`` for its nondetects."""
    columns = (draft.table.columns[index] for index in draft.having("flag", "qualifier"))
    codes = {text for column in columns for text in column.texts[1:FEW_CODES]}
    if not any(PHRASES.meaning(code) & Meaning.OF_DETECTION for code in codes):
        return set()
    return {code for code in codes if PHRASES.meaning(code) & Meaning.OF_QUANTITATION}


def _are_estimates(rows: pd.DataFrame) -> bool:
    if rows.marked.sum() < ENOUGH_MARKS:
        return False
    marked = rows[rows.marked]
    are_varied = 2 * len(marked.drop_duplicates()) > len(marked)
    return bool(are_varied and (marked.number > 0).all() and marked.at_limit.mean() < 0.2)


def _rows(draft: Draft, code: str, keep_all: bool = False) -> pd.DataFrame:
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
        parts.append(pd.DataFrame(part)[np.isfinite(numbers) & ~known | keep_all])
    parts += [_rows_in_cells(draft, code, value) for value in draft.having("value")]
    parts = [part for part in parts if len(part)]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame({"marked": []})


def _rows_in_cells(draft: Draft, code: str, value: int) -> pd.DataFrame:
    """The same for cells such as ``0.05L``."""
    table, analyte = draft.table, draft.label("analyte")
    column = table.columns[value]
    lines = "\n".join(cell for cell in column.cells if cell.__class__ is str)
    if code not in lines:
        return pd.DataFrame()
    marked = column.each(lambda text: code_in(text) == code)
    numbers = plain_numbers(column.rewrite(lambda text: text.strip(f"{code} ")))
    part = {
        "column": 0 if draft.shape == "crosstab" else value,
        "analyte": 0 if analyte is None else table.columns[analyte].codes,
        "number": numbers,
        "marked": marked,
        "at_limit": False,
        "is_storet": False,
    }
    return pd.DataFrame(part)[np.isfinite(numbers) & marked.any()]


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
