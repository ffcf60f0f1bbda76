"""The one exception that this package raises for bad input."""

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.evidence.errors import EvidenceError


class SurveyError(EvidenceError):
    """Survey data or settings that cannot be used. It carries a ``rule``, a ``mend`` and the ``rows``."""


def reject(at_fault: ArrayLike, rule: str, mend: str) -> None:
    """Raise for the rows where ``at_fault`` is true, if there are any."""
    rows = np.flatnonzero(at_fault)
    if rows.size:
        raise SurveyError(rule, mend, rows)
