"""Results given twice: as reported, and as a number that has lost or replaced the nondetects."""

import numpy as np
import pandas as pd

from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.roles import header_unit
from pandas_censored.io.tables.kinds import Kind, row_kinds
from pandas_censored.io.tables.table import Table


def find_twins(table: Table, value: int) -> list[int]:
    """Columns that repeat the numbers of ``value``, or fill exactly the rows it leaves empty."""
    return [
        index
        for index in range(len(table.names))
        if index != value
        and table.role(index) in (None, "value")
        and table.positions[index] in table.header.value_columns
        and (table.role(index) == "value" or table.counts(index)[Kind.CENSORED])
        and (table.has_censored(index) or table.has_censored(value))
        and header_unit(table, index) in ("", header_unit(table, value))
        and _agree(table.columns[value], table.columns[index])
    ]


def _agree(first: Column, second: Column) -> bool:
    ours, theirs = _plain_numbers(first), _plain_numbers(second)
    shared = ~np.isnan(ours + theirs)
    if shared.any():
        return bool((ours[shared] == theirs[shared]).all())
    return not (first.filled & second.filled).any()


def _plain_numbers(column: Column) -> np.ndarray:
    texts = pd.Series(column.texts, dtype=object).str.replace(",", ".")
    return pd.to_numeric(texts, errors="coerce").to_numpy(float)[column.codes]


def completed(table: Table, value: int) -> Column | None:
    """The results, with a twin's cell wherever only that is filled or only that is censored."""
    twins = find_twins(table, value)
    column = table.columns[value]
    for index in twins:
        twin = table.columns[index]
        ours, theirs = row_kinds(column, table.options), row_kinds(twin, table.options)
        rows = ((theirs >= Kind.WORD) & (ours < Kind.WORD)) | (twin.filled & ~column.filled)
        if rows.any():
            column = column.replace(rows, twin.take(rows))
            table.report.facts.setdefault("completed_from", []).append(table.names[index])
    return column if twins else None
