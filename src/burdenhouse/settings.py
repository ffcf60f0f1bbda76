"""Private. What study.yml may hold."""

import re
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat, field_validator

_MEMORY = re.compile(r"(\d+(?:\.\d+)?)\s*([MG])i?B", re.IGNORECASE)

Year = Annotated[int, Field(ge=1800, le=2300)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)


class Source(Strict):
    citation: str | None = None
    url: str | None = None
    licence: str | None = None
    simulated: bool = False


class InputEntry(Strict):
    table: str
    path: str
    source: str | None = None
    columns: dict[str, str] = {}
    constants: dict[str, str] = {}
    recode: dict[str, dict[str, str]] = {}

    @field_validator("recode", mode="before")
    @classmethod
    def _as_written(cls, recode: Any) -> Any:
        """YAML reads yes and no as booleans, and a blank as null."""
        if not isinstance(recode, dict) or not all(isinstance(codes, dict) for codes in recode.values()):
            return recode
        spellings = {"True": ("yes", "true"), "False": ("no", "false")}
        return {
            column: {
                spelling: "" if new is None else spellings.get(repr(new), [new])[0]
                for old, new in codes.items()
                for spelling in spellings.get(repr(old), [str(old).strip().lower().removesuffix(".0")])
            }
            for column, codes in recode.items()
        }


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


class ExposureModel(Strict):
    """How a risk's observations are modelled. Without `risk`, it holds for every risk."""

    risk: str | None = None
    scale: Literal["log", "logit", "plain"] | None = None
    reference: str | None = None
    crosswalk_scale: Literal["log", "logit", "plain"] | None = None
    crosswalk_trim: float = Field(default=0, ge=0, lt=0.5)
    covariates: list[str] | dict[str, Literal["positive", "negative"] | None] | None = None
    ages: str | None = None
    places: Literal["all", "observed"] | list[str] | None = None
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


class Settings(Strict):
    name: str | None = None
    years: list[Year] | None = Field(default=None, min_length=1)
    draws: int = Field(default=500, ge=0, le=5000)
    seed: int = Field(default=1, ge=0, lt=2**63)
    keep_draws: Literal["headline", "all", "none"] = "headline"
    memory_limit: str = "4GB"
    partition_size: int = Field(default=24, ge=1)
    built_in_relative_risks: bool = True
    sources: dict[str, Source] = {}
    inputs: list[InputEntry] = []
    evidence: list[EvidenceEntry] = []
    tmrel_from_minimum: list[TmrelRule] = []
    exposure_models: list[ExposureModel] = []

    @field_validator("draws")
    @classmethod
    def _enough_draws(cls, draws: int) -> int:
        if draws == 1:
            raise ValueError("one draw gives no interval; use 0 for central values, or 2 or more")
        return draws

    @field_validator("memory_limit")
    @classmethod
    def _readable_size(cls, size: str) -> str:
        if not _MEMORY.fullmatch(size):
            raise ValueError("write a size such as 4GB or 1500MB")
        return size

    @property
    def memory_bytes(self) -> int:
        number, unit = _MEMORY.findall(self.memory_limit)[0]
        return int(float(number) * (1e9 if unit.upper() == "G" else 1e6))


#: The entries under each key of the settings that has any.
ENTRIES: dict[str, type[Strict]] = {
    "sources": Source,
    "inputs": InputEntry,
    "tmrel_from_minimum": TmrelRule,
    "exposure_models": ExposureModel,
}
