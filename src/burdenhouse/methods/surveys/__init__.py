"""From what surveys report to what an exposure model needs. See docs/spreads-and-splits.md."""

from burdenhouse.methods.surveys.errors import SurveyError
from burdenhouse.methods.surveys.observations import Observations
from burdenhouse.methods.surveys.splitting import Pieces, split

__all__ = ["Observations", "Pieces", "SurveyError", "split"]
