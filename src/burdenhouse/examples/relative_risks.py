"""Simulated rows of `relative_risks`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from burdenhouse.examples.demography import lineage
from burdenhouse.examples.forms import Banded, Categorical, Curve, Form, Pair, Point, Spread
from burdenhouse.examples.grid import AGE_STARTS, OPEN_END, age_end, age_label, rounded, with_bounds
from burdenhouse.examples.risks import HOUSEHOLD, PARTICULATES, SOLID_FUEL, form_of

_CURVE_POINTS = 20
# The 95% interval of a log relative risk, as a fraction of it either side.
_UNCERTAINTY = 0.25


def _shape(pair: Pair, form: Form) -> pd.DataFrame:
    """The pair's categories, curve points or slope, each with the power to which its RR is raised."""
    if pair.risk == HOUSEHOLD:
        # A cause that ambient pollution does not share has no curve to be read from.
        return pd.DataFrame({"category": [SOLID_FUEL], "power": 1.0})
    if isinstance(form, Categorical):
        powers = [power for _, power in form.categories.values()]
        return pd.DataFrame({"category": list(form.categories), "power": powers})
    if not isinstance(form, Banded | Point | Spread):
        raise TypeError(f"{pair.risk} has supplied PAFs, and so no relative risks.")
    dose = form.dose
    if not isinstance(dose, Curve):
        return pd.DataFrame({"per": [dose.per], "power": 1.0})
    # Points crowd where the curve bends most.
    rising = dose.flat_until + (dose.span[1] - dose.flat_until) * np.linspace(0, 1, _CURVE_POINTS) ** 2
    levels = np.unique(rounded([dose.span[0], *rising]))
    excess = np.maximum(levels - dose.flat_until, 0)
    power = -np.expm1(-excess / dose.saturation) * dose.saturation / dose.per
    return pd.DataFrame({"level": levels, "power": power})


def _ages(pair: Pair, form: Form) -> pd.DataFrame:
    """The pair's age bands, each with the factor on its log relative risk."""
    causes = lineage(pair.cause)
    start, end = form.ages
    if pair.risk in (PARTICULATES, HOUSEHOLD) and "Non-communicable diseases" in causes:
        start, end = (0, 5) if pair.cause == "Sudden infant death syndrome" else (25, OPEN_END)
    if "Cardiovascular diseases" not in causes:
        return pd.DataFrame({"age": [age_label(start, end)], "attenuation": 1.0})
    # Cardiovascular excess risk fades with age, to nothing at 110.
    bands = [
        (age_label(first, age_end(first)), (110 - first - 2.5) / (110 - 62.5))
        for first in AGE_STARTS
        if start <= first < end
    ]
    return pd.DataFrame(bands, columns=["age", "attenuation"])


def _variants(pair: Pair, form: Form) -> Iterator[tuple[str | None, str | None, float]]:
    """The pair's sexes and measures, each with its relative risk."""
    if pair.female_rr:
        yield from (("Male", None, pair.rr), ("Female", None, pair.female_rr))
    elif pair.morbidity_rr:
        yield from ((form.sex, "mortality", pair.rr), (form.sex, "morbidity", pair.morbidity_rr))
    else:
        yield form.sex, None, pair.rr


def relative_risks(pair: Pair) -> Iterator[pd.DataFrame]:
    form = form_of(pair.risk)
    rows = _ages(pair, form).merge(_shape(pair, form), how="cross")
    for sex, measure, rr in _variants(pair, form):
        log_rr = np.log(rr) * (rows["attenuation"] * rows["power"]).to_numpy()
        margin = _UNCERTAINTY * np.abs(log_rr)
        bounds = with_bounds(np.exp(log_rr), np.exp(log_rr - margin), np.exp(log_rr + margin))
        yield rows.assign(risk=pair.risk, cause=pair.cause, sex=sex, measure=measure, **bounds)
