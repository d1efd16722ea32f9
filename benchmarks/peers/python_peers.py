"""``python_peers.py FIT FILE`` prints the seconds taken, then each site's mean.

It does not import pandas-censored, so that it runs in a peer's own environment.
"""

import sys
import time

import numpy as np
import pandas as pd


def scipy(values: np.ndarray, below: np.ndarray) -> float:
    from scipy import stats

    mu, sigma = stats.norm.fit(stats.CensoredData.left_censored(np.log(values), below))
    return np.exp(mu + sigma**2 / 2)


def lifelines_mle(values: np.ndarray, below: np.ndarray) -> float:
    from lifelines import LogNormalFitter

    fit = LogNormalFitter().fit_left_censoring(values, ~below)
    return np.exp(fit.mu_ + fit.sigma_**2 / 2)


def lifelines_km(values: np.ndarray, below: np.ndarray) -> float:
    """The area under the survival curve of the mirrored values, up to the lowest detect."""
    from lifelines import KaplanMeierFitter

    top = values.max()
    curve = KaplanMeierFitter().fit(top - values, ~below).survival_function_.iloc[:, 0]
    times = np.minimum(curve.index.to_numpy(), top - values[~below].min())
    return top - np.diff(times) @ curve.to_numpy()[:-1]


def statsmodels(values: np.ndarray, below: np.ndarray) -> float:
    from statsmodels.imputation.ros import impute_ros

    return impute_ros("value", "below", pd.DataFrame({"value": values, "below": below})).mean()


def main(name: str, path: str) -> None:
    fit = {f.__name__: f for f in (scipy, lifelines_mle, lifelines_km, statsmodels)}[name]
    results = pd.read_csv(path, dtype={"below": bool})
    sites = [(rows.value.to_numpy(), rows.below.to_numpy()) for _, rows in results.groupby("site")]
    try:
        fit(*sites[0])  # so that imports are not timed
    except ModuleNotFoundError:
        sys.exit(3)
    start = time.perf_counter()
    means = [fit(*site) for site in sites]
    print(time.perf_counter() - start, *means)


if __name__ == "__main__":
    main(*sys.argv[1:])
