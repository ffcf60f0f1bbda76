"""How burden is derived and drawn."""

from burdenhouse.settings.base import Strict


class BurdenSettings(Strict):
    pass
