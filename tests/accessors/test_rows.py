"""What the accessor gives for each row."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

import pandas_censored as pdc
from tests.samples import column

INF, NAN = np.inf, np.nan
KINDS = column("2.5 <1 >9 1..2 <? >? NA", index=list("abcdefg"), name="Pb")


def text(results):
    return " ".join(map(str, results))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("lower", [2.5, -INF, 9, 1, -INF, NAN, NAN]),
        ("upper", [2.5, 1, INF, 2, NAN, INF, NAN]),
        ("value", [2.5, 1, 9, NAN, NAN, NAN, NAN]),
        ("is_detected", [1, 0, 0, 0, 0, 0, 0]),
        ("is_censored", [0, 1, 1, 1, 1, 1, 0]),
        ("is_left", [0, 1, 0, 0, 1, 0, 0]),
        ("is_right", [0, 0, 1, 0, 0, 1, 0]),
        ("is_interval", [0, 0, 0, 1, 0, 0, 0]),
    ],
)
def test_properties(name, expected):
    got = getattr(KINDS.censored, name)
    assert_array_equal(got, expected)
    assert got.dtype == (bool if name.startswith("is_") else float)
    assert got.name == "Pb"
    assert_frame_equal(getattr(KINDS.to_frame().assign(site=1).censored, name), got.to_frame())


def test_changing_a_view_leaves_the_column_alone():
    results = column("2.5 <1")
    lower = results.censored.lower
    lower.iloc[0] = 0
    assert text(results) == "2.5 <1"


@pytest.fixture
def sites():
    return pd.DataFrame(
        {
            "site": list("aaaabbbc"),
            "Pb": column("<? <5 3 8 <? 0 0.4 <?"),
            "limit": [2, 9, 9, 9, NAN, 9, 9, 1],
        }
    )


def test_with_limit(sites):
    assert text(sites.Pb.censored.with_limit(2)) == "<2 <5 3 8 <2 0 0.4 <2"
    assert text(sites.Pb.censored.with_limit(sites.limit[::-1])) == "<2 <5 3 8 <? 0 0.4 <1"
    assert text(sites.groupby("site").Pb.censored.with_limit("min")) == "<3 <5 3 8 <0.4 0 0.4 <?"
    assert text(column(">? 3 <?").censored.with_limit(100, side="right")) == ">100 3 <?"


def test_censor_at(sites):
    assert text(sites.groupby("site").Pb.censored.censor_at("max")) == "<? <5 <5 8 <? 0 0.4 <?"
    results = column("<1 <9 5 4.9 1..5 1..6 >2 NA")
    assert text(results.censored.censor_at(5)) == "<5 <9 5 <5 <5 1..6 >2 <NA>"


@pytest.mark.parametrize("limit", ["lowest", INF, [1, 2], None, True])
def test_a_limit_that_is_none_is_refused(sites, limit):
    with pytest.raises((ValueError, TypeError), match="limit"):
        sites.Pb.censored.with_limit(limit)


def test_impute_keeps_the_detects_of_a_group_without_an_estimate():
    grouped = column("<1 2 4 NA <? 3 7").groupby(pd.Series([*"aaaabb", None]))
    with pytest.warns(pdc.EstimationWarning, match="limit unknown: 'b'"):
        assert_array_equal(grouped.censored.impute("half"), [0.5, 2, 4, NAN, NAN, 3, NAN])


def test_impute_names_the_methods_that_fill_in():
    with pytest.raises(ValueError, match=r"'km' has no filled-in values\. Use one of 'mle', 'ros'"):
        KINDS.censored.impute("km")


def test_to_scipy_by_group():
    data = column("<1 2 >3 4 NA").groupby(pd.Series(list("babba"))).censored.to_scipy()
    assert {key: (len(part), part.num_censored()) for key, part in data.items()} == {
        "a": (1, 0),
        "b": (3, 2),
    }
