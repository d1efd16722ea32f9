"""Simulated lab results for the benchmarks."""

import numpy as np
import pandas as pd

import pandas_censored as pdc

THREE_LIMITS = (0.4, 0.6, 0.8)  # about 30% of a standard lognormal is censored
ONE_LIMIT = (0.6,)


def three_digits(values: np.ndarray) -> np.ndarray:
    scale = 10.0 ** (2 - np.floor(np.log10(values)))
    return np.round(values * scale) / scale


def results(
    n_rows: int = 1_000_000,
    n_groups: int = 10_000,
    limits: tuple[float, ...] | np.ndarray = THREE_LIMITS,
    seed: int = 0,
) -> pd.DataFrame:
    """Shuffled rows: an integer ``site``, censored ``Pb``, and the same numbers as floats."""
    generator = np.random.default_rng(seed)
    values = three_digits(generator.lognormal(size=n_rows))
    limit = generator.choice(limits, n_rows)
    below = values < limit
    reported = np.where(below, limit, values)
    return pd.DataFrame(
        {
            "site": generator.permutation(n_rows) % n_groups,
            "Pb": pdc.CensoredArray.from_bounds(np.where(below, -np.inf, values), reported),
            "plain": reported,
        }
    )
