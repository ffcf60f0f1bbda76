"""How mortality and population are projected."""

from burdenhouse.settings.base import Strict


class Projection(Strict):
    pass
