"""How diseases are modelled."""

from burdenhouse.settings.base import Strict


class DiseaseModel(Strict):
    cause: str | None = None
