import copy

import numpy as np
import pandas as pd
import pytest

from pandas_censored import Censored


@pytest.mark.parametrize(
    ("text", "bounds", "true"),
    [
        ("2.5", (2.5, 2.5), {"detected"}),
        ("<1", (-np.inf, 1), {"censored", "left"}),
        (">1", (1, np.inf), {"censored", "right"}),
        ("0.5..1", (0.5, 1), {"censored", "interval"}),
        ("<?", (-np.inf, np.nan), {"censored", "left"}),
        (">?", (np.nan, np.inf), {"censored", "right"}),
    ],
)
def test_each_kind(text, bounds, true):
    value = Censored(text)
    np.testing.assert_equal((value.lower, value.upper), bounds)
    kinds = ("detected", "censored", "left", "right", "interval")
    assert {kind for kind in kinds if getattr(value, f"is_{kind}")} == true
    assert (str(value), repr(value)) == (text, f"Censored('{text}')")
    assert {value: "found"}[copy.deepcopy(value)] == "found"
    assert not pd.isna(value)


def test_only_a_detect_equals_its_number():
    assert Censored("1") == 1
    assert hash(Censored("1")) == hash(1)
    assert Censored("<1") != 1
    assert Censored("<1") == "<1.0"
    assert Censored("<1") != "apple"


def test_there_is_no_total_order():
    assert (Censored("<10") > 7) is pd.NA
    with pytest.raises(TypeError):
        sorted([Censored("<10"), Censored("7")])


def test_it_is_immutable_and_never_missing():
    with pytest.raises(AttributeError):
        Censored("<1").upper = 2
    with pytest.raises(ValueError, match=r"pd\.NA"):
        Censored("n/a")


def test_format_keeps_the_sign():
    assert f"{Censored('<1'):.2f}|{Censored('1..2'):>10.1f}|" == "<1.00|  1.0..2.0|"
