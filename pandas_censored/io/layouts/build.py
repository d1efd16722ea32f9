"""Carrying out a plan: from each column's role to the layout that the results are read by."""

import re
from collections import defaultdict
from dataclasses import replace
from numbers import Real

from pandas_censored.io.formats import QC_NAMES, QC_WORDS
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts import cells, flags
from pandas_censored.io.layouts.crosstab import label_samples
from pandas_censored.io.layouts.layout import Flag, Layout, Limit, Measure
from pandas_censored.io.layouts.sections import add_sections, fill_sites_down
from pandas_censored.io.lexicon.units import split_quantity, split_unit
from pandas_censored.io.lexicon.words import key, rank_of, role_of, row_role, with_role
from pandas_censored.io.options import as_list
from pandas_censored.io.plan.arguments import is_literal_unit
from pandas_censored.io.plan.draft import GIVEN, Draft
from pandas_censored.io.plan.infer.contents import limit_types
from pandas_censored.io.plan.infer.values import censored_among
from pandas_censored.io.plan.roles import FLAGS, LABELS, LAYOUT_NAMES, LIMITS
from pandas_censored.io.tables.notes import footnote_marks, without_footnotes
from pandas_censored.io.tables.table import Table

_FEW_CELLS = 50
_QC_QUESTION = re.compile(r"(is)?(surrogate|blank|spike)")
_VALUE_WORD = re.compile(
    r"(?i)(?<=\w)[\s_.:-]+(result|rslt|value|conc|concentration)$|^(result|value|conc)[_.:]+(?=[^\W\d])"
)


def build_layout(plan: Draft) -> Layout:
    table, named = plan.table, plan.named
    found = {role: plan.label(role) for role in LABELS}
    roles = {LAYOUT_NAMES.get(role, role): i for role, i in found.items() if i is not None}
    layout = (
        Layout(plan.shape, [], roles)
        if named is None
        else replace(named, kind=plan.shape, roles=roles)
    )
    if named is not None:  # what a format works out gives way to a column that the user chose
        changed = {role for role, index in named.roles.items() if roles.get(role) != index}
        layout.derived = {k: v for k, v in named.derived.items() if k not in changed}
    if layout.format is None:
        layout.qc = layout.qc + _qc_columns(plan)
    given = [table.find(name, "value") for name in as_list(table.options.value)]
    results = [
        i for i in dict.fromkeys(given + sorted(plan.having("value"))) if plan.role(i) == "value"
    ]
    layout.measures = _Measures(plan, results).build()
    if layout.kind == "crosstab":
        label_samples(table, layout)
    add_sections(table, layout)
    if named is None:
        fill_sites_down(table, layout)
    return layout


def _qc_columns(plan: Draft) -> list[tuple[Column, str]]:
    table = plan.table
    if "is_qc" in table.indices:
        return [(table.columns[table.indices["is_qc"]], "true|1|yes")]
    answers = [i for i, name in enumerate(table.names) if _QC_QUESTION.fullmatch(key(name))]
    names = {*plan.having("site", "sample"), *with_role(table.words, "site", "sample")}
    return [
        (table.columns[index], codes)
        for columns, codes in (
            (answers, "true|y|yes"),
            (
                plan.having("qc") + [i for i in plan.having("matrix") if table.role(i) == "qc"],
                QC_WORDS,
            ),
            (names, QC_NAMES),
        )
        for index in columns
        if plan.role(index) != "value"
    ]


class _Measures:
    def __init__(self, plan: Draft, results: list[int]) -> None:
        self._plan, self._table, self._results = plan, plan.table, results
        self._tied: dict[int | None, list[int]] = defaultdict(list)
        for index, one in sorted(plan.assigned.items()):
            if one.of is not None or one.role in (*FLAGS, *LIMITS):
                self._tied[one.of].append(index)
        self._has_censoring = bool(censored_among(plan, results))
        self._footnotes = footnote_marks(plan.table)
        named = plan.named.measures if plan.named else []
        self._named = {measure.index: measure for measure in named}
        if plan.named and plan.named.kind == "long" and results[0] not in self._named:
            self._named[results[0]] = replace(named[0], index=results[0], completed=None)

    def build(self) -> list[Measure]:
        return [self._measure(index, place) for place, index in enumerate(self._results)]

    def _measure(self, index: int, place: int) -> Measure:
        plan, table = self._plan, self._table
        known = self._named.get(index, Measure(index))
        own = self._tied[index]
        measure = replace(known, labels=dict(known.labels), companions=list(own))
        self._add_flags(measure, known, own + self._tied[None], place)
        self._add_limits(measure, known, own + self._tied[None], place)
        self._add_unit(measure, own)
        self._prepare_cells(measure, own)
        name = split_unit(table.names[index])[0]
        if plan.shape == "wide":
            measure.labels.setdefault("analyte", _VALUE_WORD.sub("", name))
            measure.limits += _limits_in_rows(table, index)
            is_plain = not (measure.flags or table.has_censored(index) or plan.named)
            is_found = plan.assigned[index].evidence != GIVEN
            measure.may_hold_words = is_plain and is_found and self._has_censoring
        elif plan.shape == "long" and role_of(table.words[index], listed_only=True) != "value":
            measure.labels.setdefault("analyte", name)
        return measure

    def _prepare_cells(self, measure: Measure, own: list[int]) -> None:
        plan, table = self._plan, self._table
        if self._footnotes:
            measure.completed = without_footnotes(measure.column(table), self._footnotes)
        # The companions of a stacked column lose their place.
        is_stacked = plan.shape != "long" and plan.named is None
        for other in own:
            if plan.role(other) == "copy":
                cells.complete_from_copy(table, measure, other)
            elif plan.role(other) == "nondetects":
                cells.add_nondetects(table, measure, other)
            elif plan.role(other) == "lower_bound":
                cells.add_lower_bounds(table, measure, other)
            elif plan.role(other) in ("uncertainty", "other") and is_stacked:
                name = self._extra_name(other, measure.index)
                measure.extras = measure.extras | {name: table.columns[other]}
        cells.move_uncertainties(table, measure)
        if plan.named is None:
            cells.drop_substitutes(table, measure)

    def _for(self, argument: str, place: int) -> list[object]:
        """The items of ``flag=`` or ``limit=`` that are meant for the result in this place."""
        given = as_list(getattr(self._table.options, argument))
        return [given[place]] if len(given) > 1 and self._plan.shape != "long" else given

    def _add_flags(self, measure: Measure, known: Measure, columns: list[int], place: int) -> None:
        plan, table = self._plan, self._table
        if table.options.flag is not None:
            columns = [table.find(name, "flag") for name in self._for("flag", place)]
        named = {flag.name: flag for flag in known.flags}
        if table.options.flag is None:  # a format may give one flag to two results
            shared = [table.indices[name] for name in named if name in table.indices]
            columns += [i for i in shared if i not in columns and self._is_named_for(i)]
        order = {name: rank for rank, name in enumerate(named)}
        columns = [i for i in columns if plan.role(i) in FLAGS]
        columns.sort(key=lambda i: order.get(table.names[i], len(order)))
        measure.flags = [
            named[table.names[i]]
            if table.names[i] in named and plan.role(i) == "flag"
            else flags.as_flag(table, i, plan.role(i), measure.index)
            for i in columns
        ]
        measure.flags += [flag for flag in known.flags if flag.name not in table.indices]
        measure.companions += [i for i in columns if i not in measure.companions]
        if plan.named is None and any(map(_is_explicit, measure.flags)):
            for flag in measure.flags:
                flag.is_authority &= _is_explicit(flag)

    def _is_named_for(self, flag: int) -> bool:
        owner = self._named.get(self._plan.assigned[flag].of or 0)
        return owner is not None and self._table.names[flag] in {one.name for one in owner.flags}

    def _add_limits(self, measure: Measure, known: Measure, columns: list[int], place: int) -> None:
        plan, table = self._plan, self._table
        if table.options.limit is not None:
            given = self._for("limit", place)
            measure.limits = [_given_limit(table, limit) for limit in given]
            measure.companions += [table.find(n, "limit") for n in given if isinstance(n, str)]
        else:
            columns = [index for index in columns if plan.role(index) in LIMITS]
            names = {table.names[index] for index in columns}
            kept = [
                one for one in known.limits if one.name in names or one.name not in table.indices
            ]
            columns = [i for i in columns if table.names[i] not in {one.name for one in kept}]
            columns.sort(key=lambda i: (plan.assigned[i].of is None, *self._preference(i)))
            measure.limits = kept + [_as_limit(table, i, plan.role(i)) for i in columns]
        if units := plan.having("limit_unit"):
            measure.limits = [self._with_unit(limit, units) for limit in measure.limits]

    def _preference(self, index: int) -> tuple[int, int]:
        return LIMITS.index(self._plan.role(index)), rank_of(self._table.words[index])

    def _with_unit(self, limit: Limit, units: list[int]) -> Limit:
        plan, table = self._plan, self._table
        if limit.unit is not None and table.options.limit_unit is None:
            return limit
        own = [i for i in units if plan.assigned[i].of == table.indices.get(limit.name, -1)]
        shared = [i for i in units if plan.assigned[i].of is None]
        own += [i for i in shared if key(table.names[i]).startswith(key(limit.name))]
        return replace(limit, unit=table.columns[(own + shared)[0]]) if own or shared else limit

    def _add_unit(self, measure: Measure, own: list[int]) -> None:
        """Its own column of units, then a unit in its header, unless the table has one for rows."""
        plan, table, given = self._plan, self._table, self._table.options.unit
        tied = [index for index in own if plan.role(index) == "unit"]
        shared, written = plan.label("unit"), table.unit(measure.index)
        if tied:
            measure.unit = table.columns[tied[0]]
        elif given is not None and is_literal_unit(table, given):
            measure.unit = table.constant(given)
        elif shared is not None and not (written and plan.shape == "wide"):
            if measure.unit is None or plan.named is None or plan.named.roles.get("unit") != shared:
                measure.unit = table.columns[shared]
        elif measure.unit is None and not table.units(measure.index).is_empty:
            measure.unit = table.units(measure.index)

    def _extra_name(self, index: int, owner: int) -> str:
        """What a companion is called in a tidy table: its name without that of its result."""
        plan, table = self._plan, self._table
        if [i for i in self._tied[owner] if plan.role(i) == "uncertainty"] == [index]:
            return "uncertainty"
        name = table.words[index] if index in table.blocks else table.base_name(index)
        subject = _VALUE_WORD.sub("", split_unit(table.base_name(owner))[0])
        return name.replace(subject, "", 1).strip(" _.:-") or name or table.names[index]


def _is_explicit(flag: Flag) -> bool:
    """Whether it says of detects too what they are, so that other flags only add to it."""
    return flag.vocabulary.is_yes_or_no or "=" in flag.column.texts[:_FEW_CELLS]


def _as_limit(table: Table, index: int, role: str) -> Limit:
    unit = split_unit(table.words[index])[1]
    named_unit = table.constant(unit) if unit else None
    column = table.columns[index]
    if any(split_quantity(text)[1] for text in column.texts[:_FEW_CELLS]):  # as in '0.5 µg/L'
        named_unit = column.rewrite(lambda text: split_quantity(text)[1] or unit)
        column = column.rewrite(lambda text: split_quantity(text)[0])
    types = limit_types(table, index)
    type_ = None if types is None else table.columns[types]
    return Limit(table.names[index], column, named_unit, type_, role)


def _given_limit(table: Table, limit: object) -> Limit:
    if isinstance(limit, Real) and not isinstance(limit, bool):
        if not 0 < float(limit) < float("inf"):
            raise ValueError(f"limit= must be a positive number or a column, not {limit!r}.")
        return Limit(f"limit={limit}", table.constant(float(limit)), role="given")
    return _as_limit(table, table.find(limit, "limit"), "given")


def _limits_in_rows(table: Table, index: int) -> list[Limit]:
    """Rows such as ``LOD`` above or below the samples."""
    column = table.grid.columns[table.positions[index]]
    return [
        Limit(label, table.constant(column.cells[column.codes[row]]), role=str(row_role(label)))
        for row, label in table.limit_rows.items()
        if column.codes[row]
    ]
