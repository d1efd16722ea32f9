"""Warnings from inside a task. This module does not import Dask."""

import sys
import warnings
from collections.abc import Sequence
from functools import partial

import numpy as np

from pandas_censored.accessors.grouping import Grouping
from pandas_censored.accessors.labelling import name_of_estimate
from pandas_censored.accessors.reporting import report
from pandas_censored.stats.arrays import Ints
from pandas_censored.stats.result import Level


def warn_client(message: str, category: type[Warning], stacklevel: int = 1) -> None:
    """Warn where the user sees it: a cluster's worker forwards the warning to its client."""
    warn = getattr(sys.modules.get("distributed"), "warn", warnings.warn)
    warn(message, category, stacklevel + 1)


def report_groups(
    call: str, grouping: Grouping, level: Level | None, problems: Sequence[Ints], errors: str
) -> None:
    """``problems`` has an array for each column."""
    one_each = grouping.labels is not None and not grouping.is_frame and level is None
    flat, name_of = np.stack(problems, axis=1).ravel(), partial(name_of_estimate, grouping, level)
    report(call, flat, name_of, errors, "groups" if one_each else "estimates", emit=warn_client)
