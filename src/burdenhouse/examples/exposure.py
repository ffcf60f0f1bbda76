"""Simulated rows of `exposure`, `pafs`, `ensemble_weights` and `tmrel`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from burdenhouse.examples.forms import Banded, Categorical, Form, Pair, Point, Spread
from burdenhouse.examples.grid import (
    CELL_KEYS,
    Floats,
    age_label,
    between,
    country_noise,
    random_for,
    rounded,
    with_bounds,
)
from burdenhouse.examples.risks import HOUSEHOLD, form_of

FAMILIES = (
    "exponential",
    "gamma",
    "inverse gamma",
    "log-logistic",
    "gumbel",
    "weibull",
    "inverse weibull",
    "lognormal",
    "normal",
    "beta",
    "mirrored gamma",
    "mirrored gumbel",
)
# People who cook breathe more of the smoke.
_HOUSEHOLD_LEVEL_OF_MEN = 0.65


def _cells_of(cells: pd.DataFrame, form: Form) -> pd.DataFrame:
    """The cells where a risk applies."""
    start, end = form.ages
    applies = (cells["age_start"] >= start) & (cells["age_end"] <= end)
    return cells[applies & (cells["sex"] == form.sex) if form.sex else applies]


def _linear_predictor(cells: pd.DataFrame, form: Form, typical: Floats, label: str) -> Floats:
    return (
        between(typical, cells["development"])
        + between(form.yearly, cells["development"]) * cells["elapsed"].to_numpy()
        + form.male_excess * (cells["is_male"].to_numpy() - 0.5)
        + form.per_decade_of_age * (cells["mid_age"].to_numpy().clip(max=80) - 50) / 10
        + form.between_countries * country_noise(cells, label)
    )


def _means(cells: pd.DataFrame, form: Form, label: str) -> dict[str, Floats]:
    mean = np.exp(_linear_predictor(cells, form, np.log(form.typical), label))
    width = np.exp(form.between_countries * between((1.2, 0.5), cells["development"]))
    return with_bounds(mean, mean / width, mean * width)


def _shares(cells: pd.DataFrame, form: Form, label: str, part: float = 1) -> dict[str, Floats]:
    share = logit(part * expit(_linear_predictor(cells, form, logit(form.typical), label)))
    width = between((0.25, 0.1), cells["development"])
    return with_bounds(expit(share), expit(share - width), expit(share + width))


def exposure(cells: pd.DataFrame, risk: str) -> Iterator[pd.DataFrame]:
    """A risk's exposure; nothing for one whose PAFs are supplied."""
    form = form_of(risk)
    cells = _cells_of(cells, form)
    if isinstance(form, Point):
        cells = cells.drop_duplicates("location").assign(sex=None, age=None)
    elif risk == HOUSEHOLD:
        cells = cells.drop_duplicates(["location", "sex"]).assign(age=None)
    keys = cells[CELL_KEYS].assign(risk=risk)

    if isinstance(form, Point):
        yield keys.assign(**_means(cells, form, risk))
    elif isinstance(form, Spread):
        means = _means(cells, form, risk)
        yield keys.assign(sd=rounded(means["val"] * form.variation), **means)
    elif isinstance(form, Categorical):
        for category, (part, _) in form.categories.items():
            yield keys.assign(category=category, **_shares(cells, form, risk, part))
    elif isinstance(form, Banded):
        scale = np.where(cells["is_male"] & (risk == HOUSEHOLD), _HOUSEHOLD_LEVEL_OF_MEN, 1)
        for band, (part, level) in form.bands.items():
            yield keys.assign(category=band, level=rounded(level * scale), **_shares(cells, form, risk, part))


def supplied_pafs(cells: pd.DataFrame, pair: Pair) -> pd.DataFrame:
    """PAFs by country and sex, in one band that covers the risk's ages."""
    form = form_of(pair.risk)
    cells = _cells_of(cells, form).drop_duplicates(["location", "sex"]).assign(age=age_label(*form.ages))
    shares = _shares(cells, form, f"{pair.risk}/{pair.cause}")
    return cells[CELL_KEYS].assign(risk=pair.risk, cause=pair.cause, **shares)


def ensemble_weights(risk: str) -> pd.DataFrame:
    """A weight above zero for every family, in whole thousandths that sum to one."""
    # The exponential ignores the spread, so real ensembles give it almost nothing.
    favour = [0.02 if family == "exponential" else 2 for family in FAMILIES]
    random = random_for(f"weights/{risk}")
    thousandths = 1 + random.multinomial(1000 - len(FAMILIES), random.dirichlet(favour))
    return pd.DataFrame({"risk": risk, "family": FAMILIES, "val": thousandths / 1000})


def tmrel(risk: str) -> pd.DataFrame:
    """The study's own TMREL; no rows where the built-in one serves."""
    limits = form_of(risk).tmrel
    return pd.DataFrame([(risk, *limits)] if limits else [], columns=["risk", "lower", "upper"])
