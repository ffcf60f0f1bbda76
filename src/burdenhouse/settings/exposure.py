"""How exposure is modelled."""

from typing import Literal

from pydantic import Field, FiniteFloat

from burdenhouse.settings.base import Year
from burdenhouse.settings.disease import Covariates, DismodSettings, Places


class ExposureModel(DismodSettings):
    """How a risk's observations are modelled. Without `risk`, it holds for every risk."""

    risk: str | None = None
    model: Literal["st-gpr", "dismod"] = "st-gpr"
    scale: Literal["log", "logit", "plain"] | None = None
    reference: str | None = None
    crosswalk_scale: Literal["log", "logit", "plain"] | None = None
    crosswalk_trim: float = Field(default=0, ge=0, lt=0.5)
    covariates: Covariates | None = None
    ages: str | None = None
    places: Places | None = None
    years: tuple[Year, Year] | None = None
    total: str | None = None
    subnationals: Literal["rake", "aggregate"] | None = None
    stage_one: Literal["mixed", "ensemble"] | None = None
    uncertainty: Literal["calibrated", "published"] = "calibrated"
    zeta: FiniteFloat | None = Field(default=None, gt=0, le=1)
    time_decay: FiniteFloat | None = Field(default=None, ge=0)
    age_decay: FiniteFloat | None = Field(default=None, ge=0)
    length_scale: FiniteFloat | None = Field(default=None, gt=0)
    amplitude: FiniteFloat | None = Field(default=None, gt=0)
