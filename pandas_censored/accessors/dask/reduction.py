"""A request as a lazy table: from merged sufficient statistics if it allows, else by a shuffle."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_censored.accessors.dask import parcels
from pandas_censored.accessors.dask.keys import distinct, keys_of, locate
from pandas_censored.accessors.dask.shuffling import WholeGroups, map_whole_groups
from pandas_censored.accessors.dask.source import Plan, Source, map_partitions
from pandas_censored.accessors.dask.warning import report_to_client
from pandas_censored.accessors.grouping import Grouping, grouping_of
from pandas_censored.accessors.labelling import label
from pandas_censored.stats.arrays import Ints
from pandas_censored.stats.batch import Batch
from pandas_censored.stats.merging import Condensed, mergeable_dist
from pandas_censored.stats.requests import Request
from pandas_censored.stats.result import Result


def reduce(source: Source, request: Request, errors: str) -> Any:
    finish = _Finish(source.plan, source.example, request, errors)
    last: Callable[..., Any]
    if (dist := mergeable_dist(request)) is not None:
        parts = source.map(parcels.packed(partial(_condense, dist)), meta=parcels.NO_PARCEL)
        last, inputs = finish.from_condensed, [parcels.merge(parts.clear_divisions(), _merge)]
    else:
        last, inputs = finish.from_solved, [*map_whole_groups(source, partial(_solve, request))]
    example = finish.example_result()
    if isinstance(example, float):
        meta = pd.Series([], dtype=float)
        return map_partitions(partial(_as_series, last), *inputs, meta=meta).max()
    return map_partitions(last, *inputs, meta=example.iloc[:0])


def _as_series(last: Any, *inputs: Any) -> pd.Series:
    return pd.Series([last(*inputs)])


class _Part(NamedTuple):
    """Some groups' keys, and something about those groups for each column."""

    keys: pd.DataFrame
    columns: list[Any]


def _condense(dist: str, grouped: Any) -> _Part:
    grouping = grouping_of(grouped)
    columns = [Condensed.of(grouping.batch(array), dist) for array in grouping.arrays]
    return _Part(keys_of(grouping), columns)


def _merge(parts: Sequence[_Part]) -> _Part:
    keys, codes = distinct([part.keys for part in parts])
    by_column = zip(*(part.columns for part in parts), strict=True)
    return _Part(keys, [Condensed.merge(pieces, codes, len(keys)) for pieces in by_column])


def _solve(request: Request, groups: WholeGroups) -> _Part:
    return _Part(groups.keys, [request.run(batch) for batch in groups.batches])


@dataclass(frozen=True)
class _Finish:
    """The last task, which sees every group: it labels them, and gives the call's one warning."""

    plan: Plan
    example: Grouping
    request: Request
    errors: str

    def from_condensed(self, parcel: pd.DataFrame) -> Any:
        (part,) = parcels.unpack(parcel)
        solved = _Part(part.keys, [self.request.run(batch) for batch in part.columns])
        return self._table(part.keys, np.arange(len(part.keys)), [solved])

    def from_solved(self, all_keys: pd.DataFrame, solved: pd.DataFrame) -> Any:
        (keys,), parts = parcels.unpack(all_keys), parcels.unpack(solved)
        return self._table(keys, locate([part.keys for part in parts], keys), parts)

    def example_result(self) -> Any:
        grouping = self.plan.final_grouping(self.example, keys_of(self.example))
        results = [self._of_empty_groups(grouping.n_groups)] * len(grouping.names)
        example = label(grouping, self.request, results)
        if not isinstance(example, float):
            example.attrs = {}
        return example

    def _table(self, keys: pd.DataFrame, key_rows: Ints, parts: Sequence[_Part]) -> Any:
        grouping = self.plan.final_grouping(self.example, keys)
        # A label that has no rows, such as an unobserved category, takes the last result.
        order = np.full(grouping.n_groups, -1)
        order[grouping.codes[key_rows]] = np.arange(len(key_rows))
        empty = self._of_empty_groups(1)
        by_column = zip(*(part.columns for part in parts), strict=True)
        results = [_arranged([*pieces, empty], order) for pieces in by_column]
        problems = [result.problems for result in results]
        report_to_client(self.request.call, grouping, self.request.level, problems, self.errors)
        return label(grouping, self.request, results)

    def _of_empty_groups(self, n_groups: int) -> Result:
        return self.request.run(Batch(np.empty(0), np.empty(0), np.empty(0, np.intp), n_groups))


def _arranged(pieces: Sequence[Result], order: Ints) -> Result:
    def take(arrays: list[Any]) -> Any:
        return None if arrays[0] is None else np.concatenate(arrays)[order]

    return Result(
        {name: take([piece.columns[name] for piece in pieces]) for name in pieces[0].columns},
        take([piece.problems for piece in pieces]),
        take([piece.applies for piece in pieces]),
        take([piece.unusable for piece in pieces]),
    )
