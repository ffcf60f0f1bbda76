"""The terms in which `lineage/` states what depends on what.

A step is a kind of quantity, such as one cell's PAF, and a node is one value of its keys. A link joins the
nodes of one step to those that they are computed from. Tracing follows links forwards, from an estimate to
rows, or backwards, so both ways come from one statement of each dependency.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

#: The step at which every chain ends: one row of a file or a seed.
ROW = "row"
#: Fields that several links have in common.
Shared = dict[str, Any]


class Role(IntEnum):
    """What a row moves. A chain has the highest role of its links."""

    ESTIMATE = 0
    DENOMINATOR = 1
    RATE = 2
    INTERVAL = 3


@dataclass(frozen=True)
class Among:
    """A relation that holds every combination of some of a step's keys that a node can have.

    Followed backwards, a link may not fix all the keys. They then range over this, or else over `DOMAINS`.
    """

    relation: str
    keys: str


@dataclass(frozen=True)
class Values:
    """A step's intermediate values, matched to its nodes `on` these keys. `columns` are of VALUE_COLUMNS."""

    quantity: str
    relation: str
    on: str
    columns: str


@dataclass(frozen=True)
class Step:
    name: str
    #: None of them may be null.
    keys: str
    among: Among | None = None
    values: Values | None = None


@dataclass(frozen=True)
class Link:
    """`start` depends on `end`, through a relation's name or a query.

    `on` matches keys of `start` to the relation's columns, and `to` takes keys of `end` from them: each is
    `key`, or `key=column`. The other keys of `end` are those of `start`. The rest are SQL, in which `node`
    is the start and `link` the relation's row.
    """

    start: str
    end: str
    through: str = ""
    on: str = ""
    to: str = ""
    where: str = "true"
    #: What the chain calls this stretch, if anything.
    label: str = ""
    role: Role = Role.ESTIMATE
    #: False where the end may have no effect on the start.
    exact: str = "true"
    borrowed: str = "false"
    #: The id of the risk whose PAF the chain has entered.
    risk: str = ""
    #: The id of the risk or indicator that the rows beyond are about, or minus that of the cause.
    subject: str = ""


@dataclass(frozen=True)
class Mart:
    name: str
    #: The columns that tell its rows apart.
    keys: str
    step: str
    #: They add ids to the rows of `mart`.
    joins: str
    #: The SQL of each key of `step`, with ", " between them and nowhere else.
    ids: str
    #: False where no row need have an effect: a number of 0 stays 0 whatever it is multiplied by.
    exact: str = "true"


@dataclass(frozen=True)
class Lineage:
    steps: Sequence[Step] = ()
    links: Sequence[Link] = ()
    #: Queries that links read by name. A tuple is the union of those of its queries that a study has.
    relations: Mapping[str, str | tuple[str, ...]] = field(default_factory=dict)


VALUE_COLUMNS = {
    "place_year_id": "bigint",
    "year": "integer",
    "group_id": "integer",
    "sex": "varchar",
    "age_start": "double",
    "age_end": "double",
    "cause_id": "integer",
    **dict.fromkeys(("measure", "category"), "varchar"),
    **dict.fromkeys(("level", "per", "sd", "val", "lower", "upper"), "double"),
}

#: Of the keys that are not integers.
KEY_TYPES = {
    **dict.fromkeys(("record_id", "place_year_id", "from_id", "to_id"), "bigint"),
    "shape_id": "ubigint",
    **dict.fromkeys(("age_start", "age_end", "level", "low", "high"), "double"),
    **dict.fromkeys(("is_generic", "is_history", "is_rate"), "boolean"),
    **dict.fromkeys(("measure", "paf_measure", "category_key", "series_key", "sex"), "varchar"),
    **dict.fromkeys(("origin", "part", "mechanism", "source"), "varchar"),
}


def covers(outer: str, inner: str) -> str:
    """As in macros/bands.sql."""
    return (
        f"({outer}.sex in ({inner}.sex, 'Both')"
        f" and {outer}.age_start <= {inner}.age_start and {inner}.age_end <= {outer}.age_end)"
    )


def share_a_sex(one: str, other: str) -> str:
    return f"({one}.sex = {other}.sex or {one}.sex = 'Both' or {other}.sex = 'Both')"


def overlaps(one: str, other: str) -> str:
    """As in macros/bands.sql."""
    return (
        f"({share_a_sex(one, other)}"
        f" and {one}.age_start < {other}.age_end and {other}.age_start < {one}.age_end)"
    )
