"""The one exception that this package raises for bad input."""

from burdenhouse.methods.errors import FitError


class StGprError(FitError):
    """Data or settings that cannot be modelled. ``rows`` are positions in ``Data``."""


reject = StGprError.reject
