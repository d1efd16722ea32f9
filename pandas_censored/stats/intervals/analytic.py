"""Limits that need no resampling."""

import numpy as np
import scipy

from pandas_censored.stats.intervals.task import Limits, Task


def student(task: Task) -> Limits:
    freedom, which = np.unique(task.fit.degrees_of_freedom(), return_inverse=True)
    multiples = (-t.direction * scipy.special.stdtrit(freedom, t.alpha)[which] for t in task.tails)
    return Limits([task.fit.wald_limit(multiple, task.q) for multiple in multiples])


def gauss(task: Task) -> Limits:
    return Limits([task.fit.wald_limit(tail.z, task.q) for tail in task.tails])


def chebyshev(task: Task) -> Limits:
    mean, sem = task.fit.mean(), task.fit.sem()
    return Limits([mean + t.direction * sem * np.sqrt(1 / t.alpha - 1) for t in task.tails])


def profile(task: Task) -> Limits:
    return Limits([task.fit.profile_limit(tail.z, task.q) for tail in task.tails])
