"""What an analyst may choose about a fit. The defaults are those of bopforge 0.2.1."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from difflib import get_close_matches
from itertools import pairwise
from typing import Any

from burdenhouse.methods.evidence.errors import EvidenceError


@dataclass(frozen=True)
class FitSettings:
    """Settings for one risk-cause pair; docs/meta-regression.md describes each. Lists become tuples."""

    inlier_share: float = 0.9
    trimming_step: float = 20.0

    select_covariates: bool = True
    forced_covariates: tuple[str, ...] = ()
    redundant_correlation: float = 0.9

    degree: int = 2
    left_linear: bool = False
    right_linear: bool = True
    monotone: str | None = None
    curvature: str | None = None
    max_rr: float = 20.0
    derivative_sd: float | tuple[float, ...] | None = 0.01
    tail_slope_sd: float | None = 0.001

    members: int = 50
    knot_bounds: tuple[tuple[float, float], ...] = ((0.1, 0.3), (0.4, 0.6), (0.7, 0.9))
    knot_scale: str = "range"
    min_knot_gap: float = 0.0
    knots: tuple[tuple[float, ...], ...] | None = None
    seed: int = 0

    levels: tuple[float, ...] | None = None
    normalize_to_minimum: bool = False
    score_percentiles: tuple[float, float] = (15.0, 85.0)

    reference_category: str | None = None
    ier_threshold: float = 4.15

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> "FitSettings":
        """Settings from parsed YAML, with a clear message for a name that is not one."""
        known = [field.name for field in fields(cls)]
        for name in values:
            if name not in known:
                near = get_close_matches(str(name), known, n=1)
                mend = f"Did you mean {near[0]}?" if near else f"Choose from: {', '.join(known)}."
                raise EvidenceError(f"There is no setting called {name}.", mend)
        return cls(**values)

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, _frozen(getattr(self, field.name)))
        for name, (is_valid, expected) in _RULES.items():
            if not is_valid(getattr(self, name)):
                raise EvidenceError(f"The setting {name} is {getattr(self, name)!r}.", f"Give {expected}.")
        if self.curved_pieces < 1:
            raise EvidenceError(
                f"With {self.interior_knots} interior knots, the linear tails leave no curved piece.",
                "Add a knot, or turn off left_linear or right_linear.",
            )
        if isinstance(self.derivative_sd, tuple) and len(self.derivative_sd) != self.curved_pieces:
            raise EvidenceError(
                f"derivative_sd has {len(self.derivative_sd)} values for {self.curved_pieces} curved pieces.",
                "Give one value for each piece, or a single number for all.",
            )

    @property
    def interior_knots(self) -> int:
        return len(self.knot_bounds) if self.knots is None else len(self.knots[0])

    @property
    def curved_pieces(self) -> int:
        return self.interior_knots + 1 - self.left_linear - self.right_linear


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


def _number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def _positive(value: Any) -> bool:
    return _number(value) and value > 0


def _whole(value: Any, least: int) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and value >= least


def _rising(values: Any) -> bool:
    return isinstance(values, tuple) and all(map(_number, values)) and all(a < b for a, b in pairwise(values))


def _span(value: Any, most: float) -> bool:
    is_pair = isinstance(value, tuple) and len(value) == 2 and all(map(_number, value))
    return is_pair and 0 <= value[0] <= value[1] <= most


def _knot_sets(value: Any) -> bool:
    return isinstance(value, tuple) and all(map(_rising, value)) and len(set(map(len, value))) == 1


_FLAG = (lambda value: isinstance(value, bool), "true or false")
_RULES = {
    "inlier_share": (lambda value: _number(value) and 0.5 <= value <= 1, "a share from 0.5 to 1"),
    "trimming_step": (_positive, "a number above 0"),
    "select_covariates": _FLAG,
    "forced_covariates": (
        lambda value: isinstance(value, tuple) and all(isinstance(name, str) for name in value),
        "a list of covariate names",
    ),
    "redundant_correlation": (lambda value: _positive(value) and value <= 1, "a number above 0, up to 1"),
    "degree": (lambda value: _whole(value, 1) and value <= 3, "1, 2 or 3"),
    "left_linear": _FLAG,
    "right_linear": _FLAG,
    "monotone": (lambda value: value in (None, "increasing", "decreasing"), "increasing, decreasing or null"),
    "curvature": (lambda value: value in (None, "convex", "concave"), "convex, concave or null"),
    "max_rr": (lambda value: _number(value) and value > 1, "a relative risk above 1"),
    "derivative_sd": (
        lambda value: value is None or all(map(_positive, value if isinstance(value, tuple) else [value])),
        "a number above 0, a list of them, or null for no prior",
    ),
    "tail_slope_sd": (lambda value: value is None or _positive(value), "a number above 0, or null"),
    "members": (lambda value: _whole(value, 1), "a whole number, 1 or more"),
    "knot_bounds": (
        lambda value: isinstance(value, tuple) and all(_span(bounds, 1) for bounds in value),
        "a [lower, upper] pair of shares from 0 to 1 for each interior knot",
    ),
    "knot_scale": (lambda value: value in ("range", "data"), "range or data"),
    "min_knot_gap": (lambda value: _number(value) and 0 <= value < 1, "a share from 0 to below 1"),
    "knots": (
        lambda value: value is None or _knot_sets(value),
        "a list of knot sets of equal length, each a list of rising exposures, such as [[10, 20, 40]]",
    ),
    "seed": (lambda value: _whole(value, 0), "a whole number, 0 or more"),
    "levels": (
        lambda value: value is None or (_rising(value) and len(value) > 1),
        "a list of two or more rising exposures",
    ),
    "normalize_to_minimum": _FLAG,
    "score_percentiles": (
        lambda value: _span(value, 100) and value[0] < value[1],
        "a rising [lower, upper] pair from 0 to 100",
    ),
    "reference_category": (lambda value: value is None or isinstance(value, str), "a category's name"),
    "ier_threshold": (lambda value: _number(value) and value >= 0, "a concentration, 0 or more"),
}
