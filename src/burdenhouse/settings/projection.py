"""How mortality and population are projected."""

from pydantic import Field, field_validator, model_validator

from burdenhouse.settings.base import Strict, Year


class Projection(Strict):
    #: The study's last year, if it is left out.
    base_year: Year | None = None
    last_year: Year
    #: The scenario whose rows forecast exposure without any policy.
    baseline: str | None = Field(default=None, min_length=1)
    #: The scenario whose rows are the exposure that the mortality trends already assume.
    distal: str | None = Field(default=None, min_length=1)
    stove_forecast: bool = False

    @field_validator("baseline", "distal")
    @classmethod
    def _spaced_as_in_tables(cls, name: str | None) -> str | None:
        return name and " ".join(name.split())

    @model_validator(mode="after")
    def _two_forecasts(self) -> "Projection":
        if self.distal and self.distal == self.baseline:
            raise ValueError("leave out `distal`: without it, the trends are taken to assume the baseline")
        return self
