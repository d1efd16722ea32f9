"""How well a distribution fits each group."""

from typing import Any, cast

import numpy as np
import scipy
from numpy.typing import NDArray

from pandas_censored.stats.arrays import Floats, group_sum
from pandas_censored.stats.batch import Batch
from pandas_censored.stats.cautions import status_texts
from pandas_censored.stats.estimate import Estimate, blank
from pandas_censored.stats.estimator import Estimator
from pandas_censored.stats.estimators.fit import Fit
from pandas_censored.stats.estimators.gamma import GammaFit
from pandas_censored.stats.estimators.gamma_likelihood import log_quantile_ratio
from pandas_censored.stats.estimators.mle import LikelihoodFit
from pandas_censored.stats.intervals.task import Advance
from pandas_censored.stats.positions import plotting_positions
from pandas_censored.stats.result import Result
from pandas_censored.stats.status import Status

_PARAMETERS = ("mu", "sigma", "shape", "scale")
_N_PARAMETERS = 2


def goodness_of_fit(estimator: Estimator, batch: Batch, advance: Advance) -> Result:
    """One distribution's row of the table. Equal values have no likelihood to compare."""
    estimate = Estimate(batch, estimator)
    likelihood = estimate.column(lambda fit: _likelihood_fit(fit).log_likelihood(), np.nan)
    likelihood = blank(likelihood, estimate.is_constant, Status.TOO_FEW)

    def parameter(name: str) -> Floats:
        column = estimate.column(
            lambda f: _likelihood_fit(f).parameters().get(name, np.nan), np.nan
        )
        return column.values

    columns: dict[str, NDArray[Any]] = {name: parameter(name) for name in _PARAMETERS}
    columns |= {
        "log_likelihood": likelihood.values,
        "aic": 2 * _N_PARAMETERS - 2 * likelihood.values,
        "ppcc": estimate.column(_plot_correlation, np.nan).values,
        "status": status_texts(likelihood.status),
    }
    return Result(columns, likelihood.status)


def _likelihood_fit(fit: Fit) -> LikelihoodFit | GammaFit:
    return cast(LikelihoodFit | GammaFit, fit)


def _plot_correlation(fit: Fit) -> Floats:
    """Between the detects and the model's quantiles at their Blom plotting positions."""
    batch = fit.batch
    codes, detects = batch.detects
    positions = plotting_positions(batch, "blom")[0][batch.is_detected]
    if isinstance(fit, GammaFit):
        x = np.expm1(log_quantile_ratio(fit.shape[codes], positions))
        y = batch.scale("normal").forward(detects, codes)
    else:
        x, y = scipy.special.ndtri(positions), _likelihood_fit(fit).scale.forward(detects, codes)

    def average(values: Floats) -> Floats:
        return group_sum(codes, values, batch.n_groups) / batch.digest.n_detected

    x, y = x - average(x)[codes], y - average(y)[codes]
    return np.minimum(average(x * y) / np.sqrt(average(x * x) * average(y * y)), 1)
