"""The state of a batch of rows as its columns are read, and what is found wrong in a file."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from burdenhouse.intake.labels import UnreadableError
from burdenhouse.problems import Problem, first_few, name_rows

_MOST_PROBLEMS = 40
_MOST_ROWS = 10_000
_MOST_DETAILS = 8


class Batch:
    def __init__(self, rows: np.ndarray, text: list[pa.Array]) -> None:
        self.rows, self.text = rows, text
        self._reasons: list[str | None] = [None]
        self._reason_codes = np.zeros(len(rows), dtype=np.int8)
        self._faults: list[tuple[np.ndarray, Mapping[int, UnreadableError]]] = []

    @property
    def needed(self) -> np.ndarray:
        return self._reason_codes == 0

    def put_aside(self, which: np.ndarray, reason: str) -> None:
        """The first reason holds."""
        if reason not in self._reasons:
            self._reasons.append(reason)
        self._reason_codes[which & self.needed] = self._reasons.index(reason)

    def reasons(self) -> pa.Array:
        return pa.array(self._reasons, pa.string()).take(self._reason_codes)

    def fault(self, which: np.ndarray, error: UnreadableError) -> None:
        if which.any():
            self.faults_by_code(which.astype(np.int8), {1: error})

    def faults_by_code(self, codes: np.ndarray, errors: Mapping[int, UnreadableError]) -> None:
        if errors:
            self._faults.append((codes, errors))

    def faults(self) -> Iterator[tuple[np.ndarray, UnreadableError]]:
        """Each fault with the indices of its rows. Those that are set aside have none."""
        for codes, errors in self._faults:
            indices = np.flatnonzero(np.isin(codes, list(errors)) & self.needed)
            indices = indices[np.argsort(codes[indices], kind="stable")]
            distinct, starts = np.unique(codes[indices], return_index=True)
            for code, group in zip(distinct.tolist(), np.split(indices, starts[1:]), strict=False):
                yield group, errors[code]


@dataclass
class _Fault:
    error: UnreadableError
    rows: list[int] = field(default_factory=list)
    count: int = 0
    pending: list[np.ndarray] = field(default_factory=list)


class Findings:
    """One sheet's faults and doubts, each told once."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._faults: dict[tuple[str, str], _Fault] = {}
        self._untold: set[str] = set()
        self._doubts: dict[tuple[str, str, bool], dict[str, None]] = defaultdict(dict)

    def fault(self, rows: np.ndarray, error: UnreadableError) -> None:
        key = str(error), error.mend
        if key in self._faults or len(self._faults) < _MOST_PROBLEMS:
            self._faults.setdefault(key, _Fault(error)).pending.append(rows)
        else:
            self._untold.add(str(error))

    def end_batch(self) -> None:
        """A row with a column for each year can have the same fault many times."""
        for fault in self._faults.values():
            if fault.pending:
                rows = np.unique(np.concatenate(fault.pending))
                fault.rows += rows[: _MOST_ROWS - len(fault.rows)].tolist()
                fault.count += len(rows)
                fault.pending.clear()

    def warn(self, rule: str, mend: str, *details: str) -> None:
        self._doubts[rule, mend, False].update(dict.fromkeys(details))

    def refuse(self, rule: str, mend: str, *details: str) -> None:
        """A fault of the whole file."""
        self._doubts[rule, mend, True].update(dict.fromkeys(details))

    def problems(self) -> list[Problem]:
        self.end_batch()
        found = self._of_file(are_faults=True) + [
            Problem(name_rows(self._name, fault.rows, fault.count), fault.error.rule, fault.error.mend)
            for fault in self._faults.values()
        ]
        if self._untold:
            rule = f"{len(self._untold):,} more values cannot be read."
            found.append(Problem(self._name, rule, "Mend those above, and check again."))
        return found

    def warnings(self) -> list[Problem]:
        return self._of_file(are_faults=False)

    def _of_file(self, *, are_faults: bool) -> list[Problem]:
        return [
            Problem(self._name, rule, mend, first_few(details, _MOST_DETAILS))
            for (rule, mend, is_fault), details in self._doubts.items()
            if is_fault == are_faults
        ]
