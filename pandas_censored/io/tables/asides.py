"""Rows among the data that hold no results: summaries, standards, units and details of a run."""

import re

import numpy as np

from pandas_censored.io.grid import Grid
from pandas_censored.io.lexicon.names import as_companion, subject_of
from pandas_censored.io.lexicon.units import is_unit
from pandas_censored.io.lexicon.words import LIMIT_ROLES, key, role_of, summary_kind
from pandas_censored.io.options import Options
from pandas_censored.io.report import (
    Mask,
    Rows,
    listing,
    quote,
    rows_named,
)
from pandas_censored.io.tables.header import Header
from pandas_censored.io.tables.kinds import Kind, share_round
from pandas_censored.io.tables.stacked import StackedTables

_OF_A_RUN = re.compile(
    r"dilution(factor)?|(qc)?batch(id|no)?|date(analy[sz]ed|extracted|prepared|digested)"
    r"|(analysis|extraction|prep(aration)?)date"
)
_EDGE = 5  # rows
_SUMMARY_ROWS = 500


class Asides(StackedTables):
    def __init__(self, grid: Grid, header: Header, options: Options) -> None:
        super().__init__(grid, header, options)
        self.summaries: dict[int, str] = {}  # the label of each
        self.unit_rows: Rows = self.rows[:0]

    def _is_repeated(self, rows: Rows) -> Mask:
        """Whether each row starts as another row does, as data do and notes do not."""
        first = self._grid.leftmost
        counts = np.bincount(first.codes[self.rows], minlength=len(first.cells))
        return (first.codes[rows] != 0) & (counts[first.codes[rows]] > 1)

    def _drop_summaries(self) -> None:
        """Rows such as ``Mean`` or ``Guideline``, whose numbers are not results."""
        if self._header.format is not None:
            return
        named = np.zeros(len(self.rows), bool)
        for position, column in enumerate(self._grid.columns[:3]):
            if position and (self._kinds(self.rows[:_EDGE], [position]) >= Kind.NUMBER).all():
                break
            short = np.unique(column.codes[self.rows[-_SUMMARY_ROWS:]])
            codes = [code for code in short if _is_not_a_sample(column.texts[code])]
            named |= np.isin(column.codes[self.rows], codes)
        if self._header.analyte_column is not None:
            named &= self._grid.columns[self._header.analyte_column].codes[self.rows] == 0
        rows = self.rows[named]
        kinds = self._kinds(rows)
        labels = self._grid.first_cells(rows)
        is_bare = ((kinds == Kind.TEXT).sum(axis=1) == 1) & (kinds != Kind.DATE).all(axis=1)
        is_last = rows > self.rows[~named].max(initial=-1)
        is_statistic = labels.each(lambda text: summary_kind(text) == "statistic")
        rows = rows[is_bare & (is_statistic | (is_last & ~self._is_repeated(rows)))]
        if 0 < len(rows) < len(self.rows):
            labels = self._grid.first_cells(rows)
            self.summaries = {int(row): labels.text(place) for place, row in enumerate(rows)}
            shown = listing(map(quote, labels.texts[1:]))
            self._report.warn(f"{rows_named(rows)} ({shown}) left out as not being samples.")
            self._drop(rows, "summary or limits")

    def _drop_standards(self) -> None:
        """Rows of round numbers at an end of a wide table, without the date that the rest have."""
        if len(self.rows) < 2 * _EDGE or self._options.first_row or self._options.last_row:
            return
        rows = np.append(self.rows[:_EDGE], self.rows[-_EDGE:])
        kinds, columns = self._kinds(rows), self._header.value_columns
        is_dated = (kinds == Kind.DATE).any(axis=1)
        cells = [[self._grid.columns[c].text(int(row)) for c in columns] for row in rows]
        is_round = np.array([share_round(texts) >= 0.6 for texts in cells])
        is_odd = ~is_dated & is_round & (kinds < Kind.WORD).all(axis=1)
        is_odd &= ((kinds == Kind.NUMBER).sum(axis=1) > 2) & (kinds == Kind.TEXT).any(axis=1)
        top, bottom = np.cumprod(is_odd[:_EDGE]), np.cumprod(is_odd[: _EDGE - 1 : -1])[::-1]
        is_odd = np.append(top, bottom).astype(bool)
        if (
            is_odd.any()
            and (is_dated | is_odd).all()
            and is_round[is_dated].sum() < is_dated.sum() / 2
        ):
            shown = listing(map(quote, self._grid.first_cells(rows[is_odd]).texts[1:]))
            self._report.warn(
                f"{rows_named(rows[is_odd])} ({shown}) left out as standards, having round numbers "
                "and no date. To keep them, pass first_row= and last_row=."
            )
            self._drop(rows[is_odd], "summary or limits")

    def _drop_rows_about_samples(self) -> None:
        """Among a crosstab's analytes: ``Mg error`` under ``Mg``, or each method's dilution."""
        labels = self._grid.columns[self._header.analyte_column or 0].take(self.rows)
        subjects = set(map(subject_of, labels.texts)) - {()}

        def is_no_analyte(text: str) -> bool:
            errors = (n for n in as_companion(text) if n.role == "uncertainty")
            return bool(_OF_A_RUN.fullmatch(key(text))) or any(
                n.subject in subjects for n in errors
            )

        marked = labels.each(is_no_analyte)
        if 0 < len(rows := self.rows[marked]) < len(self.rows):
            shown = listing(map(quote, labels.take(marked).texts[1:]), 3)
            self._report.warn(f"{rows_named(rows)} ({shown}) left out as not being analytes.")
            self._drop(rows, "not an analyte")

    def _drop_unit_rows(self) -> None:
        """A crosstab's headings may give the unit of the rows below, under each sample."""
        columns = [self._grid.columns[c].take(self.rows) for c in self._header.value_columns]
        units = np.sum([column.each(is_unit) for column in columns], axis=0)
        filled = np.sum([column.filled for column in columns], axis=0)
        self.unit_rows = self.rows[(units > 1) & (units == filled)]
        self._drop(self.unit_rows, "heading or note")
        self.headings = np.union1d(self.headings, self.unit_rows)


def _is_not_a_sample(label: str) -> bool:
    return bool(summary_kind(label)) or role_of(label) in ("criterion", *LIMIT_ROLES)
