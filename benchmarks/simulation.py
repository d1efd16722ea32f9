"""``simulate``, as a multiple of pandas' float ``groupby().mean()`` on 1,000,000 rows."""

from functools import partial

import scipy.stats

from benchmarks import data
from benchmarks.statistics import float_mean
from benchmarks.timing import Row, peak_bytes, ratio
from pandas_censored import simulate


def measure() -> list[Row]:
    baseline = float_mean(data.results())
    study = partial(
        simulate,
        scipy.stats.lognorm(s=1),
        25,
        percentiles=(20, 40, 80),
        methods=("mle", "ros", "km"),
        statistics=("mean", "std"),
        progress=False,
    )
    usual, large = partial(study, n_replicates=10_000), partial(study, n_replicates=200_000)
    return [
        ("`simulate`, 10,000 samples of 25 by `mle`, `ros` and `km`", ratio(usual, baseline), 8),
        ("`simulate`, 20 times the samples: memory", peak_bytes(large) / peak_bytes(usual), 2),
    ]
