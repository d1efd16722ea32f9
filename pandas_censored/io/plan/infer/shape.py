"""The order of inference: labels, companions, and then the results and the table's shape."""

from pandas_censored.io.layouts import flags
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.codes import REMARKS
from pandas_censored.io.plan.draft import GIVEN, Draft
from pandas_censored.io.plan.infer import contents, labels, samples, values, wide
from pandas_censored.io.plan.infer.blocks import ENOUGH_MARKS, Blocks
from pandas_censored.io.plan.infer.companions import Columns, sort_columns
from pandas_censored.io.plan.infer.sites import find_site
from pandas_censored.io.plan.roles import FLAGS, LIMITS
from pandas_censored.io.tables.kinds import Kind


def infer_roles(draft: Draft) -> None:
    table, options = draft.table, draft.table.options
    labels.find_labels(draft)
    if (
        options.format == "crosstab"
        and draft.label("analyte") is None
        and draft.role(0) in ("none", "site", "sample")
        and not _is_given(draft, draft.role(0))
    ):
        draft.reassign(0, "analyte", "the first column of a crosstab")
    columns = sort_columns(draft)
    given = draft.having("value")
    is_one = isinstance(options.value, str) or (
        options.value is None and len(given) == 1 and given[0] in draft.owners("lower_bound")
    )
    is_long = options.format == "long" or (options.format is None and is_one)
    main = given[0] if is_long and len(given) == 1 else None
    if not given and options.format in (None, "long"):
        main = values.find_named_value(draft, columns.numbers, set(columns.loose))
    if not columns.numbers and main is None:  # then '<1' under 'x' is no coordinate
        columns.numbers.extend(
            i for i in draft.free if table.has_signs(i) and i not in columns.loose
        )
    if main is not None:
        labels.find_analyte_by_hint(draft)
        _add_flags_by_evidence(draft, columns, main)
    Blocks(draft, columns, main).tie()
    has_analytes = draft.label("analyte") is not None and options.format != "wide"
    has_analytes &= table.header.analyte_column is not None or _is_given(draft, "analyte")
    # Where every result is a nondetect, a column may be empty beside its flag.
    blanks = [
        i
        for i in values.censored_among(draft, draft.free)
        if not table.counts(i)[Kind.TEXT :].any()
    ]
    numbers = [i for i in sorted({*columns.numbers, *blanks}) if draft.role(i) in ("none", "value")]
    if main is not None:
        draft.shape = "long"
    elif options.value is not None:
        draft.shape = "crosstab" if has_analytes or options.format == "crosstab" else "wide"
    elif has_analytes or options.format in ("long", "crosstab") or _are_samples(draft, numbers):
        samples.choose_beside_analytes(draft, numbers)
    else:
        wide.choose_analyte_columns(draft, numbers)
        _look_for_analytes(draft)
    _add_remarks(draft)
    find_site(draft)
    others = [i for i in numbers if i not in draft.assigned]
    if others and draft.shape != "long" and options.value is None:
        table.report.facts["other_numbers"] = [table.names[index] for index in others]
    _ask_about_tables_side_by_side(draft)


def _are_samples(draft: Draft, numbers: list[int]) -> bool:
    """Whether the columns are the sites or the dates of one analyte."""
    is_open = draft.table.options.format is None
    return samples.are_sites(draft, numbers) or (is_open and samples.are_dates(draft, numbers))


def _add_flags_by_evidence(draft: Draft, columns: Columns, value: int) -> None:
    """``U`` or ``ND`` under any name, if just the numbers beside it look like limits."""
    table, analyte = draft.table, draft.label("analyte")
    known = {i: one.role for i, one in columns.loose.items()} | {
        i: one.role for i, one in draft.assigned.items() if one.of == value
    }
    if table.has_censored(value) or any(
        role in FLAGS and flags.states_censoring(table, i, role) for i, role in known.items()
    ):
        return  # censoring is stated elsewhere, so this U may be 'unfiltered'
    limits = [i for i, role in known.items() if role in LIMITS]
    for index in draft.free:
        column = table.columns[index]
        if index in columns.loose or table.role(index) or len(column.cells) > contents.FEW_CODES:
            continue
        marked = column.each(lambda code: code in ("U", "UJ", "ND", "LOD", "LOQ"))
        if marked.sum() >= ENOUGH_MARKS and not contents.has_numbers(table, index):
            numbers = [contents.plain_numbers(table.columns[i]) for i in (value, *limits)]
            groups = None if analyte is None else table.columns[analyte]
            if contents.fits_limits(numbers[0], marked, groups, numbers[1:]):
                draft.assign(index, "qualifier", "it marks that column's least numbers", value)


def _add_remarks(draft: Draft) -> None:
    """Words such as 'below detection limit' under any name, where the one result is empty."""
    table, results = draft.table, draft.having("value")
    for index in draft.free if len(results) == 1 and table.options.flag is None else ():
        column = table.columns[index]
        if len(column.cells) > contents.FEW_CODES or is_analyte(table.names[index]):
            continue
        said = flags.rows_below(table, column, REMARKS) & column.each(lambda text: " " in text)
        if said.any() and not (contents.plain_numbers(table.columns[results[0]])[said] > 0).any():
            evidence = "it speaks of nondetects where results are empty"
            draft.assign(index, "remark", evidence, results[0])


def _is_given(draft: Draft, role: str) -> bool:
    return any(draft.assigned[index].evidence == GIVEN for index in draft.having(role))


def _look_for_analytes(draft: Draft) -> None:
    """One column of results under a name that is no analyte's may hold several analytes."""
    results = draft.having("value")
    for index in draft.having("analyte"):
        if draft.assigned[index].evidence != GIVEN:
            del draft.assigned[index]
    if len(results) == 1 and draft.table.options.format is None:
        labels.find_analyte_by_hint(draft)
        if draft.label("analyte") is not None:
            draft.shape = "long"


def _ask_about_tables_side_by_side(draft: Draft) -> None:
    """In ``Date, Pb, Date, Zn``, each result has labels of its own, which one table cannot hold."""
    table, results = draft.table, sorted(draft.having("value"))
    twice = {
        role: table.namesakes(index)
        for role in ("site", "analyte", "sampled_at")
        if (index := draft.label(role)) is not None
        and not _is_given(draft, role)
        and table.words[index]
        and not all(table.are_equal(index, other) for other in table.namesakes(index))
    }
    if not twice or draft.shape == "long" or not table.options.tidy:
        return
    starts = min(twice.values())
    choices = [
        {"value": [table.names[i] for i in results if start < i < end]}
        | {role: table.names[found[part]] for role, found in twice.items() if part < len(found)}
        for part, (start, end) in enumerate(
            zip(starts, [*starts[1:], len(table.names)], strict=True)
        )
    ]
    draft.ask(
        f"tables stand side by side, each with its own {draft.names(starts[:1])}. Read them one "
        "at a time",
        starts,
        [choice for choice in choices if choice["value"]],
    )
