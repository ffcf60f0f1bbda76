"""Scenarios: rules that change exposure."""

from pydantic import Field, FiniteFloat, field_validator, model_validator

from burdenhouse.settings.base import Strict, Year

ACTIONS = ("cap", "floor", "shift", "scale", "move", "remove")


class Move(Strict):
    origin: str = Field(alias="from", min_length=1)
    to: str | None = Field(default=None, min_length=1)
    share: float = Field(default=1, ge=0, le=1)


class Rule(Strict):
    """One change to one risk's exposure, in the places and people that it names."""

    risk: str
    locations: list[str] | None = Field(default=None, min_length=1)
    sex: str = "Both"
    ages: str = "All ages"
    category: str | None = Field(default=None, min_length=1)
    cap: FiniteFloat | None = None
    floor: FiniteFloat | None = None
    shift: FiniteFloat | None = None
    scale: FiniteFloat | None = Field(default=None, ge=0)
    move: Move | None = None
    remove: float | None = Field(default=None, ge=0, le=1)

    @model_validator(mode="after")
    def _does_one_thing(self) -> "Rule":
        if sum(getattr(self, action) is not None for action in ACTIONS) != 1:
            raise ValueError(f"give one of {', '.join(ACTIONS)}, and a further rule for each further change")
        if self.category and self.action in ("move", "remove"):
            raise ValueError(f"leave out `category`, which `{self.action}` does not use")
        return self

    @property
    def action(self) -> str:
        return next(action for action in ACTIONS if getattr(self, action) is not None)


class Scenario(Strict):
    name: str = Field(min_length=1)
    rules: list[Rule] = []
    #: The first year in which some people have it, and the first in which all do.
    phase_in: tuple[Year, Year] | None = None

    @field_validator("phase_in")
    @classmethod
    def _in_order(cls, years: tuple[int, int] | None) -> tuple[int, int] | None:
        if years and years[0] > years[1]:
            raise ValueError("give the first year and then the last")
        return years
