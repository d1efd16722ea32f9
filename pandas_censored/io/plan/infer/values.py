"""Which columns hold the results, and so whether the table is long, wide or a crosstab."""

import re

import numpy as np

from pandas_censored.io.layouts import flags
from pandas_censored.io.layouts.crosstab import sample_rows
from pandas_censored.io.lexicon.analytes import is_analyte, is_field_reading
from pandas_censored.io.lexicon.dates import is_date
from pandas_censored.io.lexicon.names import has_value_word, words_of
from pandas_censored.io.lexicon.units import split_unit
from pandas_censored.io.lexicon.words import is_identifier, key, rank_of, role_of, summary_kind
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.infer import contents, labels
from pandas_censored.io.plan.infer.series import are_copies
from pandas_censored.io.plan.roles import FLAGS, LIMITS
from pandas_censored.io.report import Level
from pandas_censored.io.tables.kinds import share_round

_WEAK_NAMES = ("amount", "reading", "finding", "val", "obs", "res", "measurement")
_OF_QC = re.compile(r"blank|spike|dup|duplicate|surrogate|lcs|msd?")
_NONDETECTS = re.compile(r"nondetect|lessthan|^nd(value|limit|result)")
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
_MOST_CHOICES = 6


def evidence_for(draft: Draft, index: int) -> str | None:
    """What shows that a column of numbers holds results, if anything does."""
    table = draft.table
    if table.has_censored(index):
        return "it has censored cells"
    if index in draft.qualified:
        return "it has a flag or limit"
    if index in table.blocks or index in draft.owners("other", "uncertainty", "unit"):
        return "it heads a block of columns"
    if is_analyte(table.names[index]):
        return "it is named as an analyte"
    return "it has a unit" if table.unit(index) else None


def censored_among(draft: Draft, numbers: list[int]) -> list[int]:
    """The columns that have censored cells, or a flag that censors."""
    table = draft.table
    flagged = {
        draft.assigned[index].of
        for index in draft.having(*FLAGS)
        if flags.states_censoring(table, index, draft.role(index))
    }
    flagged |= draft.owners("lower_bound")
    return [index for index in numbers if index in flagged or table.has_censored(index)]


def find_named_value(draft: Draft, numbers: list[int], taken: set[int]) -> int | None:
    """The one column of results, if a name such as ``Result`` and its cells agree on it."""
    table = draft.table
    has_analytes = draft.label("analyte") is not None
    worded = [i for i in draft.free if table.role(i) == "value" and i not in taken]
    named = [i for i in worded if i in numbers or table.columns[i].is_empty]
    if len(worded) == 1 and not named and (not numbers or has_analytes):
        # It is the results even if unreadable, unless it holds 'Pass' beside a column of numbers.
        named = worded if not numbers or contents.has_numbers(table, worded[0]) else []
    if not named and not table.blocks:
        return _likeliest_value(draft, numbers)
    named.sort(key=lambda i: (table.columns[i].is_empty, rank_of(table.words[i]), table.unit(i)))
    if not named or table.is_repeated(named[0]) or table.blocks:
        return None
    if not has_analytes and len(named) > 1 and not role_of(table.words[named[0]], listed_only=True):
        return None  # Pb_result, Cd_result
    if has_analytes:
        numbers = [i for i in numbers if not _set_aside(draft, i, named[0])]
        named = [index for index in named if index not in draft.assigned]
    censored = censored_among(draft, numbers)
    best = next((index for index in named if index in censored), named[0])
    others = [i for i in numbers if i != best and (i in named or i in censored)]
    copies = [i for i in others if are_copies(table, best, i)]
    copies += [i for i in others if i not in copies and any(table.are_equal(i, c) for c in copies)]
    rivals = [index for index in others if index not in copies]
    if not has_analytes and any(i in censored and i not in named for i in rivals):
        return None
    for index in copies:
        draft.assign(index, "copy", "it has the same numbers", best)
    _weigh_rivals(draft, best, rivals, censored)
    draft.assign(best, "value", "name")
    return best


def _set_aside(draft: Draft, index: int, value: int) -> bool:
    """Settle a column of numbers that is shown to be no rival of the results."""
    table = draft.table
    if index == value or index in draft.assigned:
        return False
    if any(map(_OF_QC.fullmatch, words_of(table.names[index]))):
        draft.assign(index, "other", "it is named as a blank, spike or duplicate")
    elif table.role(index) == "censored" or _NONDETECTS.search(key(table.names[index])):
        if not (table.columns[index].filled & table.columns[value].filled).any():
            draft.assign(index, "nondetects", "name, and it fills just the gaps", value)
    elif (
        table.role(index) == "value"
        and index not in draft.qualified
        and not table.has_censored(index)
    ):
        ours, theirs = (contents.plain_numbers(table.columns[i]) for i in (value, index))
        rows = (ours > 0) & (theirs > 0)
        powers = np.log10(ours[rows] / theirs[rows])
        if powers.any() and np.allclose(powers, powers.round()):
            draft.assign(index, "other", "it has the same results in another unit")
    return index in draft.assigned


def _likeliest_value(draft: Draft, numbers: list[int]) -> int | None:
    """In a table with one row a result and no telling name: the one column that fits."""
    table = draft.table
    analyte = draft.label("analyte")
    likely = [i for i in numbers if not is_identifier(table.names[i])]
    worded = [index for index in likely if has_value_word(table.names[index])]
    others = [index for index in likely if index not in worded]
    names = [table.names[index] for index in others if analyte is None]
    if any(table.has_censored(index) or index in draft.qualified for index in others):
        return None
    if any(is_analyte(name) and not is_field_reading(name) for name in names):
        return None
    if analyte is None:  # either shows that there is one column of results
        units = {*draft.having("unit"), *(i for i in draft.free if contents.holds_units(table, i))}
        found = worded if len(units) == 1 or labels.hints_at_analytes(draft) else []
        marked = [i for i in found if i in draft.qualified or table.has_censored(i)]
        found = marked or found
        evidence = "a word of its name, and a column of units or analytes"
    elif (
        _are_repeated(draft) and not worded and not _are_numbered([table.names[i] for i in likely])
    ):
        found = [i for i in likely if not contents.holds_whole_numbers(table, i)]
        sizes = [
            len(table.columns[i].cells) for i in likely if not contents.holds_serials(table, i)
        ]
        found = [i for i in found if len(found) == 1 and len(table.columns[i].cells) >= max(sizes)]
        evidence = "no other column has such varied numbers, or any with decimals"
    else:
        return None
    if len(found) != 1:
        return None
    draft.assign(found[0], "value", evidence)
    return found[0]


def _are_repeated(draft: Draft) -> bool:
    """Whether the rows are single results, and not each analyte's one row in a crosstab."""
    analytes = draft.table.columns[draft.label("analyte") or 0]
    return _is_labelled(draft) or 2 * (len(analytes.cells) - 1) <= len(draft.table)


def _is_labelled(draft: Draft) -> bool:
    return any(draft.label(role) is not None for role in ("site", "sample", "sampled_at"))


def _weigh_rivals(draft: Draft, best: int, rivals: list[int], censored: list[int]) -> None:
    table = draft.table

    def strength(index: int) -> tuple[bool, bool]:
        name = table.words[index]
        is_listed = role_of(name, listed_only=True) == "value" and key(name) not in _WEAK_NAMES
        return index in censored, is_listed

    if equals := [index for index in rivals if strength(index) >= strength(best)]:
        ask_for_value(draft, [best, *equals])
    elif rivals and best not in censored:
        table.report.warn(
            f"the results were taken from {draft.names([best])}, not {draft.names(rivals)}. "
            "Pass value= to choose."
        )


def ask_for_value(draft: Draft, columns: list[int], *more: dict[str, object]) -> None:
    names = [draft.table.names[index] for index in columns]
    draft.ask(
        f"it is not clear which of {draft.names(columns)} holds the results",
        columns,
        [*({"value": name} for name in names[:_MOST_CHOICES]), *more],
    )


def choose_beside_analytes(draft: Draft, numbers: list[int]) -> None:
    """With analytes down a column, there is one column of results, or one for each sample."""
    table, format = draft.table, draft.table.options.format
    numbers = _samples(draft, numbers)
    names = [table.names[index] for index in numbers]
    are_samples = bool(table.blocks) or are_dates(draft, numbers) or _are_numbered(names)
    are_samples |= len(names) > 1 and all(map(contents.is_fraction, names))
    has_value = not censored_among(draft, numbers) and any(map(has_value_word, names))
    is_long = not are_samples and (_are_repeated(draft) or has_value)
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


def _are_numbered(names: list[str]) -> bool:
    """Names such as ``2019, 2020`` or ``MW-1, MW-2`` stand for samples, not for fields."""
    numbered = [name for name in names if any(map(str.isdigit, name))]
    return len(numbered) > 1 and 3 * len(numbered) >= 2 * len(names)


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
    headed = [i for i in samples if any(table.header_cell(r, i) for r in range(table.header.end))]
    if len(headed) > 1:  # a column under no heading at all is some sample's part
        odd += sorted(set(samples) - {*headed, *known, *odd, *draft.assigned})
    if odd and not table.blocks:
        draft.ask(
            f"it is not clear whether {draft.names(odd)} are samples, or standards or limits",
            odd,
            [draft.all_as("other", odd), draft.all_as("value", odd)],
        )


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
