"""The ``limit`` argument of ``with_limit`` and ``censor_at``, as a number for each row."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_censored.accessors.grouping import Grouping
from pandas_censored.column import CensoredArray, bounds, to_censored
from pandas_censored.stats import checks, limits
from pandas_censored.stats.arrays import Floats, Ints


class Rule(NamedTuple):
    """A word that stands for a limit found in each group's own results."""

    word: str
    find: Callable[[Floats, Floats, Ints, int], Floats]


UNKNOWN_LIMIT = {
    "left": Rule("min", limits.lowest_positive_detect),
    "right": Rule("max", limits.highest_detect),
}
HIGHEST_LIMIT = Rule("max", limits.highest_left_limit)


def limit_of_each_row(limit: Any, rule: Rule, grouping: Grouping, array: CensoredArray) -> Floats:
    """NaN where a row has none."""
    if isinstance(limit, str) and limit == rule.word:
        return rule.find(array._lower, array._upper, grouping.codes, grouping.n_groups)
    if checks.is_number(limit):
        return np.full(len(array), float(limit))
    if np.ndim(limit) != 1:
        raise ValueError(
            f"limit must be a finite number, a column such as df['limit'], or {rule.word!r}, "
            f"not {limit!r}."
        )
    column = pd.array(to_censored(_aligned(limit, grouping.data.index)), dtype="censored")
    return bounds.reported_value(column._lower, column._upper)


def _aligned(limit: Any, index: pd.Index) -> Any:
    if not isinstance(limit, pd.Series):
        if len(limit) != len(index):
            raise ValueError(
                f"limit has {len(limit)} values for {len(index)} rows. Give one a row."
            )
        return limit
    if limit.index.equals(index):
        return limit
    if not limit.index.is_unique or not index.isin(limit.index).all():
        raise ValueError(
            "The index of limit does not match the rows: it has duplicates, or lacks some of "
            "their labels. Pass a column of the same frame, or limit.to_numpy() to go by position."
        )
    return limit.reindex(index)
