"""The ``.censored`` accessor of Series, DataFrame, their groupbys and Resampler."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pandas_censored._progress import Progress
from pandas_censored.accessors.grouping import Grouping, grouping_of
from pandas_censored.accessors.labelling import label, name_of_estimate
from pandas_censored.accessors.reporting import Errors, check_errors, report
from pandas_censored.accessors.row_limits import HIGHEST_LIMIT, UNKNOWN_LIMIT, limit_of_each_row
from pandas_censored.accessors.statistics import Statistics
from pandas_censored.column import CensoredArray, bounds, to_scipy
from pandas_censored.stats import checks, limits, positions, rowwise
from pandas_censored.stats.arrays import Floats, Ints
from pandas_censored.stats.batch import Batch
from pandas_censored.stats.estimator import Estimator
from pandas_censored.stats.requests import make_request
from pandas_censored.stats.result import Level

if TYPE_CHECKING:
    from pandas_censored.plot import Plots


def _row_property(of_bounds: Callable[[Any, Any], Any], doc: str) -> Any:
    def get(accessor: "CensoredAccessor") -> Any:
        grouping = grouping_of(accessor._obj)
        return _like_rows(grouping, [of_bounds(a._lower, a._upper) for a in grouping.arrays])

    return property(get, doc=doc)


class CensoredAccessor(Statistics):
    """Statistics and row-by-row views of censored results, for each group if there are groups.

    A numeric or text Series is converted on the fly. A frame uses its censored columns, or those
    selected on the groupby.
    """

    def __init__(self, obj: Any) -> None:
        self._obj = obj

    lower = _row_property(
        lambda lower, upper: lower.copy(), "The lower bound: -inf for ``<1``, NaN for ``>?``."
    )
    upper = _row_property(
        lambda lower, upper: upper.copy(), "The upper bound: inf for ``>1``, NaN for ``<?``."
    )
    value = _row_property(
        bounds.reported_value, "The number as reported: a limit if censored, NaN if none or two."
    )
    is_detected = _row_property(bounds.is_detected, "Whether the result is a measured number.")
    is_censored = _row_property(bounds.is_censored, "Whether only bounds are known.")
    is_left = _row_property(bounds.is_left, "Whether the result is below a limit.")
    is_right = _row_property(bounds.is_right, "Whether the result is above a limit.")
    is_interval = _row_property(bounds.is_interval, "Whether the result is between two limits.")

    @property
    def plot(self) -> "Plots":
        """``plot.qq()``, ``plot.ecdf()`` and ``plot.box()``. They need the ``plot`` extra."""
        from pandas_censored.plot import Plots

        return Plots(self._obj)

    def with_limit(self, limit: Any, *, side: str = "left") -> Any:
        """Give each ``<?`` a limit, or with ``side="right"`` each ``>?``. Known limits stay.

        Parameters
        ----------
        limit
            A number, a column, or ``"min"``: the group's lowest positive detect. For
            ``side="right"``, ``"max"`` is its highest detect. Where there is none, the row keeps
            its unknown limit.

        Examples
        --------
        >>> print(*pd.Series(["ND", "<2", "0.4"], dtype="censored").censored.with_limit("min"))
        <0.4 <2 0.4
        """
        rule = UNKNOWN_LIMIT[checks.choice("side", side, UNKNOWN_LIMIT)]
        return self._relimit(partial(limits.with_limit, side=side), limit, rule)

    def censor_at(self, limit: Any) -> Any:
        """Report as ``<limit`` every result that is known to lie below ``limit``.

        Parameters
        ----------
        limit
            A number, a column, or ``"max"``: the group's highest left limit.

        Examples
        --------
        >>> lead = pd.Series(["<1", "<5", "3", "8"], dtype="censored")
        >>> print(*lead.censored.censor_at("max"))
        <5 <5 <5 8
        """
        return self._relimit(limits.censor_at, limit, HIGHEST_LIMIT)

    def impute(self, method: str = "ros", *, errors: Errors = "warn", **options: Any) -> Any:
        """Floats in which the method has filled in the censored results.

        The filled values serve summary statistics. They are not estimates of single samples:
        equal nondetects get different values by their row order, and ``ros`` may put one above
        its limit. ``mle`` and ``em`` give expected values, which understate the spread. Where a
        group has no estimate, its detects stay and its censored results become NaN.
        """
        estimator = Estimator.parse(method, options)
        estimator.require("filled-in values", lambda m: m.imputes)
        return self._for_rows(f"impute({method!r})", partial(rowwise.impute, estimator), errors)

    def plotting_positions(
        self, plotting_position: str = "weibull", *, errors: Errors = "warn"
    ) -> Any:
        """Helsel and Cohn's estimate of the share of the group below each result.

        ``plotting_position`` is ``"weibull"``, ``"blom"`` or ``"hazen"``.
        """
        Estimator.parse("ros", {"plotting_position": plotting_position})
        compute = partial(positions.plotting_positions, plotting_position=plotting_position)
        return self._for_rows("plotting_positions()", compute, errors)

    def robust_weights(
        self, *, dist: str = "lognormal", alpha: float = 0.05, errors: Errors = "warn"
    ) -> Any:
        """The weight that ``robust=True`` gives each result: below 1 for an outlier."""
        estimator = Estimator.parse("rmle", {"dist": dist, "robust": True, "alpha": alpha})
        return self._for_rows(
            "robust_weights()", partial(rowwise.robust_weights, estimator), errors
        )

    def to_scipy(self) -> Any:
        """The results as `scipy.stats.CensoredData`, without the missing ones.

        A frame gives a dict by column, and a groupby a dict by group.
        """
        grouping = grouping_of(self._obj)

        def convert(rows: Any) -> Any:
            data = [to_scipy(array[rows]) for array in grouping.arrays]
            return dict(zip(grouping.names, data, strict=True)) if grouping.is_frame else data[0]

        if grouping.labels is None:
            return convert(slice(None))
        ends = np.cumsum(np.bincount(grouping.codes + 1, minlength=grouping.n_groups + 1))
        members = np.split(np.argsort(grouping.codes, kind="stable"), ends[:-1])[1:]
        return dict(zip(grouping.labels, map(convert, members), strict=True))

    def _reduce(
        self, statistic: str, /, *, errors: Errors, progress: bool | None = False, **arguments: Any
    ) -> Any:
        check_errors(errors)
        request = make_request(statistic, **arguments)
        grouping = grouping_of(self._obj)
        with Progress(request.call, progress, parts=len(grouping.arrays)) as advance:
            results = [request.run(grouping.batch(array), advance) for array in grouping.arrays]
        _report(request.call, grouping, request.level, [r.problems for r in results], errors)
        return label(grouping, request, results)

    def _for_rows(
        self, call: str, compute: Callable[[Batch], tuple[Floats, Ints]], errors: Errors
    ) -> Any:
        check_errors(errors)
        grouping = grouping_of(self._obj)
        columns, problems = [], []
        for array in grouping.arrays:
            batch, column = grouping.batch(array), np.full(len(array), np.nan)
            with np.errstate(all="ignore"):
                column[batch.rows], status = compute(batch)
            columns.append(column)
            problems.append(status)
        _report(call, grouping, None, problems, errors)
        return _like_rows(grouping, columns)

    def _relimit(self, change: Callable[..., tuple[Floats, Floats]], limit: Any, rule: Any) -> Any:
        grouping = grouping_of(self._obj)
        columns = []
        for array in grouping.arrays:
            row_limits = limit_of_each_row(limit, rule, grouping, array)
            columns.append(
                CensoredArray.from_bounds(*change(array._lower, array._upper, row_limits))
            )
        return _like_rows(grouping, columns)


def _report(
    call: str, grouping: Grouping, level: Level | None, problems: Sequence[Ints], errors: Errors
) -> None:
    one_per_group = grouping.labels is not None and not grouping.is_frame and level is None
    name_of = partial(name_of_estimate, grouping, level)
    flat = np.stack(problems, axis=1).reshape(-1)
    report(call, flat, name_of, errors, "groups" if one_per_group else "estimates")


def _like_rows(grouping: Grouping, columns: Sequence[Any]) -> pd.Series | pd.DataFrame:
    data = grouping.data
    if not grouping.is_frame:
        return pd.Series(columns[0], index=data.index, name=data.name, copy=False)
    return pd.DataFrame(dict(enumerate(columns)), index=data.index).set_axis(data.columns, axis=1)
