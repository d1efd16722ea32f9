"""Warnings from inside a task. This module does not import Dask."""

import sys
import warnings
from functools import partial

from pandas_censored.accessors.labelling import report_groups


def warn_client(message: str, category: type[Warning], stacklevel: int = 1) -> None:
    """Warn where the user sees it: a cluster's worker forwards the warning to its client."""
    warn = getattr(sys.modules.get("distributed"), "warn", warnings.warn)
    warn(message, category, stacklevel + 1)


report_to_client = partial(report_groups, emit=warn_client)
