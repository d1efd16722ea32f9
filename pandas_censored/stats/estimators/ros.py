"""Regression on order statistics, with Helsel and Cohn's plotting positions (their MR)."""

import numpy as np
import scipy

from pandas_censored.stats.arrays import Floats, Segments
from pandas_censored.stats.batch import Batch
from pandas_censored.stats.estimators.filled_fit import FilledFit
from pandas_censored.stats.ordered import Ordered

#: The a of (rank - a) / (count + 1 - 2a).
POSITION_OFFSETS = {"weibull": 0.0, "blom": 0.375, "hazen": 0.5}


def fit_ros(batch: Batch, *, dist: str, plotting_position: str) -> FilledFit:
    positions = sorted_positions(batch.ordered, plotting_position)
    return fill_from_line(batch, dist, scipy.special.ndtri(positions, out=positions))


def sorted_positions(ordered: Ordered, plotting_position: str) -> Floats:
    """Appendix B of Helsel and Cohn, for the sorted (and mirrored) rows.

    The rows fall into runs: the nondetects at one limit, or the detects between two limits.
    Detects share out the probability between their limits, and nondetects all that below theirs.
    """
    groups, detected, values = ordered.groups, ordered.is_detected, ordered.values
    starts_run = np.ones(len(values), bool)
    starts_run[1:] = (detected[1:] != detected[:-1]) | (~detected[1:] & (values[1:] != values[:-1]))
    starts_run[groups.starts] = True
    runs = Segments.starting_where(starts_run)
    runs_of_group = Segments(groups.count(starts_run))

    before = runs.starts - runs_of_group.spread(groups.starts)
    of_detects = detected[runs.starts]
    share_below = np.where(of_detects, before / (before + runs.sizes), 1.0)
    top = runs_of_group.product_of_later(share_below)
    bottom = np.where(of_detects, top * share_below, 0.0)

    offset = POSITION_OFFSETS[plotting_position]
    positions = runs.positions() + (1 - offset)
    positions *= runs.spread((top - bottom) / (runs.sizes + 1 - 2 * offset))
    positions += runs.spread(bottom)
    return positions


def least_squares(groups: Segments, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Each group's intercept and slope."""
    x_mean, y_mean = groups.mean(x), groups.mean(y)
    centred = x - groups.spread(x_mean)
    slope = groups.sum(centred * y) / groups.sum(centred * centred)
    return y_mean - slope * x_mean, slope


def fill_from_line(batch: Batch, dist: str, scores: Floats) -> FilledFit:
    """Regress the detects on their normal scores, and read the nondetects off that line."""
    ordered, scale = batch.ordered, batch.scale(dist)
    intercept, slope = least_squares(
        ordered.detect_groups, scores[ordered.detect_rows], ordered.detects_on(scale)
    )
    rows = np.flatnonzero(~ordered.is_detected)
    group = ordered.groups.codes[rows]
    on_line = ordered.sign[group] * (intercept[group] + slope[group] * scores[rows])
    values = ordered.unmirror(ordered.values, ordered.groups).copy()
    values[rows] = scale.backward(on_line, group)
    return FilledFit(batch, values, is_sorted=True, ddof=1, n_effective=batch.digest.n_detected)
