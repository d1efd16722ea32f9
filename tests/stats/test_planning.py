"""Cohen's lambda and study planning, against their definitions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import pandas_censored as pdc
from tests.samples import reported


def test_lambda_turns_the_detects_moments_into_scipys_fit():
    values, limit = np.random.default_rng(0).normal(10, 2, 40), 9.5
    detects = values[values >= limit]
    gap = detects.mean() - limit
    factor = pdc.cohen_lambda(1 - len(detects) / 40, detects.var() / gap**2)
    expected = stats.norm.fit(reported(values, limit).censored.to_scipy())
    got = detects.mean() - factor * gap, np.sqrt(detects.var() + factor * gap**2)
    assert got == approx(expected, rel=1e-4)


def test_arguments_broadcast_and_scalars_stay_scalars():
    table = pdc.cohen_lambda(np.array([[0.0], [0.3]]), [0.1, 0.4, 2])
    assert table.shape == (2, 3)
    assert list(table[0]) == [0, 0, 0]
    assert table[1, 1] == pdc.cohen_lambda(0.3, 0.4)
    assert isinstance(pdc.sample_size(std=1, margin=0.5, censored_fraction=0.2), int)


@given(st.floats(0.05, 2), st.floats(0, 0.9))
def test_censoring_never_lowers_the_sample_size(margin, share):
    complete = np.ceil((stats.norm.ppf(0.975) / margin) ** 2 - 1e-9)
    assert pdc.sample_size(std=1, margin=margin, censored_fraction=0) == complete
    assert pdc.sample_size(std=1, margin=margin, censored_fraction=share) >= complete


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: pdc.cohen_lambda(1, 0.5), "h"),
        (lambda: pdc.cohen_lambda(0.5, -1), "gamma"),
        (lambda: pdc.sample_size(std=0, margin=1, censored_fraction=0.1), "std"),
        (lambda: pdc.sample_size(std=1, margin=1, censored_fraction=30), "censored_fraction"),
        (lambda: pdc.sample_size(std=1, margin=1, censored_fraction=0.3, level=95), "level"),
    ],
)
def test_an_argument_out_of_range_is_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
