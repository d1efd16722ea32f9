"""Which number becomes a nondetect's limit, and how a row's flags are reconciled."""

import io

import pytest

from pandas_censored.io.lexicon.codes import QUALIFIERS, Meaning
from pandas_censored.io.reader import LabError, read_lab


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("ND,,0,", "<?"),
        ("ND,,0,1", "<1"),
        ("ND,,5,1", "<5"),
        ("<LOQ,,,1", "<?"),
        ("<BLQ,,5,1", "<5"),
        ("<LOD,,5,1", "<1"),
        ("<LOD,,5,", "<5"),
        ("3,<LOQ,5,1", "<5"),
        ("3,<LOQ,,1", "<3"),
        ("3,U,5,1", "<3"),
        ("0,U,5,1", "<5"),
        ("-0.2,U,5,1", "<5"),
        ("-0.2,<,5,1", "<-0.2"),
        ("<?,,5,1", "<?"),
        ("TNTC,,5,1", ">?"),
        ("OOR >,,5,1", ">?"),
        ("OOR <,,5,1", "<5"),
        ("NT,,5,1", None),
        (",DNQ,5,1", "1..5"),
        (",DNQ,5,5", "<5"),
        (",DNQ,,1", "<?"),
    ],
)
def test_the_limit_of_a_nondetect(results, cells, expected):
    text = f"Analyte,Result,Qualifier,RL,MDL\nPb,{cells}\nPb,9,,5,1\n"
    assert results(text) == [expected, "9"]


def test_m_among_other_qualifiers_is_a_note(results):
    text = "Analyte,Result,Qualifier\nPb,1,U\nPb,2,J H M\nPb,3,M\n"
    warns = ["became missing", "keep their number"]
    assert results(text, errors="coerce", warns=warns) == ["<1", "2", None]


def test_a_plain_censored_gives_way_to_a_sign(results):
    text = "Analyte,Result,Censored,Sign\nPb,1,TRUE,\nPb,9,TRUE,>\nPb,>8,TRUE,\nPb,3,FALSE,\n"
    assert results(text, flag=["Censored", "Sign"]) == ["<1", ">9", ">8", "3"]


def test_two_sides_conflict(results):
    text = "Analyte,Result,Qualifier\nPb,>9,U\nPb,3,\n"
    assert results(text, warns="both below and above") == [None, "3"]


def test_a_limit_in_a_unit_that_does_not_convert(results):
    text = "Analyte,Result,Unit,RL,RL Unit\nPb,ND,mg/L as N,5,ug/L as NO3\n"
    with pytest.raises(LabError, match="cannot be converted"):
        results(text)
    assert results(text, errors="coerce", warns="were not used") == ["<?"]


def test_one_given_limit_does_not_serve_both_sides(results):
    assert results("Analyte,Result\nPb,ND\nPb,TNTC\nPb,3\n", limit=2) == ["<2", ">?", "3"]
    assert results("Analyte,Result\nPb,1\nPb,TNTC\n", limit=2) == ["1", ">2"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [("0,DNQ", "1..5"), ("3,DNQ", "3"), ("-0.2,<", "<1"), ("<3,Puzzling", "<3")],
)
def test_a_number_that_stands_for_none(results, cells, expected):
    warns = "not understood" if "Puzzling" in cells else ()
    assert results(f"Result,ResQualCode,MDL,RL\n{cells},1,5\n", warns=warns) == [expected]


def test_a_censoring_level_outranks_the_limit_that_is_named(results):
    text = (
        "Result_Characteristic,Result_Measure,Result_ResultDetectionCondition,DetectionLimit_TypeA,"
        "DetectionLimit_MeasureA,DetectionLimit_TypeB,DetectionLimit_MeasureB\n"
        "Pb,,Below Detection Limit,Method Detection Level,0.1,Censoring Level,0.5\n"
    )
    assert results(text) == ["<0.5"]


def test_datastream_has_no_types_for_upper_limits(results):
    text = (
        "CharacteristicName,ResultValue,ResultDetectionCondition,"
        "ResultDetectionQuantitationLimitMeasure,ResultDetectionQuantitationLimitType\n"
        "E. coli,,Above Detection/Quantification Limit,2420,Method Detection Level\n"
    )
    assert results(text) == [">2420"]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("dry", [["<1", None], ["<1", "<?"], ["<1", ">?"], ["<1", None]]),
        ('"1,450"', [["<1", "1.45"], ["<1", "1450"]]),
    ],
)
@pytest.mark.filterwarnings("ignore::pandas_censored.LabWarning")
def test_each_choice_of_a_refusal_works(texts, cell, expected):
    text = f"Analyte,Result\nPb,<1\nPb,{cell}\n"
    with pytest.raises(LabError) as caught:
        read_lab(io.StringIO(text))
    frames = [read_lab(io.StringIO(text), **choice) for choice in caught.value.choices]
    assert [texts(frame.result) for frame in frames] == expected


def test_leaving_out_a_cell_with_a_sign_is_not_advised(results):
    text = "Analyte,Result\nPb,1\nPb,<<2\n"
    with pytest.raises(LabError, match="may be censored") as caught:
        results(text)
    assert not caught.value.choices
    assert results(text, codes={"<<2": "<"}) == ["1", "<?"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (",<MRL 0.06", "<0.06"),
        ("0.01,<RL 0.06", "<0.06"),
        ('0.03,"E, <MRL 0.06"', "0.03"),
        ("2,ND - No value detected", "<2"),
        ("2,The analyte was not detected at or above the reported result", "<2"),
        ("2,Less than the reporting limit but greater than the MDL", "2"),
        ('2,"B - found in blank, U - not detected"', "<2"),
        ("2,NA", "2"),
        ("2,nan", "2"),
    ],
)
def test_a_flag_with_its_limit_or_its_description(results, cells, expected):
    text = f"Analyte,Result,Qualifier\nPb,{cells}\nPb,1,U\nPb,9,\n"
    assert results(text) == [expected, "<1", "9"]


def test_a_word_in_a_sentence_is_no_code():
    assert QUALIFIERS.meaning("Bottle left open") is Meaning.UNKNOWN
    assert QUALIFIERS.meaning("U bottle left open") == Meaning.LEFT | Meaning.UNKNOWN


@pytest.mark.parametrize(
    ("limit", "expected"),
    [("Detection Limit", ["<0.1", "<0.1", "<0.08"]), ("RL", ["<0.002", "<0.05", "<0.08"])],
)
def test_a_flagged_number_under_the_detection_limit_is_not_the_limit(results, limit, expected):
    rows = "".join(f"Pb,{number},0.1,U\n" for number in (0.002, 0.05, 0.08))
    assert results(f"Analyte,Result,{limit},Qualifier\n{rows}") == expected
