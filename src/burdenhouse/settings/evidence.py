"""How relative risks are fitted."""

from typing import Literal

from pydantic import ConfigDict, Field, FiniteFloat, field_validator

from burdenhouse.settings.base import Strict


class EvidenceEntry(Strict):
    """Its other keys are the fit's own settings, which the intake checks."""

    model_config = ConfigDict(extra="allow")
    risk: str | None = None
    cause: str | None = None
    form: Literal["spline", "log_linear", "dichotomous", "categorical", "ier"] | None = None
    uncertainty: Literal["total", "outer", "inner"] = "total"
    category: str = Field(default="exposed", min_length=1)
    sex: str = "Both"
    ages: str = "All ages"
    measure: str = "all"
    reference_age: float | None = Field(default=None, gt=0, lt=125)
    attenuation_scale: Literal["excess", "log"] = "excess"


class TmrelRule(Strict):
    risk: str
    measure: Literal["Deaths", "YLLs", "YLDs", "DALYs"] = "Deaths"
    by_group: bool = False
    scale: Literal["log", "rr"] = "log"
    within: tuple[FiniteFloat, FiniteFloat] | None = None

    @field_validator("within")
    @classmethod
    def _rises(cls, within: tuple[float, float] | None) -> tuple[float, float] | None:
        if within and within[0] >= within[1]:
            raise ValueError("give a lower and then a higher exposure")
        return within
