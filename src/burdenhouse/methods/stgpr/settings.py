"""What an analyst may choose."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from numbers import Real

from burdenhouse.methods.stgpr.errors import StGprError

_CHOICES = {
    "scale": ("log", "logit", "plain"),
    "stage_one": ("mixed", "ensemble"),
    "uncertainty": ("calibrated", "published"),
}
# Beyond these limits, distant data would get weights too small for a computer to hold.
_RANGES = {
    "zeta": (1e-6, 1.0),
    "time_decay": (0.0, 3.0),
    "age_decay": (0.0, 10.0),
    "length_scale": (0.1, 1000.0),
    "amplitude": (1e-12, 1e12),
}


@dataclass(frozen=True)
class Settings:
    """A hyperparameter left as None is chosen from held-out data. docs/st-gpr.md describes each."""

    scale: str = "log"
    stage_one: str = "mixed"
    covariate_signs: Mapping[str, int] = field(default_factory=dict)
    zeta: float | None = None
    time_decay: float | None = None
    age_decay: float | None = None
    length_scale: float | None = None
    amplitude: float | None = None
    uncertainty: str = "calibrated"
    folds: int = 5

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in choices:
                raise StGprError(f"`{name}` is {getattr(self, name)!r}.", f"Use one of {', '.join(choices)}.")
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            is_number = isinstance(value, Real) and not isinstance(value, bool)
            if value is not None and not (is_number and least <= value <= most):
                raise StGprError(
                    f"`{name}` is {value!r}.",
                    f"Give a number from {least:g} to {most:g}, or leave it out to have it chosen.",
                )
        if not isinstance(self.folds, int) or self.folds < 2:
            raise StGprError(f"`folds` is {self.folds!r}.", "Give a whole number of at least 2.")
        object.__setattr__(self, "covariate_signs", dict(self.covariate_signs or {}))
        for name, sign in self.covariate_signs.items():
            if sign not in (-1, 1):
                raise StGprError(
                    f"The expected sign of {name} is {sign!r}.",
                    "Use 1 if exposure rises with it and -1 if it falls, or leave it out.",
                )
        if self.covariate_signs and self.stage_one != "ensemble":
            raise StGprError(
                "Only the ensemble can hold covariates to their expected signs.",
                "Set `stage_one` to ensemble, or remove the signs.",
            )

    def as_text(self) -> str:
        return json.dumps(asdict(self), sort_keys=True, default=float)
