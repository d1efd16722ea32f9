import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import find

from pandas_censored import testing
from tests.column.helpers import column, shown


def test_each_kind_equals_itself_and_no_other():
    kinds = testing.every_kind()
    testing.assert_censored_equal(kinds, shown(kinds).split())
    for shift in range(1, len(kinds)):
        with pytest.raises(AssertionError, match="10 of 10 results differ"):
            testing.assert_censored_equal(kinds, np.roll(kinds.to_numpy(), shift))


def test_tolerance_covers_numbers_but_not_kinds():
    testing.assert_censored_equal(column("<1.001 2"), ["<1", 2.001], rtol=0.01)
    for other in ["<1", 2], [1.001, 2], ["<1.001", "2..2.0000000000001"]:
        with pytest.raises(AssertionError, match="1 of 2 results differ"):
            testing.assert_censored_equal(column("<1.001 2"), other)


@pytest.mark.parametrize(
    ("actual", "expected", "message"),
    [
        (pd.Series(["<1"], dtype=object), ["<1"], "censored dtype, but found object"),
        (1.0, 1, "censored dtype, but found float"),
        (column("1 1"), [1], "Expected 1 rows"),
        (column("1"), column("1", index=[5]), "The index"),
        (column("1"), column("1").to_frame(), "Expected DataFrame"),
    ],
)
def test_dtype_and_shape_must_match(actual, expected, message):
    with pytest.raises(AssertionError, match=message):
        testing.assert_censored_equal(actual, expected)


def test_frames(wells):
    testing.assert_censored_equal(wells.assign(Pb=wells.Pb * 0.1 * 3 / 0.3), wells)
    for name, changed in ("Pb", wells.Cd), ("Pb", wells.Pb.astype(str)), ("depth", 0.0):
        with pytest.raises(AssertionError, match=name):
            testing.assert_censored_equal(wells.assign(**{name: changed}), wells)


def test_within_bounds():
    values = column("<1 2 3..4 >5 <? NA")
    testing.assert_within_bounds(values, [0.5, 2, 4, 9, 100, None])
    with pytest.raises(AssertionError, match=r"6 of 6 .* 1\.5 is not <1 at label 0"):
        testing.assert_within_bounds(values, [1.5, 2.1, 2.9, 4, None, 0])


def test_simulated_results_catch_a_pipeline_that_substitutes():
    data = testing.simulated_results(200, limits=1, n_groups=3)
    assert data.equals(testing.simulated_results(200, limits=1, n_groups=3))
    assert data["result"].censored.is_left.equals(data["true"] < 1)
    assert sorted(data["group"].unique()) == [0, 1, 2]
    testing.assert_within_bounds(data["result"], data["true"])
    with pytest.raises(AssertionError):
        testing.assert_within_bounds(data["result"].censored.value.astype("censored"), data["true"])
    with pytest.raises(ValueError, match="finite limits"):
        testing.simulated_results(limits=[])


@pytest.mark.parametrize("sign", ["<?", ">?", "..", "NA"])
def test_the_strategy_reaches_the_rare_kinds(sign):
    assert len(find(testing.series_strategy(), lambda values: sign in shown(values))) == 1


def test_no_test_library_is_imported():
    code = "import sys, pandas_censored.testing; print({'pytest', 'hypothesis'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
