"""pandas' own tests for extension arrays."""

import operator

import pandas as pd
import pytest
from pandas.tests.extension import base
from pandas.tests.extension.conftest import (  # noqa: F401
    all_data,
    as_array,
    as_frame,
    as_series,
    box_in_series,
    data_repeated,
    fillna_method,
    groupby_apply_op,
    invalid_scalar,
    na_cmp,
    na_value,
    use_numpy,
)

from pandas_censored import CensoredArray, CensoredDtype

PANDAS_2 = pd.__version__.startswith("2.")
LENGTH = 100 if PANDAS_2 else 10

# What the pandas 2 suite itself warns about.
pytestmark = pytest.mark.filterwarnings(
    "ignore:Series.__getitem__ treating keys as positions",
    "ignore:matching against an empty string",
)

OPERATORS = ["add", "sub", "mul", "floordiv", "truediv", "pow", "mod"]
REDUCTIONS = ["count", "sum", "max", "min", "mean", "prod", "std", "var", "median", "kurt", "skew"]


def choices(name, values):
    """A fixture that pandas defines in its top conftest, which cannot be imported here."""
    return pytest.fixture(name=name, params=values)(lambda request: request.param)


_arithmetic = choices(
    "all_arithmetic_operators", [f"__{side}{op}__" for op in OPERATORS for side in ("", "r")]
)
_comparisons = choices(
    "comparison_op", [operator.eq, operator.ne, operator.gt, operator.ge, operator.lt, operator.le]
)
_reductions = choices("all_numeric_reductions", [*REDUCTIONS, "sem"])
_boolean_reductions = choices("all_boolean_reductions", ["all", "any"])
_all_reductions = choices("all_reductions", [*REDUCTIONS, "sem", "all", "any"])
_accumulations = choices("all_numeric_accumulations", ["cumsum", "cumprod", "cummin", "cummax"])
_sort_keys = choices("sort_by_key", [None, lambda values: values])
_nan_is_na = choices("using_nan_is_na", [True])


EXPECTED_FAILURES = {
    "test_argmin_argmax": "nobody can tell which of two values reported as >3 is the larger",
    "test_in_numeric_groupby": "a sum of bounds is honest, though the dtype is not a number",
    "test_plot_on_y_axis": "a censored value has no single position on an axis",
    "test_round": "bounds can be rounded outwards, though the dtype is not a number",
}
if PANDAS_2:
    EXPECTED_FAILURES["test_argmax_argmin_no_skipna_notimplemented"] = (
        "pandas 2 asks for NotImplementedError, which pandas 3 corrected to our ValueError"
    )


@pytest.fixture(autouse=True)
def expected_failures(request):
    if reason := EXPECTED_FAILURES.get(request.node.originalname):
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


@pytest.fixture
def using_copy_on_write():
    return not PANDAS_2 or pd.options.mode.copy_on_write is True


@pytest.fixture
def using_infer_string():
    return not PANDAS_2


@pytest.fixture
def dtype():
    return CensoredDtype()


@pytest.fixture
def data():
    kinds = ["<1", "2.5", ">7", "0.5..1.5", "4", "<?", ">?", "<0.25", "3"]
    return CensoredArray(kinds + [5 + row / 8 for row in range(LENGTH - len(kinds))])


@pytest.fixture
def data_for_twos():
    return CensoredArray([2] * LENGTH)


@pytest.fixture
def data_missing():
    return CensoredArray([None, "<1"])


@pytest.fixture
def data_for_sorting():
    return CensoredArray(["2", ">3", "<1"])


@pytest.fixture
def data_missing_for_sorting():
    return CensoredArray(["2", None, "<1"])


@pytest.fixture
def data_for_grouping():
    return CensoredArray(["2", "2", None, None, "<1", "<1", "2", ">3"])


class TestCensoredArray(base.ExtensionTests):
    def test_combine_le(self):
        """The suite's own version needs a yes or no for every pair."""
        left = pd.Series(["<1", "<10", "7"], dtype="censored")
        assert left.combine(5, operator.le).tolist() == [True, pd.NA, False]

    def _get_expected_exception(self, op_name, obj, other):
        return TypeError if any(op in op_name for op in ("floordiv", "mod")) else None

    def _cast_pointwise_result(self, op_name, obj, other, pointwise_result):
        is_comparison = op_name.strip("_") in ("eq", "ne", "lt", "le", "gt", "ge")
        return pointwise_result.astype("boolean" if is_comparison else "censored")

    def _supports_reduction(self, ser, op_name):
        return op_name in ("count", "sum", "mean", "min", "max", "median")

    def _supports_accumulation(self, ser, op_name):
        return op_name != "cumprod"

    def check_reduce(self, ser, op_name, skipna):
        """The suite would cast to float, so it gets the detects; test_reductions has the rest."""
        detects = ser[[value.is_detected for value in ser]]
        options = {} if op_name == "count" else {"skipna": skipna}
        expected = getattr(detects.astype(float), op_name)(**options)
        assert getattr(detects, op_name)(**options) == expected

    def check_accumulate(self, ser, op_name, skipna):
        detects = ser[[value.is_detected for value in ser]]
        expected = getattr(detects.astype(float), op_name)(skipna=skipna).astype("censored")
        pd.testing.assert_series_equal(getattr(detects, op_name)(skipna=skipna), expected)
