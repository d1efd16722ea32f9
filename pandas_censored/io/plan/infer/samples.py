"""Whether a table is a crosstab, and which of its columns are samples and not standards."""

import re

import numpy as np

from pandas_censored.io.layouts.crosstab import sample_rows
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.dates import is_date
from pandas_censored.io.lexicon.names import has_value_word
from pandas_censored.io.lexicon.units import split_unit
from pandas_censored.io.lexicon.words import is_identifier, summary_kind
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.plan.infer.series import are_copies
from pandas_censored.io.plan.infer.values import (
    are_numbered,
    are_repeated,
    ask_for_value,
    censored_among,
    evidence_for,
)
from pandas_censored.io.plan.roles import LIMITS
from pandas_censored.io.report import Level
from pandas_censored.io.tables.kinds import share_round

_SAMPLE = re.compile(r"(?i)\d|(in|ef)fluent|(in|out)let|stream|outfall|blank|dup|control")
_WELL = re.compile(r"(?i)([mgs]w|bh|pz|well|site|station|stn)[ _-]?\d+[a-z]?")
_PLACE = re.compile(
    r"(?i)\b(park|point|beach|landing|pond|lake|river|creek|brook|bay|bridge|road|dam|harbou?r)\b"
)
_NO_SAMPLE = re.compile(r"(?i)_id$|^(rain(fall)?|precip\w*|tide)\b")
_MONTH = re.compile(
    r"(?i)(jan|febr?)(uary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|oct(ober)?"
    r"|(sept?|nov|dec)(ember)?"
)


def choose_beside_analytes(draft: Draft, numbers: list[int]) -> None:
    """With analytes down a column, there is one column of results, or one for each sample."""
    table, format = draft.table, draft.table.options.format
    numbers = _samples(draft, numbers)
    names = [table.names[index] for index in numbers]
    are_samples = bool(table.blocks) or are_dates(draft, numbers) or are_numbered(names)
    are_samples |= len(names) > 1 and all(map(contents.is_fraction, names))
    has_value = not censored_among(draft, numbers) and any(map(has_value_word, names))
    is_long = not are_samples and (are_repeated(draft) or has_value)
    if format == "long" or (format is None and is_long):
        # A column of nothing but 'ND' may be the flag of one that has numbers.
        filled = [i for i in numbers if contents.has_numbers(table, i)] or numbers
        marked = [i for i in filled if table.has_censored(i) or i in draft.qualified]
        worded = [i for i in marked or filled if has_value_word(table.names[i])]
        likely = [i for i in filled if not is_identifier(table.names[i])]
        candidates = worded or marked or likely
        is_placed = draft.label("site") is not None or draft.label("sample") is not None
        if candidates and all(are_copies(table, candidates[0], i) for i in candidates[1:]):
            for index in candidates[1:]:
                draft.assign(index, "copy", "it has the same numbers", candidates[0])
            draft.shape = "long"
            evidence = evidence_for(draft, candidates[0]) or "no other numbers could be results"
            draft.assign(candidates[0], "value", evidence)
            return
        if candidates and (format == "long" or is_placed or not marked):
            ask_for_value(draft, candidates, {"format": "crosstab"})
    draft.shape = "crosstab"
    numbers = _without_round_ends(draft, numbers)
    _ask_about_standards(draft, numbers)
    if numbers and all(is_date(table.names[index]) for index in numbers):
        # A date with nothing but words under it is a sample all the same.
        dated = [i for i in draft.free if is_date(table.names[i]) and contents.holds_text(table, i)]
        numbers = sorted({*numbers, *dated})
    for index in numbers:
        draft.assign(index, "value", evidence_for(draft, index) or "it stands among the samples")


def _samples(draft: Draft, numbers: list[int]) -> list[int]:
    """Without the statistics, and the standards that lack the block or the date of a sample."""
    table = draft.table
    given = draft.having("value")
    numbers = [i for i in numbers if table.has_censored(i) or not _NO_SAMPLE.search(table.names[i])]
    kinds = {index: summary_kind(table.names[index]) for index in numbers}
    has_parts = any(contents.is_fraction(table.names[i]) and not kinds[i] for i in numbers)
    samples = [i for i in numbers if not kinds[i] or (kinds[i] == "total" and has_parts)] or numbers
    if table.blocks:
        samples = [i for i in samples if i in table.blocks or table.has_censored(i)]
    # What stands among the analytes' units and limits, before all the samples, is no sample.
    first = min(censored_among(draft, samples), default=0)
    shared = [i for i in draft.having(*LIMITS) if draft.assigned[i].of is None and i < first]
    shared += [index for index in draft.having("analyte") if index < first]
    samples = [index for index in samples if index > max(shared, default=-1)]
    dates = sample_rows(table, [[index] for index in samples]).get("date")
    if dates is not None:
        first = min((i for i in samples if is_date(table.header_cell(dates, i))), default=0)
        samples = [
            i for i in samples if i >= first or i in draft.qualified or table.has_censored(i)
        ]
    return sorted({*samples, *given})


def _without_round_ends(draft: Draft, samples: list[int]) -> list[int]:
    """Standards are round numbers, uncensored, at an end of samples whose numbers are not."""
    table = draft.table
    shares = {index: share_round(table.columns[index].texts[:200]) for index in samples}
    measured = [
        i
        for i in samples
        if shares[i] < 0.9 or table.has_censored(i) or i in draft.qualified or i in draft.assigned
    ]
    if not measured or np.mean([shares[index] for index in measured]) > 0.5:
        return samples
    stems = {_stem(table.names[index]) for index in measured}
    odd = [i for i in samples if not measured[0] <= i <= measured[-1]]
    odd = [i for i in odd if _stem(table.names[i]) not in stems and len(table.columns[i].cells) > 4]
    for index in odd:
        draft.assign(index, "other", "its numbers are round, as a standard's are")
    if odd:
        table.report.warn(
            f"{draft.names(odd)} were taken for standards, having only round numbers. If one is a "
            f"sample, pass roles={draft.all_as('value', odd[:1])['roles']}.",
            level=Level.LOST,
        )
    return [index for index in samples if index not in odd]


def _stem(name: str) -> str:
    return re.split(r"[\W\d_]", name)[0].casefold()


def _ask_about_standards(draft: Draft, samples: list[int]) -> None:
    """A crosstab's standards stand at an end of its samples, uncensored and unlike them."""
    table = draft.table
    known = [i for i in samples if table.has_censored(i) or i in draft.qualified]
    named = [i for i in samples if _SAMPLE.search(table.names[i])]
    has_blocks = len(known) > 1 and all(index in draft.qualified for index in known)
    is_numbered = any(char.isdigit() for i in samples for char in table.names[i])
    span = known if has_blocks else sorted({*known, *named}) if is_numbered else samples
    odd = [i for i in samples if not span[0] <= i <= span[-1] and i not in draft.assigned]
    odd = sorted(set(odd).difference(_sampled_with(draft, samples, span))) if odd else []
    headed = [i for i in samples if any(table.header_cell(r, i) for r in range(table.header.end))]
    if len(headed) > 1:  # a column under no heading at all is some sample's part
        odd += sorted(set(samples) - {*headed, *known, *odd, *draft.assigned})
    if odd and not table.blocks:
        draft.ask(
            f"it is not clear whether {draft.names(odd)} are samples, or standards or limits",
            odd,
            [draft.all_as("other", odd), draft.all_as("value", odd)],
        )


def _sampled_with(draft: Draft, samples: list[int], known: list[int]) -> list[int]:
    """The columns that have the date of a known sample. A standard may have a date of its own."""
    table = draft.table
    row = sample_rows(table, [[index] for index in samples]).get("date")
    if row is None:
        return []
    days = set(filter(is_date, (table.header_cell(row, index) for index in known)))
    return [index for index in samples if table.header_cell(row, index) in days]


def are_dates(draft: Draft, numbers: list[int]) -> bool:
    """Whether sites stand down the table, and days or months across it."""
    names = [draft.table.names[index] for index in numbers]
    dates = [name for name in names if is_date(name) or _MONTH.fullmatch(name)]
    return draft.label("sampled_at") is None and len(dates) > 1 and 3 * len(dates) >= 2 * len(names)


def are_sites(draft: Draft, numbers: list[int]) -> bool:
    """Whether dates stand down the table, and wells across it."""
    is_dated = draft.label("sampled_at") is not None and draft.label("site") is None
    names = [split_unit(draft.table.names[index])[0] for index in numbers]
    places = [name for name in names if _PLACE.search(name) and not is_analyte(name)]
    are_places = 3 * len(places) >= 2 * len(names) and not any(map(is_analyte, names))
    return is_dated and len(names) > 1 and (are_places or all(map(_WELL.fullmatch, names)))
