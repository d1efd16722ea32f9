"""The name of each column, from all the rows of a header."""

import re
from collections import Counter
from itertools import takewhile
from operator import eq
from typing import NamedTuple

from pandas_censored.io.lexicon.analytes import is_analyte, is_element
from pandas_censored.io.lexicon.dates import is_date
from pandas_censored.io.lexicon.units import is_concentration, is_unit, split_unit
from pandas_censored.io.lexicon.words import LIMIT_ROLES, role_of
from pandas_censored.io.tables.header import PART_ROLES, Header, part_key
from pandas_censored.io.tables.kinds import Kind

_ROWS_ABOVE = 12
_PREFIX = re.compile(r"[A-Za-z][A-Za-z\d]{0,11}[_.](?=[A-Za-z])")
_LEAST_PREFIXED = 5
_FEW_SYMBOLS = 2
_PLACEHOLDER = re.compile(r"Unnamed: \d+(_level_\d+)?")


class Names(NamedTuple):
    names: list[str]
    words: list[str]  # the word in each name that says what the column is
    blocks: dict[int, int]  # each column under an analyte's or sample's heading, and its results
    units: dict[int, str]  # written in the row of parts, as in 'Conc. [ppb]'


def without_placeholder(text: str) -> str:
    return "" if _PLACEHOLDER.fullmatch(text) else " ".join(text.split())


def column_names(header: Header) -> Names:
    """Each column's name, filled in from the other header rows where the main one is silent."""
    head = header.head
    below = list(range(header.names_row + 1, header.end))
    above = [row for row in range(header.names_row)[::-1][:_ROWS_ABOVE] if head.fill[row] > 1]
    rows = [header.names_row, *below, *above]
    cells = {row: list(map(without_placeholder, head.texts[row])) for row in rows}
    names = _moved_off_signs(header, cells[header.names_row])
    for row in filter(header.names_labels, below):
        names = [label or name for label, name in zip(cells[row], names, strict=True)]
    if below and header.analyte_column is not None:
        names = _without_spanning(names, cells[below[0]], header.value_columns)
    own = set(names)
    for row in sorted(below, key=lambda r: -head.known_words(r)) + sorted(
        above, key=lambda r: -len(set(head.texts[r, header.value_columns]))
    ):
        for i, text in enumerate(cells[row]):
            is_name = head.kinds[row, i] == Kind.TEXT and text[-1:] != ":"
            is_name &= not is_unit(text) or role_of(text.rpartition(" ")[2]) in LIMIT_ROLES
            if is_name and text and not names[i]:
                names[i] = f"{text}.1" if text in own else text
    parts = next((row for row in rows if header.is_parts_row(row)), None)
    if parts is not None:
        owners = [cells[row] for row in rows if row != parts and not header.is_unit_row(row)]
        return _names_with_parts(names, cells[parts], owners, header.value_part(parts) or 0)
    return Names(
        _qualified(names, [cells[row] for row in above[:1] + below]),
        _as_elements(_unprefixed(names)),
        {},
        {},
    )


def _without_spanning(names: list[str], below: list[str], columns: list[int]) -> list[str]:
    """A heading merged over several samples is not the name of the first."""
    spans = [i for i in columns if i + 1 in columns and names[i] and not names[i + 1]]
    spans = [i for i in spans if below[i] and below[i + 1] and not role_of(below[i + 1])]
    is_few = 3 * sum(bool(names[i]) for i in columns) <= len(columns)
    is_named = len({below[i] for i in columns}) == len(columns) and not any(map(is_date, below))
    return ["" if i in spans and is_few and is_named else name for i, name in enumerate(names)]


def _unprefixed(names: list[str]) -> list[str]:
    """A database's prefix, as in ``CHR_RESULT, CHR_UNIT``, says nothing about any one column."""
    found = Counter(match[0] for name in names if (match := _PREFIX.match(name)))
    prefix, count = found.most_common(1)[0] if found else ("", 0)
    if (
        count < _LEAST_PREFIXED
        or 2 * count < len(names)
        or role_of(prefix)
        or is_analyte(prefix[:-1])
    ):
        return names
    return [name.removeprefix(prefix) for name in names]


def _as_elements(names: list[str]) -> list[str]:
    """Among ``PB`` and ``ZN``, ``SE`` is selenium. ``Y`` in ppm is yttrium, and no coordinate."""
    bare = [split_unit(name)[0] for name in names]
    symbols = [name for name in bare if len(name) == 2 and is_element(name)]
    spelled = {}
    for spelling, is_alike in (("se", str.islower), ("SE", str.isupper)):
        # A standard error would come again with each analyte.
        if bare.count(spelling) == 1 and sum(map(is_alike, symbols)) > _FEW_SYMBOLS:
            spelled[spelling] = "Se"
    if sum(map(str.islower, symbols)) > _LEAST_PREFIXED and "y" in names and "x" not in bare:
        spelled["y"] = "Y"
    return [
        "Yttrium"
        if word in ("y", "Y") and is_concentration(split_unit(name)[1])
        else spelled.get(word, name)
        for name, word in zip(names, bare, strict=True)
    ]


def _moved_off_signs(header: Header, names: list[str]) -> list[str]:
    """A name merged over a sign and its number is stored with the sign."""
    signs = {
        i: set(header.head.texts[header.end :, i]) - {""}
        for i in range(len(names) - 1)
        if names[i] and not role_of(names[i]) and not names[i + 1] and i + 1 in header.value_columns
    }
    pairs = [i for i, found in signs.items() if found <= set("<>=")]
    names = list(names)
    if any(signs[i] for i in pairs):
        for i in pairs:
            names[i], names[i + 1] = f"{split_unit(names[i])[0]} sign", names[i]
    return names


def _names_with_parts(
    names: list[str], parts: list[str], other_rows: list[list[str]], first: int
) -> Names:
    """``Result, Flag`` under ``Pb`` become ``Pb, Pb Flag``."""
    blocks = _blocks(parts, other_rows, first)

    def headings(row: list[str]) -> list[str]:
        return [next(filter(None, (row[i] for i in block)), "") for block in blocks.values()]

    def variety(texts: list[str]) -> tuple[int, bool]:
        return len(set(texts) - {""}), not is_date(texts[0])

    owners = max(map(headings, other_rows), key=variety, default=[""])
    names = [
        part if role_of(part) else name or part for name, part in zip(names, parts, strict=True)
    ]
    found = Names(names, list(names), {}, {})
    if not any(owners):
        return found
    owner = ""
    for (value, block), heading in zip(blocks.items(), owners, strict=True):
        owner = heading or owner
        for i in block:
            found.names[i] = (owner or parts[i]) if i == value else f"{owner} {parts[i]}".strip()
            found.words[i] = found.names[i] if i == value else parts[i]
            found.blocks[i] = value
        found.units[value] = split_unit(parts[value])[1]
    return found


def _blocks(parts: list[str], other_rows: list[list[str]], first: int) -> dict[int, list[int]]:
    """Each column of results, and the columns that come again with it."""
    keys = list(map(part_key, parts))
    counts = Counter(keys)
    values = [i for i, one in enumerate(keys) if one == keys[first]]
    lead = _lead(keys, values) if len(values) > 1 else 0

    def belongs(i: int) -> bool:
        role = role_of(parts[i])
        is_again = counts[keys[i]] > 1 and role not in ("site", "analyte", "date")
        is_headed = not parts[i] and any(row[i] for row in other_rows)
        return (role in PART_ROLES and i < values[-1]) or (is_again and not is_headed)

    ends = [value - lead for value in values[1:]] + [len(parts)]
    return {
        value: [*range(value - lead, value + 1), *takewhile(belongs, range(value + 1, end))]
        for value, end in zip(values, ends, strict=True)
    }


def _lead(keys: list[str], values: list[int]) -> int:
    """How many columns of a block stand before its results, judged by the first and last block."""
    first, second, last = values[0], values[1], values[-1]
    between = keys[first + 1 : second]
    after = sum(1 for _ in takewhile(bool, map(eq, between, keys[last + 1 :])))
    before = sum(1 for _ in takewhile(bool, map(eq, between[::-1], keys[:first][::-1])))
    return min(before, len(between) - after)


def _qualified(names: list[str], other_rows: list[list[str]]) -> list[str]:
    """Equal names, told apart by another header row: ``Pb Total``, ``Pb Dissolved``."""
    counts = Counter(names)
    repeated = [i for i, name in enumerate(names) if counts[name] > 1 and not role_of(name)]
    for row in other_rows:
        spread = [""]
        for text in row:  # a merged cell stands over the columns to its right
            spread.append(text or spread[-1])
        longer = {i: f"{names[i]} {spread[i + 1]}".strip() for i in repeated if names[i]}
        if len(set(longer.values())) == len(longer):
            return [longer.get(i, name) for i, name in enumerate(names)]
    return names


def unique(names: list[str]) -> list[str]:
    taken, seen, unique = set(names), Counter[str](), []
    for name in names:
        candidate = name
        while seen[name] and candidate in taken:
            candidate = f"{name}.{seen[name]}"
            seen[name] += candidate in taken
        seen[name] += 1
        taken.add(candidate)
        unique.append(candidate)
    return unique
