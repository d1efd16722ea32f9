"""One spelling for each unit and, on request, one unit for each analyte."""

import numpy as np
import pandas as pd

from pandas_censored.column.array import CensoredArray
from pandas_censored.io.grid import Column, objects
from pandas_censored.io.lexicon.units import Unit, parse_unit, shift
from pandas_censored.io.report import Report, count_of, listing, quote


def respell(unit: Column) -> Column:
    """``mg/l`` and ``mg/L`` in whichever spelling is commoner."""
    counts = np.bincount(unit.codes, minlength=len(unit.cells))
    spellings: dict[tuple[Unit, str], str] = {}
    for _, text in sorted(zip(-counts[1:], unit.texts[1:], strict=True)):
        spellings.setdefault(_identity(text), text)
    return unit.rewrite(lambda text: text and spellings[_identity(text)])


def _identity(text: str) -> tuple[Unit, str]:
    """``ug/g`` equals ``mg/kg``, but it takes a conversion to say so."""
    return parse_unit(text), str(parse_unit("g/" + text.partition("/")[2]).power)


def settle_units(frame: pd.DataFrame, convert: bool, report: Report) -> None:
    """Warn of analytes that come in several units, after converting those that can be."""
    if "unit" not in frame:
        return
    codes, units = pd.factorize(frame["unit"])
    analytes, names = (
        pd.factorize(frame["analyte"]) if "analyte" in frame else (np.zeros_like(codes), ["result"])
    )
    counted = (codes >= 0) & (analytes >= 0)
    in_use = counted & frame["result"].notna().to_numpy() & (convert | ~frame["is_qc"].to_numpy())
    pairs = analytes * len(units) + codes
    found, counts = np.unique(pairs[in_use], return_counts=True)
    usage = pd.DataFrame(
        {
            "analyte": found // max(len(units), 1),
            "unit": objects(units)[found % max(len(units), 1)],
        },
        index=found,
    ).iloc[np.argsort(-counts, kind="stable")]
    if convert and len(usage):
        usage = _convert(frame, usage, np.where(counted, pairs, -1), report)
    mixed = usage[usage.duplicated("analyte", keep=False)]
    if len(mixed):
        _warn(mixed, list(names), convert, report)


def _convert(
    frame: pd.DataFrame, usage: pd.DataFrame, pairs: np.ndarray, report: Report
) -> pd.DataFrame:
    """Convert in place. ``usage`` lists analyte and unit pairs, the commonest first."""
    parsed = pd.DataFrame(map(parse_unit, usage["unit"]), index=usage.index)
    commonest = pd.concat([usage, parsed], axis=1).groupby(["analyte", "family", "basis"])
    target = commonest[["unit", "power"]].transform("first")
    position = usage.index.get_indexer(pairs)
    changed = np.append(target["unit"] != usage["unit"], False)[position]
    if changed.any():
        powers = np.append(parsed["power"] - target["power"], 0)[position]
        result = frame["result"].array
        frame["result"] = CensoredArray._simple_new(
            shift(result._lower, powers), shift(result._upper, powers)
        )
        if "unit_raw" not in frame:
            frame.insert(frame.columns.get_loc("unit"), "unit_raw", frame["unit"].copy())
        frame["unit"] = frame["unit"].mask(changed, target["unit"].to_numpy()[position])
        report.facts["converted"] = int(changed.sum())
    return usage.assign(unit=target["unit"]).drop_duplicates()


def _warn(mixed: pd.DataFrame, names: list[str], converted: bool, report: Report) -> None:
    analytes = mixed["analyte"].unique()
    shown = [
        f"{quote(names[code])} ({listing(map(quote, mixed['unit'][mixed['analyte'] == code]))})"
        for code in analytes[:3]
    ]
    remedy = (
        "They differ by more than a metric prefix, so group by unit too."
        if converted
        else "Group by unit too, or pass harmonize_units=True to convert between metric prefixes."
    )
    report.warn(
        f"several units are used for {count_of(len(analytes), 'analyte')}: {', '.join(shown)}"
        f"{', ...' if len(analytes) > 3 else ''}. {remedy}"
    )
