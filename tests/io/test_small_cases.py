"""Cases that users of other tools have stumbled on, from the file to the number."""

import math

import pytest

from pandas_censored.io.reader import LabError

LONG = "site,analyte,value,qualifier,RL\n"
WQX = (
    "CharacteristicName,ResultMeasureValue,ResultMeasure/MeasureUnitCode,"
    "ResultDetectionConditionText,DetectionQuantitationLimitTypeName,"
    "DetectionQuantitationLimitMeasure/MeasureValue,"
    "DetectionQuantitationLimitMeasure/MeasureUnitCode\n"
)


@pytest.fixture
def column(read):
    return lambda *cells: read("Pb\n" + "\n".join(cells) + "\n", tidy=True)["result"]


def test_an_empty_value_with_a_limit_and_no_flag_is_missing(results):
    assert results(LONG + "A,Pb,,,0.5\nA,Pb,2,,0.5\n") == [None, "2"]


def test_u_and_nd_give_the_same_nondetect(results):
    assert results(LONG + "A,Pb,0.5,U,\nA,Pb,ND,,0.5\n") == ["<0.5", "<0.5"]


def test_a_zero_that_is_not_detected_takes_its_limit(results):
    assert results(WQX + "Lead,0,mg/L,Not Detected,,0.05,mg/L\n") == ["<0.05"]


def test_a_lower_limit_is_no_limit_for_a_result_above_range(results):
    row = "Lead,,,Present Above Quantification Limit,Lower Quantitation Limit,1,mg/L\n"
    assert results(WQX + row, warns="conflicts") == [">?"]


def test_a_late_nondetect_reads_as_an_early_one(read, texts):
    detects, nondetect = "Lead,2,mg/L,,,,\n" * 5000, "Lead,,,Not Detected,,0.5,mg/L\n"
    early, late = read(WQX + nondetect + detects), read(WQX + detects + nondetect)
    assert texts(late.result) == texts(early.result)[::-1] == ["2"] * 5000 + ["<0.5"]
    assert set(late.unit) == set(early.unit) == {"mg/L"}


def test_a_limit_without_a_flag_censors_nothing(results):
    assert results(WQX + "Lead,0.002,mg/L,,,0.5,µg/L\nLead,0.0001,mg/L,,,0.5,µg/L\n") == [
        "0.002",
        "0.0001",
    ]


def test_a_change_of_unit_moves_the_limits(column, texts):
    assert texts(column("<20", "ND<20") / 1000) == ["<0.02", "<0.02"]


def test_exponents_and_bare_points(column, texts):
    assert texts(column("2E-3", "<5E-4", "<=.5")) == ["0.002", "<0.0005", "<0.5"]


def test_nothing_censored(column):
    values = column("1", "2", "3", "4", "10").censored
    assert values.mean() == pytest.approx(4)
    assert values.std() == pytest.approx(3.5355, abs=5e-5)


def test_an_all_censored_site_spares_the_other(read):
    frame = read("site,Pb\nA,<1\nA,<1\nA,<1\nB,2\nB,4\n")
    table = frame.groupby("site").Pb.censored.summary(errors="ignore")
    assert math.isnan(table.loc["A", "mean"])
    assert table.loc["A", ["status", "n", "n_censored"]].tolist() == ["all censored", 3, 3]
    assert table.loc["B", "mean"] == pytest.approx(3)


def test_kaplan_meier_restricted_or_not(column):
    values = column("<1", "<1", "2", "3", "5", "8").censored
    assert values.mean("km") == pytest.approx(3.6667, abs=5e-5)
    assert values.mean("km", restricted=True) == pytest.approx(3.3333, abs=5e-5)


def test_unusable_resamples_are_counted(column):
    values = column(*["<1"] * 8, "2", "2", "5").censored
    limits = values.ci("km", interval="percentile", errors="ignore")
    # About 3% of the resamples hold no detect at all.
    assert 20 < limits.attrs["unusable_resamples"] < 2000


def test_a_limit_above_all_detects(column):
    summary = column("1", "2", "3", "<10").censored.summary("km")
    assert (summary["mean"], summary["n"]) == (pytest.approx(2), 4)


def test_negative_values(column):
    assert column("<-3", "-2", "-1", "1", "2").censored.median("km") == -1


def test_a_limit_in_a_unit_of_another_kind_is_refused(results):
    text = WQX + "Lead,0,mg/L,Not Detected,,5,mg/kg\n"
    with pytest.raises(LabError, match=r"row 2.*'mg/kg' to 'mg/L'"):
        results(text)
