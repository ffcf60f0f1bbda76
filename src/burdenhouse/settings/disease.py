"""How diseases are modelled."""

from typing import Annotated, Any, Literal

from pydantic import Field

from burdenhouse.settings.base import Strict, Year

Covariates = list[str] | dict[str, Literal["positive", "negative"] | None]
Places = Literal["all", "observed"] | list[str]
_Age = Annotated[float, Field(ge=0, le=125)]
_Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]


class DismodSettings(Strict):
    """What a disease's model shares with an exposure's."""

    likelihood: Literal["log-gaussian", "gaussian", "log-laplace", "laplace"] = "log-gaussian"
    offset: _Positive | None = None
    age_knots: list[_Age] | None = Field(default=None, min_length=1, max_length=40)
    smoothness: float = Field(default=40, ge=1, le=1000)
    time_window: float = Field(default=5, ge=1, le=100)
    survey_sd: float | None = Field(default=None, ge=0, allow_inf_nan=False)
    min_cv: float = Field(default=0, ge=0, le=10)


class DiseaseModel(DismodSettings):
    """How a cause's observations are modelled. Without `cause`, it holds for every cause."""

    cause: str | None = None
    offset: _Positive | dict[str, _Positive] | None = None  # type: ignore[assignment]
    minimum_age: float | None = Field(default=None, ge=0, lt=100)
    # Each is a value, a pair of bounds, or either by age. `intake.disease_settings` reads them.
    incidence: Any = None
    remission: Any = None
    duration: Any = None
    excess_mortality: Any = None
    birth_prevalence: Any = None
    covariates: list[str] | dict[Literal["incidence", "remission", "excess_mortality"], Covariates] = []
    places: Places | None = None
    years: list[Year] | None = Field(default=None, min_length=1)
    age_bands: list[_Age] | None = Field(default=None, min_length=1)
