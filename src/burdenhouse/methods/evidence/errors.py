"""The one exception that this package raises for bad input."""

from burdenhouse.methods.errors import FitError


class EvidenceError(FitError):
    """Evidence or settings that cannot be fitted."""


reject = EvidenceError.reject


def count(number: int, noun: str) -> str:
    """``1 row``, ``2 rows``: for messages."""
    return f"{number} {noun}{'' if number == 1 else 's'}"
