"""Which rows under the header are data, and which are headings, footers or another table."""

import re

import numpy as np

from pandas_censored.io.grid import Grid
from pandas_censored.io.lexicon.words import LIMIT_ROLES, role_of, with_role
from pandas_censored.io.options import Options
from pandas_censored.io.report import (
    Mask,
    NoTableError,
    Rows,
    rows_named,
)
from pandas_censored.io.tables.asides import Asides
from pandas_censored.io.tables.header import Header
from pandas_censored.io.tables.kinds import Kind, Kinds, row_kinds
from pandas_censored.io.tables.stacked import FOOTER_ROWS, MOST_BLOCKS, PAGE

_NOTE = re.compile(
    r"(?i)[#*†※注]|备注|備考|примечани|(notes?|source|legend|key|comments?|remarks?)\s*:|.{1,30} = "
)


class Body(Asides):
    """Narrows ``rows`` step by step, recording each row that goes."""

    def __init__(self, grid: Grid, header: Header, options: Options) -> None:
        super().__init__(grid, header, options)
        if options.last_row is not None:
            self._stop_at(options.last_row)
        if options.header is not False:
            self._drop_repeated_headers()
        if options.last_row is None:
            self._drop_second_table()
        self._drop_headings()
        if options.last_row is None:
            self._drop_footer()
        self._drop_summaries()
        is_crosstab = len(with_role(header.names, "value")) != 1 and len(header.value_columns) > 1
        if header.analyte_column is not None and header.format is None and is_crosstab:
            self._drop_unit_rows()
            self._drop_rows_about_samples()
        elif header.analyte_column is None and header.format is None:
            self._drop_standards()
        if grid.fields is not None and len(self.rows) and options.header is not False:
            self._drop_overlong_lines(grid.fields)
            self._refuse_cut_line(grid.fields)
        if not len(self.rows):
            raise self._report.error(
                "there is a header but no rows under it. Export the file again with its results.",
                NoTableError,
            )

    def _stop_at(self, last_row: int) -> None:
        below = self.rows[self.rows >= last_row]
        is_saved = self._options.layout is not None and last_row in below[:1]
        if is_saved and self._has_results(self._kinds(below[:1]))[0]:
            raise self._report.error(
                f"the plan ends the table in row {last_row}, but it goes on in row "
                f"{last_row + 1}. Correct last_row in the plan, or take it out."
            )
        self._drop(below, "below last_row")

    def _drop_repeated_headers(self) -> None:
        """Pages, and files joined end to end, repeat the header."""
        header = self._header
        if not (header.analyte_column is None or len(header.value_columns) < 2 or self._is_long()):
            return
        repeats = [self._copies(row) for row in header.head.rows[header.names_row : header.end]]
        if header.analyte_column is not None and len(repeats[0]):
            # The rows above a crosstab's names say which samples these are.
            above = [row for row in range(header.names_row) if self._describes_samples(row)]
            upper = [self._copies(header.head.rows[row]) for row in above]
            if any(len(rows) < len(repeats[0]) for rows in upper):
                return
            repeats += upper
        if len(repeats[0]):
            self._check_titles([self._names_row, *map(int, repeats[0][:MOST_BLOCKS])])
        for same in repeats:
            self._drop(same, "repeated header")

    def _copies(self, original: int) -> Rows:
        same = self.rows[self._grid.fill[self.rows] == self._grid.fill[original]]
        for column in self._grid.columns:
            same = same[column.codes[same] == column.codes[original]]
        return same

    def _describes_samples(self, row: int) -> bool:
        header = self._header
        filled = np.count_nonzero(header.head.kinds[row, header.value_columns])
        return not self._is_like_long() and int(filled) > max(1, len(header.value_columns) / 2)

    def _is_long(self) -> bool:
        """In a crosstab the same names may come again over other samples."""
        header = self._header
        return not header.is_parts_row(header.names_row) and all(
            header.names[position] for position in header.value_columns
        )

    def _drop_headings(self) -> None:
        """Rows with one piece of text and nothing else, and ``#`` comments."""
        grid = self._grid
        usual = np.median(grid.fill[self.rows[:1000]]) if len(self.rows) else 0
        sparse = self.rows[grid.fill[self.rows] <= max(1, usual / 2)]
        labels = grid.first_cells(sparse)
        is_text = row_kinds(labels, self._options) == Kind.TEXT
        is_prose = labels.each(lambda text: bool(_NOTE.match(text)) or len(text.split()) > 3)
        alone = grid.fill[sparse] == 1
        in_results = np.zeros(len(sparse), bool)
        for position in self._header.value_columns:
            in_results |= grid.columns[position].codes[sparse] != 0
        is_wide = len(grid.columns) > 2 or self._header.analyte_column is not None
        if self._header.analyte_column is None:  # a site that has no results on one row
            in_results |= self._is_repeated(sparse) & ~is_prose
        is_comment = labels.each(lambda text: text.startswith("#"))
        headings = sparse[
            is_text & ((alone & (is_prose | (is_wide & ~in_results))) | (is_comment & ~in_results))
        ]
        self._drop(headings, "heading or note")
        self.headings = np.append(self.headings, headings)

    def _drop_footer(self) -> None:
        tail = self.rows[1:][-FOOTER_ROWS:]
        kinds = self._kinds(tail)
        labels = self._grid.first_cells(tail)
        is_note = labels.each(lambda text: bool(_NOTE.match(text))) & ~self._has_results(kinds)
        is_note |= labels.each(lambda text: bool(PAGE.fullmatch(text)))
        if len(tail) and not self._grid.first_cells(self.rows[:1]).text(0).endswith(":"):
            is_note |= labels.each(lambda text: text.endswith(":"))
        is_note &= ~labels.each(lambda text: role_of(text) in LIMIT_ROLES) | ~self._has_results(
            kinds
        )
        # Words after an empty row are a footer; straight under the data they are a row of it.
        is_slight = (self._grid.fill[tail] <= 2) & ~self._has_results(kinds)
        wordy = ((kinds < Kind.DATE).all(axis=1) | is_slight) & ~self._is_repeated(tail)
        trailing = np.logical_and.accumulate((is_note | wordy)[::-1])[::-1]
        opens = trailing & (
            is_note | (self._grid.fill[tail - 1] == 0) | np.isin(tail - 1, self.headings)
        )
        self._drop(tail[np.logical_or.accumulate(opens)], "footer")

    def _has_results(self, kinds: Kinds) -> Mask:
        return np.any(kinds[:, self._header.value_columns] >= Kind.NUMBER, axis=1)

    def _drop_overlong_lines(self, fields: np.ndarray) -> None:
        """A separator inside a cell moves all later cells of its line to the wrong columns."""
        header = self._header
        width = int(fields[header.head.rows[: header.end]].max(initial=0))
        if header.analyte_column is None or self._is_long():
            width = int(fields[header.head.rows[header.names_row : header.end]].max())
        spills = np.zeros(len(self.rows), bool)
        for column in self._grid.columns[width:]:
            spills |= column.codes[self.rows] != 0
        rows = self.rows[spills]
        problem = f"more cells than the header's {width}"
        if len(rows) > max(len(self.rows) / 4, 1):
            raise self._report.error(
                f"{rows_named(rows)} have {problem}. Name every column in the header, put quotes "
                "around cells that hold the separator, or check sep= and header=."
            )
        if len(rows):
            self._report.warn(
                f"{rows_named(rows)} left out for having {problem}. Put quotes around cells "
                "that hold the separator."
            )
            self._drop(rows, "too many cells")

    def _refuse_cut_line(self, fields: np.ndarray) -> None:
        last = len(self._grid) - 1
        others = self.rows[self.rows != last][-1000:]
        expected = fields[np.append(others, self._names_row)].min()
        is_data = last in self.rows[-1:] or (
            last in self.headings[-1:] and self._starts_like_a_row(last, others)
        )
        if not (self._grid.ends_mid_line and is_data and fields[last] < expected):
            return
        problem = f"row {last + 1} stops after {fields[last]} of {expected} cells"
        if self._options.errors == "raise":
            raise self._report.error(
                f"{problem}, so the file is cut short. Get a new copy, or pass errors='coerce' "
                "to read the rows before it."
            )
        self._report.warn(f"{problem} and was left out. The file is cut short.")
        self._drop(np.array([last]), "cut short")

    def _starts_like_a_row(self, row: int, others: Rows) -> bool:
        first = self._grid.leftmost
        start = first.text(row)
        return bool(start) and any(text.startswith(start) for text in first.take(others).texts)
