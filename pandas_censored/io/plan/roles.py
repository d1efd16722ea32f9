"""The roles that a column can have, and how they are written: ``"flag of Lead"``."""

import difflib

# How the codes of each kind of flag are read is in layouts/flags.py.
FLAGS = ("flag", "qualifier", "remark", "censored", "detected", "above")
LIMITS = ("quantitation_limit", "limit", "detection_limit", "upper_limit")
COMPANIONS = (
    *(*FLAGS, *LIMITS, "unit", "limit_unit", "uncertainty"),
    *("copy", "nondetects", "lower_bound", "other"),
)
LABELS = ("site", "sample", "analyte", "fraction", "matrix", "unit", "sampled_at", "time")
NONE = "none"  # no role was found; unlike 'other', its cells are still audited
EMPTY = "empty"  # no cells to judge by, so the role is found anew when it has some
UNSETTLED = "?"
ROLES = tuple(dict.fromkeys(("value", *COMPANIONS, *LABELS, "qc", NONE, EMPTY)))
LAYOUT_NAMES = {"sampled_at": "date", "sample": "sample_id"}  # where a Layout calls them otherwise


def write_role(role: str, of: str | None) -> str:
    return role if of is None else f"{role} of {of}"


def parse_role(text: object, column: object) -> tuple[str, str | None]:
    """``"flag of Lead"`` as ``("flag", "Lead")``."""
    role, separator, of = text.strip().partition(" of ") if isinstance(text, str) else ("", "", "")
    if role == UNSETTLED:
        raise ValueError(
            f"The role of {column!r} is still '?'. Replace it with a role such as 'value', "
            "'flag of COLUMN' or 'other'."
        )
    if role not in ROLES:
        close = difflib.get_close_matches(role, ROLES, n=1)
        raise ValueError(
            f"{text!r} is no role for {column!r}. "
            + (f"Did you mean {close[0]!r}? " if close else "")
            + f"The roles are {', '.join(ROLES)}; a companion may add 'of COLUMN'."
        )
    if separator and role not in COMPANIONS:
        raise ValueError(f"The role {role!r} of {column!r} belongs to no other column: drop 'of'.")
    return role, of if separator else None
