"""What every format of file is opened as: a header, and batches of text."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from burdenhouse.intake.code_pages import Guess

#: Row numbers, and a text array for each column.
TextBatch = tuple[np.ndarray, list[pa.Array]]
#: How far down the header may lie.
HEAD_ROWS = 50


@dataclass(frozen=True)
class Clues:
    """What the table is expected to hold, by which its header and its code page are found."""

    is_header: Callable[[str], bool] = lambda text: False
    is_known: Callable[[str], bool] = lambda text: False
    encoding: str | None = None


class Table(ABC):
    #: As in a spreadsheet. None for formats that have no rows but their data.
    header_row: int | None = None
    #: The rows above the header that hold anything, and the first such row below it.
    titles: Sequence[tuple[int, list[str]]] = ()
    first_row: Sequence[str] = ()
    #: None for formats that store numbers as numbers, which reach the text with a decimal point.
    delimiter: str | None = None
    guess: Guess | None = None

    def __init__(self, header: list[str]) -> None:
        self.header = header
        #: Rows with too many or too few values. Filled in as the batches are read.
        self.ragged_rows: dict[int, list[str]] = {}

    @abstractmethod
    def batches(self, wanted: Collection[int]) -> Iterator[TextBatch]:
        """The rows below the header. Columns that are not `wanted` may come blank."""

    def is_text(self, position: int, rows: np.ndarray) -> np.ndarray:
        """Which cells hold text, in a format that can store numbers. Their points may mark thousands."""
        return np.zeros(len(rows), dtype=bool)

    def is_percent(self, position: int, rows: np.ndarray) -> np.ndarray:
        """Which cells are shown as percentages, though their text is the fraction."""
        return np.zeros(len(rows), dtype=bool)

    def _note_surroundings(self, head: Sequence[list[str]], header_index: int) -> None:
        filled = [(number, row) for number, row in enumerate(head, start=1) if "".join(row).strip()]
        self.header_row = header_index + 1
        self.titles = [(number, row) for number, row in filled if number <= header_index]
        self.first_row = next((row for number, row in filled if number > self.header_row), ())


def find_header(head: Sequence[list[str]], clues: Clues) -> tuple[int, int] | None:
    """The header's index among the first rows, and how many of its cells are expected. None if all are empty.

    It is the first row that comes near the best, so that a second table cannot make a title of the first.
    """
    scores = {
        index: sum(map(clues.is_header, set(row))) for index, row in enumerate(head) if "".join(row).strip()
    }
    best = max(scores.values(), default=0)
    return next(((index, score) for index, score in scores.items() if 2 * score > best or not best), None)
