"""Grouped results are labelled exactly as pandas labels its own.

With nothing censored the default method is the ordinary mean, so pandas' float result is the
expected value, labels and all.
"""

import itertools

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal, assert_index_equal, assert_series_equal

pytestmark = [
    pytest.mark.filterwarnings("ignore::pandas_censored.EstimationWarning"),
    pytest.mark.filterwarnings("ignore:A grouping was used that is not in the columns"),
]


def make_frame():
    generator, n = np.random.default_rng(0), 60

    def pick(*values):
        return [values[i] for i in generator.integers(len(values), size=n)]

    times = pd.Timestamp("2024-01-01") + pd.to_timedelta(pick(3, 1, 40, 45, 130, 135, 136), "D")
    frame = pd.DataFrame(
        {
            "integer": pick(7, 3, 5),
            "text": pick("b", "a", "c", None),
            "floating": pick(2.5, np.nan, -1.0),
            "nullable": pd.array(pick(2, None, 1), "Int64"),
            "flag": pick(True, False),
            "category": pd.Categorical(pick("y", "x", None), ["z", "y", "w", "x"]),
            "ordered": pd.Categorical(pick("hi", "lo"), ["lo", "mid", "hi"], ordered=True),
            "time": times + pd.to_timedelta(generator.permutation(n), "s"),
            "zoned": times.tz_localize("Europe/Oslo"),
            "period": times.to_period("M"),
            "Pb": generator.lognormal(size=n),
            "Cd": np.where(generator.random(n) < 0.2, np.nan, generator.lognormal(size=n)),
        }
    )
    return frame.set_index([pd.Index(pick("u", "t"), name="well"), generator.permutation(n)])


FLOATS = make_frame()
CENSORED = FLOATS.astype({"Pb": "censored", "Cd": "censored"})
KEYS = {
    **{name: lambda name=name: name for name in FLOATS.columns[:-2]},
    "index level": lambda: "well",
    "list of one": lambda: ["text"],
    "two": lambda: ["text", "integer"],
    "two categories": lambda: ["category", "ordered"],
    "category and others": lambda: ["nullable", "category", "well"],
    "array": lambda: np.arange(60)[::-1] % 4,
    "reordered series": lambda: FLOATS.integer.iloc[::-1] * 2,
    "function": lambda: lambda label: label[1] % 3,
    "bins": lambda: pd.cut(FLOATS.Pb.rename("bin"), [0, 0.001, 1, 3]),
    "months": lambda: pd.Grouper(key="time", freq="MS"),
    "text and months": lambda: ["text", pd.Grouper(key="time", freq="MS")],
}
OPTIONS = [
    dict(zip(("sort", "dropna", "observed", "as_index"), values, strict=True))
    for values in itertools.product([True, False], repeat=4)
]


def assert_same(got, expected):
    (assert_frame_equal if expected.ndim == 2 else assert_series_equal)(got, expected)


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize("selection", ["Pb", ["Cd", "Pb"]], ids=["series", "frame"])
def test_means_for_every_key_and_option(key, selection):
    for options in OPTIONS:
        expected = FLOATS.groupby(KEYS[key](), **options)[selection].mean()
        assert_same(CENSORED.groupby(KEYS[key](), **options)[selection].censored.mean(), expected)


@pytest.mark.parametrize("key", KEYS)
def test_tables_for_every_key_and_option(key):
    for options in OPTIONS:
        expected = pd.DataFrame(FLOATS.groupby(KEYS[key](), **options).Pb.mean())
        table = CENSORED.groupby(KEYS[key](), **options).Pb.censored.summary()
        assert_frame_equal(table.rename(columns={"mean": "Pb"})[expected.columns], expected)


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize("dropna", [True, False])
def test_row_results_keep_the_users_order(key, dropna):
    options = {"dropna": dropna, "observed": False}
    # pandas' own transform misplaces rows for some of these keys, so go by the distinct values.
    members = FLOATS.groupby(KEYS[key](), **options).Pb.agg(tuple).dropna()
    expected = {
        value: rank / (len(group) + 1)
        for group in members
        for rank, value in enumerate(sorted(group), 1)
    }
    positions = CENSORED.groupby(KEYS[key](), **options).Pb.censored.plotting_positions()
    assert_series_equal(positions, FLOATS.Pb.map(expected))


@pytest.mark.parametrize("key", ["integer", "two", "months"])
@pytest.mark.parametrize("selection", ["Pb", ["Cd", "Pb"]], ids=["series", "frame"])
def test_several_quantiles(key, selection):
    expected = FLOATS.groupby(KEYS[key]())[selection].quantile([0.75, 0.1])
    got = CENSORED.groupby(KEYS[key]())[selection].censored.quantile([0.75, 0.1])
    assert_same(got, expected)


def test_ungrouped_objects():
    assert CENSORED.Pb.censored.mean() == pytest.approx(FLOATS.Pb.mean())
    assert_series_equal(CENSORED.censored.std(), FLOATS[["Pb", "Cd"]].std())
    assert_series_equal(CENSORED.Pb.censored.quantile([0.1, 0.5]), FLOATS.Pb.quantile([0.1, 0.5]))
    assert_frame_equal(CENSORED.censored.quantile([0.1]), FLOATS[["Pb", "Cd"]].quantile([0.1]))


def test_a_grouped_frame_uses_its_censored_columns():
    expected = FLOATS.groupby("text")[["Pb", "Cd"]].mean()
    assert_frame_equal(CENSORED.groupby("text").censored.mean(), expected)
    table = CENSORED.groupby("text").censored.summary()
    assert_series_equal(
        table["mean"], expected.rename_axis(columns="variable").stack().rename("mean")
    )


RESAMPLERS = {
    "series": lambda df: df.set_index("time").Pb.resample("MS"),
    "frame": lambda df: df.set_index("time")[["Pb", "Cd"]].resample("W", closed="left"),
    "selection": lambda df: df.set_index("time").resample("MS")[["Cd"]],
    "on": lambda df: df.resample("30D", on="time", label="right").Pb,
    "level": lambda df: df.set_index(["integer", "time"]).Pb.resample("QS", level="time"),
    "zoned": lambda df: df.set_index("zoned").Pb.resample("MS"),
    "durations": lambda df: df.set_index(df.time - df.time.min()).Pb.resample("20D"),
    "after groupby": lambda df: df.set_index("time").groupby("text").Pb.resample("MS"),
    "after unsorted groupby": lambda df: (
        df.set_index("time").groupby(["flag", "text"], sort=False)[["Pb", "Cd"]].resample("MS")
    ),
    "selected last": lambda df: df.set_index("time").groupby("integer").resample("MS").Pb,
    "on after groupby": lambda df: (
        df.sort_values("time", ignore_index=True).groupby("integer").resample("MS", on="time").Pb
    ),
}


@pytest.mark.parametrize("name", RESAMPLERS)
def test_resamplers(name):
    expected = RESAMPLERS[name](FLOATS).mean()
    assert_same(RESAMPLERS[name](CENSORED).censored.mean(), expected)
    if expected.ndim == 1:
        assert_index_equal(RESAMPLERS[name](CENSORED).censored.summary().index, expected.index)


@pytest.mark.parametrize("key", ["text", "category", ["text", "integer"]])
def test_no_rows(key):
    expected = FLOATS.iloc[:0].groupby(key, observed=False).Pb.mean()
    assert_same(CENSORED.iloc[:0].groupby(key, observed=False).Pb.censored.mean(), expected)


def test_a_key_named_like_a_result_column_is_refused():
    frame = CENSORED.rename(columns={"text": "status"})
    with pytest.raises(ValueError, match="'status' has the name of a column of the result"):
        frame.groupby("status", as_index=False).Pb.censored.summary()
