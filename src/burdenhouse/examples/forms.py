"""The forms that a simulated risk can take."""

from dataclasses import dataclass, field

from burdenhouse.examples.grid import OPEN_END, Ends


@dataclass(frozen=True)
class LogLinear:
    """A relative risk for every `per` units."""

    per: float


@dataclass(frozen=True)
class Curve:
    """A curve over `span`: flat up to `flat_until`, then starting at the relative risk for every `per`
    units and levelling off over about `saturation` units."""

    per: float
    span: tuple[float, float]
    saturation: float
    flat_until: float = 0


@dataclass(frozen=True, kw_only=True)
class Form:
    typical: Ends  # a mean, a share exposed or a PAF, in the base year at age 50
    rr: float = 1.3  # a typical pair's relative risk: in the worst category, or for every `per` units
    ages: tuple[int, int] = (25, OPEN_END)
    sex: str | None = None
    # Changes on the log scale for a mean, and the logit scale for a share or PAF.
    yearly: Ends = (0, 0)
    male_excess: float = 0
    per_decade_of_age: float = 0
    between_countries: float = 0.15
    tmrel: tuple[float, float] | None = None  # only where the seeds have none


@dataclass(frozen=True, kw_only=True)
class Categorical(Form):
    # For each category, its part of the exposed and its part of the log relative risk.
    categories: dict[str, tuple[float, float]] = field(default_factory=lambda: {"exposed": (1, 1)})


@dataclass(frozen=True, kw_only=True)
class Banded(Form):
    # For each band, its part of the exposed and its level.
    bands: dict[str, tuple[float, float]]
    dose: Curve | LogLinear


@dataclass(frozen=True, kw_only=True)
class Point(Form):
    """One level for a whole country."""

    dose: Curve | LogLinear


@dataclass(frozen=True, kw_only=True)
class Spread(Form):
    """A mean and a spread between people, by sex and age."""

    variation: float  # standard deviation / mean
    dose: Curve | LogLinear


@dataclass(frozen=True, kw_only=True)
class Supplied(Form):
    """PAFs given directly."""


@dataclass(frozen=True)
class Pair:
    risk: str
    cause: str
    rr: float  # at age 60-64 for a cardiovascular cause; unused for a supplied PAF
    female_rr: float | None = None
    morbidity_rr: float | None = None
