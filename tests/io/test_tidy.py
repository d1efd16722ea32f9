"""Units, dates, loaded frames and several sources."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import pandas_censored as pdc

LONG = "site,analyte,result,unit\n"


def test_spellings_of_a_unit_are_one(read):
    assert set(read(LONG + "A,Pb,<1,mg/l\nA,Pb,2,mg/L\nA,Pb,3,mg/L\n").unit) == {"mg/L"}


def test_harmonising_units(read, texts):
    text = LONG + "A,Pb,<0.0007,mg/L\nA,Pb,2,µg/L\nA,Pb,3,ug/l\nA,Cd,4,mg/L\n"
    assert texts(read(text, warns="harmonize_units=").result) == ["<0.0007", "2", "3", "4"]
    frame = read(text, harmonize_units=True)
    assert texts(frame.result) == ["<0.7", "2", "3", "4"]
    assert (frame.unit[:3].nunique(), frame.unit_raw[0], frame.unit[3]) == (1, "mg/L", "mg/L")


@pytest.mark.parametrize("other", ["mg/kg", "mg/L as N", "mmol/L", "ppm"])
def test_only_prefixes_are_converted(results, other):
    text = LONG + f"A,NO3,<1,ug/L\nA,NO3,2,ug/L\nA,NO3,3,{other}\n"
    assert results(text, harmonize_units=True, warns="more than a metric prefix") == [
        "<1",
        "2",
        "3",
    ]


def test_nondetects_are_not_parted_from_their_detects_in_silence(read):
    assert read(LONG + "A,Pb,ND,\nA,Pb,2,mg/L\n").unit.tolist() == ["mg/L", "mg/L"]
    assert read(LONG + "A,Pb,<1,\nA,Pb,2,mg/L\n", warns="no unit for 1 censored").unit.isna()[0]


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("2021-03-14", "2021-03-14"),
        ("14.03.2021", "2021-03-14"),
        ("3/14/21 2:30 PM", "2021-03-14 14:30"),
        ("14-Mar-2021", "2021-03-14"),
        ("14. März 2021", "2021-03-14"),
        ("March 14th 2021", "2021-03-14"),
        ("20210314143000", "2021-03-14 14:30"),
        ("2021-03-14T14:30:00+01:00", "2021-03-14 14:30"),
        ("44269", "2021-03-14"),
    ],
)
def test_dates(read, cell, moment):
    assert read(f"site,date,Pb\nA,{cell},<1\n", tidy=True).sampled_at[0] == pd.Timestamp(moment)


def test_day_and_month_are_never_guessed(read):
    text = "site,date,Pb\nA,01/02/2024,<1\n"
    assert read(text, warns="dayfirst=").date[0] == "01/02/2024"
    assert read(text, dayfirst=True).date[0] == pd.Timestamp("2024-02-01")
    assert read(text, dayfirst=False).date[0] == pd.Timestamp("2024-01-02")
    assert read(text + "B,13/02/2024,2\n").date[0] == pd.Timestamp("2024-02-01")


def test_a_loaded_frame_keeps_its_index_and_is_not_changed(read, texts):
    frame = pd.DataFrame({"site": ["A", "B"], "Pb": ["<1", 2.5], "n": [1, 2]}, index=[7, 3])
    before = frame.copy()
    found = read(frame)
    assert (found.index.tolist(), texts(found.Pb)) == ([7, 3], ["<1", "2.5"])
    pd.testing.assert_frame_equal(frame, before)


def test_a_frame_shaped_as_dataretrieval_gives_it(read, texts):
    moments = pd.DatetimeIndex(["2020-01-01 10:00", "2020-02-01"], tz="UTC", name="datetime")
    frame = pd.DataFrame({"site_no": "01", "r00618": ["<", np.nan], "p00618": [0.1, 0.4]}, moments)
    tidy = read(frame, tidy=True)
    assert (texts(tidy.result), set(tidy.site)) == (["<0.1", "0.4"], {"01"})
    assert tidy.sampled_at[0] == pd.Timestamp("2020-01-01 10:00")


def test_several_sources_give_one_table(read, texts, tmp_path):
    path = tmp_path / "wide.csv"
    path.write_text("Well;Pb (mg/l)\nB;<0,002\n", "utf-8")
    sources = [
        io.StringIO(LONG + "A,Pb,<1,ug/L\nA,Pb,3,ug/L\n"),
        path,
        pd.DataFrame({"site": ["C"], "Cd": [4]}),
    ]
    frame = read(sources, harmonize_units=True)
    assert (texts(frame.result), texts(frame.site)) == (["<1", "3", "<2", "4"], list("AABC"))
    assert frame.source.tolist() == ["open file", "open file", str(path), "DataFrame"]
    assert [source["layout"] for source in frame.attrs["lab"]["sources"]] == [
        "long",
        "wide",
        "wide",
    ]


def test_the_record_is_plain_data(read):
    lab = read("Report\n\nsite;Pb\nA;<0,5\nB;1\n\nNote: simulated\n").attrs["lab"]
    assert json.loads(json.dumps(lab)) == lab
    assert [lab[name] for name in ("encoding", "sep", "decimal", "header")] == [
        "utf-8",
        ";",
        ",",
        2,
    ]
    assert [skip["rows"] for skip in lab["skipped"]] == ["1", "7"]


def test_a_saved_tidy_table_reads_back(read, texts, tmp_path):
    text = "Well,Parameter,Value,Flag,RL,Unit\nA,Pb,,U,1,mg/L\nA,Pb,2,J,1,ug/L\nA,Pb,,U,,ug/L\n"
    frame = read(text, harmonize_units=True)
    pdc.to_parquet(frame, tmp_path / "tidy.parquet")
    for saved in frame.to_csv(index=False), tmp_path / "tidy.parquet", frame:
        again = read(saved)
        assert (list(again), texts(again.result)) == (list(frame), ["<1000", "2", "<?"])


def test_a_very_wide_frame_takes_new_columns_without_a_warning(read, recwarn):
    frame = read(",".join(f"c{i}" for i in range(150)) + "\n<1" + ",2" * 149 + "\n")
    frame["new"] = 1
    assert not recwarn.list
