"""What is read from a table that IHME published, in which one row can give many values."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

from burdenhouse.intake.labels import UnreadableError
from burdenhouse.project import read_seed


@dataclass
class PublishedRow:
    #: As in a spreadsheet.
    number: int
    risk: str | None = None
    #: The columns of the raw table that all its values share, such as `cause` and `category`.
    columns: dict[str, Any] = field(default_factory=dict)
    #: The other columns, for each value.
    values: list[dict[str, float]] = field(default_factory=list)
    #: The indicator and the `columns` to use instead, where a mechanism derives the risk's exposure.
    for_mechanism: tuple[str, dict[str, Any]] | None = None
    #: Why it gives no value.
    reason: str | None = None
    #: Whether the reason deserves a warning, because results may lack something that the user expects.
    is_loss: bool = False
    #: It counts only if the study needs the row.
    fault: UnreadableError | None = None

    def set_aside(self, reason: str, *, is_loss: bool) -> None:
        self.reason, self.is_loss = reason, is_loss


@dataclass(frozen=True)
class PublishedTable:
    name: str
    #: The raw table that its values go to.
    table: str
    rows: list[PublishedRow]


@cache
def ihme_labels(*kinds: str) -> list[dict[str, str]]:
    return [row for row in read_seed("ihme_labels") if row["kind"] in kinds]
