"""A statistic with its checked arguments, ready to run on any batch.

A request is made before any data are touched, so bad arguments raise at once. It can be pickled
and sent to a worker.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pandas_censored.stats import checks, tables
from pandas_censored.stats.batch import Batch
from pandas_censored.stats.cautions import plausibility
from pandas_censored.stats.confidence import Confidence
from pandas_censored.stats.estimate import Estimate, first_problem
from pandas_censored.stats.estimator import Estimator, parse_several
from pandas_censored.stats.goodness import goodness_of_fit
from pandas_censored.stats.intervals.task import Advance, unwatched
from pandas_censored.stats.methods import METHODS, Family
from pandas_censored.stats.result import Level, Result

_CONFIDENCE_ARGUMENTS = ("level", "side", "interval", "quantile", "n_resamples", "seed")

Compute = Callable[[Batch, Advance], Result]


@dataclass(frozen=True)
class Request:
    """A scalar statistic has one column, named as the statistic; a table has several."""

    statistic: str
    compute: Compute
    estimators: tuple[Estimator, ...]
    is_table: bool = False
    level: Level | None = None
    confidence: Confidence | None = None

    def run(self, batch: Batch, advance: Advance = unwatched) -> Result:
        """The shares told to ``advance`` add up to 1, even if the work comes in one piece."""
        left = 1.0

        def counted(share: float) -> None:
            nonlocal left
            left -= share
            advance(share)

        with np.errstate(all="ignore"):  # a failed group's NaNs are reported by its status
            result = self.compute(batch, counted)
        advance(max(left, 0.0))
        return result

    @property
    def call(self) -> str:
        """How a message names this request."""
        method = repr(self.estimators[0].name) if len(self.estimators) == 1 else ""
        return f"{self.statistic}({method})"


def make_request(statistic: str, **arguments: Any) -> Request:
    """``arguments`` are those of the accessor method called ``statistic``."""
    return _BUILDERS[statistic](statistic, **arguments)


def _moment_request(statistic: str, /, method: str, **options: Any) -> Request:
    estimator = Estimator.parse(method, options)
    if statistic == "sem":
        estimator.require("standard error", lambda m: m.has_sem, ", or ci() with a bootstrap")
    fills_in = estimator.method.family is Family.FILL_IN
    if statistic == "gmean" and estimator.dist == "normal" and not fills_in:
        raise ValueError(
            "A normal distribution has negative values and so no geometric mean. "
            "Use dist='lognormal'."
        )
    return Request(statistic, partial(_moment, estimator, statistic), (estimator,))


def _moment(estimator: Estimator, statistic: str, batch: Batch, advance: Advance) -> Result:
    estimate = Estimate(batch, estimator)
    values, status = getattr(estimate, statistic)
    if statistic != "gmean":
        status = first_problem(status, plausibility(estimate))
    return Result({statistic: values}, status)


def _pointwise_request(statistic: str, /, method: str, **options: Any) -> Request:
    """``median``, ``quantile`` or ``exceedance``. The last two take one point or several."""
    if statistic == "exceedance":
        name, check = "threshold", checks.number
    else:
        name, check = "q", partial(checks.fraction, closed=True)
    points: Any = 0.5 if statistic == "median" else options.pop(name)
    estimator = Estimator.parse(method, options)
    several = np.ndim(points) > 0
    checked = [check(name, point) for point in (points if several else [points])]
    if not checked:
        raise ValueError(f"{name} is empty. Give at least one number.")
    level = Level(None if name == "q" else name, checked) if several else None
    compute = partial(_pointwise, estimator, statistic, checked, several)
    return Request(statistic, compute, (estimator,), level=level)


def _pointwise(
    estimator: Estimator,
    statistic: str,
    points: Sequence[float],
    several: bool,
    batch: Batch,
    advance: Advance,
) -> Result:
    estimate = Estimate(batch, estimator)
    at = estimate.exceedance if statistic == "exceedance" else estimate.quantile
    parts = [Result({statistic: values}, status) for values, status in map(at, points)]
    return Result.stacked(parts) if several else parts[0]


def _interval_request(statistic: str, /, method: str, **options: Any) -> Request:
    taken = [n for n in _CONFIDENCE_ARGUMENTS if statistic == "ci" or n != "quantile"]
    choices = {name: options.pop(name) for name in taken if name in options}
    estimator = Estimator.parse(method, options)
    confidence = Confidence.parse(estimator, **choices)
    compute = partial(tables.ci if statistic == "ci" else tables.summary, estimator, confidence)
    return Request(statistic, compute, (estimator,), is_table=True, confidence=confidence)


def _compare_request(statistic: str, /, methods: Any, **options: Any) -> Request:
    chosen = methods is not None
    if not chosen:
        dist = options.get("dist")
        methods = [name for name, m in METHODS.items() if not (dist and m.dists) or dist in m.dists]
    estimators = parse_several(methods, options)
    parts = {label: partial(tables.comparison, e, chosen) for label, e in estimators.items()}
    return _stacked_request(statistic, "method", parts, tuple(estimators.values()))


def _goodness_request(statistic: str, /, dists: Any) -> Request:
    if dists is None:
        dists = METHODS["mle"].dists
    names = [dists] if isinstance(dists, str) else list(dists)
    if not names:
        raise ValueError(f"dists is empty. Choose from {checks.listed(METHODS['mle'].dists)}.")
    estimators = {dist: Estimator.parse("mle", {"dist": dist}) for dist in names}
    parts = {dist: partial(goodness_of_fit, estimator) for dist, estimator in estimators.items()}
    return _stacked_request(statistic, "dist", parts, tuple(estimators.values()))


def _stacked_request(
    statistic: str, name: str, parts: Mapping[str, Compute], estimators: tuple[Estimator, ...]
) -> Request:
    compute = partial(_stacked, list(parts.values()))
    return Request(statistic, compute, estimators, is_table=True, level=Level(name, list(parts)))


def _stacked(parts: Sequence[Compute], batch: Batch, advance: Advance) -> Result:
    results = []
    for part in parts:
        results.append(part(batch, unwatched))
        advance(1 / len(parts))
    return Result.stacked(results)


_BUILDERS: dict[str, Callable[..., Request]] = {
    **dict.fromkeys(("mean", "std", "var", "sem", "gmean"), _moment_request),
    **dict.fromkeys(("median", "quantile", "exceedance"), _pointwise_request),
    **dict.fromkeys(("ci", "summary"), _interval_request),
    "compare": _compare_request,
    "goodness_of_fit": _goodness_request,
}
