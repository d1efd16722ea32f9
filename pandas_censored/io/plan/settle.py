"""The last of a plan, once the results are known: what their companions and the rest are."""

from collections import defaultdict

from pandas_censored.io.layouts import flags
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.codes import own_codes
from pandas_censored.io.lexicon.names import as_companion
from pandas_censored.io.lexicon.words import key, role_of
from pandas_censored.io.plan.draft import GIVEN, Draft
from pandas_censored.io.plan.infer import contents, labels
from pandas_censored.io.plan.infer.letters import settle_letters
from pandas_censored.io.plan.roles import COMPANIONS, FLAGS, LIMITS
from pandas_censored.io.tables.table import Table

_NO = {"0", "false"}


def settle(draft: Draft) -> None:
    _settle_companions(draft)
    _set_vague_limits_aside(draft)
    _set_quality_marks_aside(draft)
    _find_units(draft)
    settle_letters(draft)
    _ask_about_flags(draft)
    _note_the_rest(draft)


def _settle_companions(draft: Draft) -> None:
    """A companion of something that is no result has no part in reading the results."""
    table, options = draft.table, draft.table.options
    unsettled = {index for question in draft.questions for index in question.columns}
    for index in draft.having(*COMPANIONS):
        role, evidence, of = draft.assigned[index]
        if of is not None and draft.role(of) == "copy":
            of = draft.assigned[of].of
        is_replaced = (role in FLAGS and options.flag is not None) or (
            role in LIMITS and options.limit is not None
        )
        if evidence == GIVEN:
            if role not in ("other", "limit_unit") and of is not None and draft.role(of) != "value":
                _refuse_idle_companion(draft, index, of)
                role = "other"
        elif is_replaced:
            role, evidence = "other", f"not named by {'flag' if role in FLAGS else 'limit'}="
        elif of is not None and draft.role(of) != "value" and of not in unsettled:
            role = "limit_unit" if role == "unit" and draft.role(of) in LIMITS else "other"
        elif role == "unit" and of is not None and draft.shape == "long":
            role, of = ("unit" if draft.label("unit") is None else "other"), None
        elif role == "flag" and draft.named is None and not flags.is_decisive(table, index, of):
            role = "qualifier"
        draft.reassign(index, role, evidence, of)


def _set_vague_limits_aside(draft: Draft) -> None:
    """Beside a detection or reporting limit, a plain ``limit`` is more likely a standard."""
    limits = [i for i in draft.having(*LIMITS) if not draft.table.columns[i].is_empty]
    vague = [i for i in limits if draft.named is None and is_vague_limit(draft, i)]
    served = {draft.assigned[index].of for index in limits if index not in vague}
    for index in vague:
        if draft.assigned[index].of in served:
            draft.reassign(index, "other", "another column names its kind of limit")


def _set_quality_marks_aside(draft: Draft) -> None:
    """Beside ``Pb_censored``, true under ``Pb_flag`` is about quality, and so is ``Zn_flag``."""
    table = draft.table
    stated = draft.owners("censored", "detected")
    marks = [
        index
        for index in draft.having("flag", "qualifier")
        if draft.assigned[index].evidence != GIVEN
        and _holds_booleans(table, index)
        and not table.columns[index].is_empty
    ]
    if draft.named is None and any(draft.assigned[index].of in stated for index in marks):
        for index in marks:
            evidence = "other columns are named as those of censoring"
            draft.reassign(index, "other", evidence, draft.assigned[index].of)


def _holds_booleans(table: Table, index: int) -> bool:
    return set(map(str.lower, table.columns[index].texts[1:9])) - {"na"} <= flags.BOOLEANS


def is_vague_limit(draft: Draft, index: int) -> bool:
    table = draft.table
    words = [name.word for name in as_companion(table.base_name(index)) if name.role in LIMITS]
    others = {key(word) for word in table.words}
    # Beside a limit of quantitation, an MRL is a maximum residue level.
    is_residue = words[:1] == ["mrl"] and any(word.startswith("loq") for word in others)
    return (
        (is_residue or (words == ["limit"] and draft.role(index) == "limit"))
        and draft.assigned[index].evidence != GIVEN
        and "detect" not in key(table.names[index])
        and contents.limit_types(table, index) is None
    )


def _find_units(draft: Draft) -> None:
    table, options = draft.table, draft.table.options
    if draft.having(*LIMITS) or options.limit is not None:
        for index in draft.free:
            if table.role(index) == "limit_unit":
                draft.assign(index, "limit_unit", "name")
    if options.unit is None:
        labels.find_unit(draft)


def _refuse_idle_companion(draft: Draft, index: int, of: int) -> None:
    """A flag that the user tied to a column must not go unused unless they left that column out."""
    if draft.table.options.value is None and draft.role(of) != "other" and not draft.questions:
        draft.ask(
            f"{draft.names([index])} belongs to {draft.names([of])}, which holds no results",
            [of],
            [draft.all_as("value", [of]), draft.all_as("other", [of])],
        )


def _ask_about_flags(draft: Draft) -> None:
    """Under ``flag``, or beside -1, a 1 may mean a nondetect, a detect or a value above range."""
    table = draft.table
    by_owner = defaultdict(list)
    for index in draft.having(*FLAGS):
        by_owner[draft.assigned[index].of].append(index)
    for owner, columns in by_owner.items():
        if draft.named or (owner is not None and table.has_censored(owner)):
            continue
        for index in columns:
            if draft.assigned[index].evidence != GIVEN and len(table.columns[index].cells) < 6:
                is_alone = not any(flags.states_censoring(table, i, draft.role(i)) for i in columns)
                _ask_what_one_means(draft, index, is_alone)


def _ask_what_one_means(draft: Draft, index: int, is_alone: bool) -> None:
    table = draft.table
    role = draft.role(index)
    codes = set(map(str.lower, table.columns[index].texts[1:])) - {"na"}
    codes -= own_codes(table.options.codes).keys()
    problem = f"it is not clear what the codes in {draft.names([index])} mean"
    if role in ("flag", "qualifier") and is_alone and codes <= flags.BOOLEANS and codes - _NO:
        if not role_of(table.words[index], listed_only=True) and draft.shape == "long":
            return  # such as 'outlier_flag'. The audit looks at it
        # All the flags of a wide sheet go one way, so one answer serves them all.
        alike = [i for i in draft.having("flag", "qualifier") if _holds_booleans(table, i)]
        choices = [
            draft.choice({i: (new, draft.assigned[i].of) for i in alike})
            for new in ("censored", "detected", "other")
        ]
        if draft.shape == "long" and len(alike) == 1:
            choices[0] = {"flag": table.names[index]}
        if not any(index in question.columns for question in draft.questions):
            draft.ask(f"{problem}: true may mark a nondetect, a detect or neither", alike, choices)
    elif role in ("censored", "detected") and "1" in codes and (other := codes & {"-1", "2"}):
        code = int(min(other))
        choices = [{"codes": {1: "<", code: ">"}}, {"codes": {code: "<", 1: ">"}}]
        draft.ask(f"{problem}: either may be below the limit", [index], choices)


def _note_the_rest(draft: Draft) -> None:
    table = draft.table
    is_one_of_many = draft.shape != "long" or draft.label("analyte") is None
    for index in draft.free:
        if table.role(index) == "criterion":
            draft.assign(index, "other", "it is named as a standard")
        elif (
            table.role(index) == "qc" and not draft.named and not contents.holds_signs(table, index)
        ):
            draft.assign(index, "qc", "name")
        elif table.options.value is not None and is_one_of_many and _is_result(table, index):
            draft.assign(index, "other", "not named by value=")


def _is_result(table: Table, index: int) -> bool:
    is_known = contents.has_numbers(table, index) or is_analyte(table.names[index])
    return table.has_censored(index) and is_known
