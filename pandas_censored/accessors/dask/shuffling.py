"""Bringing each group's rows together, for the methods that need them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_censored.accessors.dask import parcels
from pandas_censored.accessors.dask.keys import distinct, group_rows, keys_of
from pandas_censored.accessors.dask.source import Source, map_partitions
from pandas_censored.accessors.grouping import Grouping, grouping_of
from pandas_censored.stats.batch import Batch

# A row's place in the whole frame is its partition's number, then this many bits for its position.
POSITION_BITS = 36

RowsOf = Callable[[Grouping, int], pd.DataFrame]


class WholeGroups(NamedTuple):
    """Some complete groups: their keys, a batch for each column, and their `plain_rows`."""

    keys: pd.DataFrame
    batches: list[Batch]
    rows: pd.DataFrame


def plain_rows(grouping: Grouping, number: int) -> pd.DataFrame:
    """The keys, bounds and place of each row that is in a group."""
    kept = np.flatnonzero(grouping.codes >= 0)
    columns: dict[str, Any] = {"place": kept.astype(np.int64) + (number << POSITION_BITS)}
    for column, array in enumerate(grouping.arrays):
        columns |= {f"lower {column}": array._lower[kept], f"upper {column}": array._upper[kept]}
    return keys_of(grouping).take(grouping.codes[kept]).reset_index(drop=True).assign(**columns)


def map_whole_groups(
    source: Source, work: Callable[[WholeGroups], Any], rows_of: RowsOf = plain_rows
) -> tuple[Any, Any]:
    """A parcel with all the keys, and a partition with a parcel for each call of ``work``.

    The keys are taken before the shuffle, which loses their order and that of their categories.
    """
    key_names, n_columns = list(keys_of(source.example).columns), len(source.example.names)
    rows = source.map(partial(_rows, rows_of), meta=rows_of(source.example, 0), numbered=True)
    found = map_partitions(
        parcels.packed(partial(_distinct_keys, key_names)), rows, meta=parcels.NO_PARCEL
    )
    rows = rows.clear_divisions()
    together = rows.shuffle(key_names) if key_names else rows.repartition(npartitions=1)
    task = parcels.packed(partial(_on_whole_groups, work, key_names, n_columns))
    done = map_partitions(task, together, meta=parcels.NO_PARCEL)
    return parcels.merge(found.clear_divisions(), _merge_keys), done.repartition(npartitions=1)


def _rows(rows_of: RowsOf, grouped: Any, number: int) -> pd.DataFrame:
    return rows_of(grouping_of(grouped), number)


def _distinct_keys(key_names: list[str], rows: pd.DataFrame) -> pd.DataFrame:
    return _merge_keys([rows[key_names]]) if key_names else pd.DataFrame(index=range(1))


def _merge_keys(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    return distinct(parts)[0]


def _on_whole_groups(
    work: Callable[[WholeGroups], Any], key_names: list[str], n_columns: int, rows: pd.DataFrame
) -> Any:
    """In their original order, the rows give the very digits that they give in pandas."""
    rows = rows.take(rows["place"].to_numpy().argsort(kind="stable")).reset_index(drop=True)
    grouping = group_rows(rows[key_names])
    batches = [
        Batch.from_rows(
            rows[f"lower {column}"].to_numpy(),
            rows[f"upper {column}"].to_numpy(),
            grouping.codes,
            grouping.n_groups,
        )
        for column in range(n_columns)
    ]
    return work(WholeGroups(keys_of(grouping), batches, rows))
