"""The one exception that this package raises for bad input."""

from burdenhouse.methods.errors import FitError


class SurveyError(FitError):
    """Survey data or settings that cannot be used."""


reject = SurveyError.reject
