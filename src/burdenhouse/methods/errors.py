"""What a fit raises for input that it cannot use."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike


class FitError(ValueError):
    """``rule`` says what is wrong and ``mend`` what to do about it.

    ``rows`` are the zero-based positions of the input rows at fault, in rising order. It is empty when no
    row is to blame.
    """

    def __init__(self, rule: str, mend: str, rows: Iterable[int] = ()) -> None:
        self.rule = rule
        self.mend = mend
        self.rows = tuple(sorted(int(row) for row in rows))
        # Passing all three up lets the error be pickled out of a worker process.
        super().__init__(rule, mend, self.rows)

    def __str__(self) -> str:
        if not self.rows:
            return f"{self.rule} {self.mend}"
        shown = ", ".join(map(str, self.rows[:10]))
        more = f" and {len(self.rows) - 10} more" if len(self.rows) > 10 else ""
        return f"Rows {shown}{more} (counted from 0): {self.rule} {self.mend}"

    @classmethod
    def reject(cls, at_fault: ArrayLike, rule: str, mend: str) -> None:
        """Raise for the rows where ``at_fault`` is true, if there are any. Rows are its first axis."""
        rows = np.flatnonzero(np.any(at_fault, axis=tuple(range(1, np.ndim(at_fault)))))
        if rows.size:
            raise cls(rule, mend, rows)
