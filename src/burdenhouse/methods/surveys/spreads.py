"""The SD between people, predicted from the mean: ln SD = intercept + slope ln mean + sex + age."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.surveys.errors import SurveyError, reject
from burdenhouse.methods.surveys.observations import BOTH, FEMALE, MALE

# Weak priors, which ample data overrule. With no evidence the CV is the same everywhere: a slope of 1.
_SLOPE_PRIOR_SD = 0.5
_SEX_PRIOR_SD = 0.2
_AGE_STEP_PRIOR_SD = 0.1
# As if this many rows had shown this residual, so that a few rows in a straight line do not look exact.
_PRIOR_ROWS, _PRIOR_RESIDUAL_SD = 4, 0.1
# By sex code: male, female, both.
_FEMALE_SHARE = np.array([0.0, 1.0, 0.5])


@dataclass(frozen=True)
class SdRegression:
    """ln SD = intercept + slope x ln mean + female_effect (halved for both sexes) + the age's effect."""

    intercept: float
    slope: float
    female_effect: float
    #: The bands with data, in rising order, and their effects. The first is 0.
    ages: Ints
    age_effects: Array
    slope_se: float
    #: Of ln SD about the regression, beyond sampling error where sample sizes were given.
    residual_sd: float
    rows: int

    def predict(self, mean: ArrayLike, sex: ArrayLike, age: ArrayLike) -> Array:
        """The SD. The arguments broadcast together; a band without data takes the nearest, or the younger."""
        mean, sex, age = np.asarray(mean, dtype=np.float64), np.asarray(sex), np.asarray(age)
        _check_predictors(mean, sex, age)
        nearest = np.searchsorted((self.ages[:-1] + self.ages[1:]) / 2, age, side="left")
        effects = self.female_effect * _FEMALE_SHARE[sex.astype(np.intp)] + self.age_effects[nearest]
        return np.exp(self.intercept + effects + self.slope * np.log(mean))


def fit_sd_regression(
    mean: ArrayLike,
    sd: ArrayLike,
    sex: ArrayLike,
    age_band_index: ArrayLike,
    sample_size: ArrayLike | None = None,
) -> SdRegression:
    """Regress ln SD on ln mean, sex (0 male, 1 female, 2 both) and age band.

    A ``sample_size``, where it is not NaN, gives less weight to the SD of a small sample.

    >>> round(float(fit_sd_regression([120], [15], [0], [3]).predict(160, sex=1, age=7)), 6)
    20.0
    """
    given = (
        mean,
        sd,
        sex,
        age_band_index,
        np.full(np.shape(mean), np.nan) if sample_size is None else sample_size,
    )
    columns = [np.asarray(column, dtype=np.float64) for column in given]
    if columns[0].ndim != 1 or not columns[0].size or any(each.shape != columns[0].shape for each in columns):
        raise SurveyError(
            "The SD regression needs at least one row, in columns of equal length.",
            "Give a mean, an SD, a sex and an age band for each row.",
        )
    means, sds, sexes, bands, sizes = columns
    _check_predictors(means, sexes, bands)
    reject(~((sds > 0) & (sds < np.inf)), "the SD must be above 0.", "Correct it, or leave the row out.")
    reject(sizes < 2, "an SD cannot come from fewer than 2 people.", "Correct the sample size.")
    means, sds, sexes, bands, sizes = np.array(columns)[:, np.lexsort(columns)]

    ages = np.unique(bands)
    # Age enters as the steps between bands with data, so that a thin band leans on its neighbours.
    predictors = np.column_stack(
        [np.log(means), _FEMALE_SHARE[sexes.astype(np.intp)], bands[:, None] >= ages[1:]]
    )
    prior_sds = np.concatenate(
        [[_SLOPE_PRIOR_SD, _SEX_PRIOR_SD], _AGE_STEP_PRIOR_SD * np.sqrt(np.diff(ages))]
    )
    known = ~np.isnan(sizes)
    sampling = 1 / (2 * (np.where(known, sizes, np.median(sizes[known]) if known.any() else np.inf) - 1))
    ridge = _Ridge(predictors * prior_sds, np.log(sds / means), sampling)
    best = optimize.minimize_scalar(lambda log_sd: ridge.solve(np.exp(log_sd))[0], bounds=(-8, 2))
    residual_sd = float(np.exp(best.x))
    _, intercept, scaled, covariance = ridge.solve(residual_sd)
    coefficients = scaled * prior_sds
    return SdRegression(
        intercept=intercept,
        slope=1 + float(coefficients[0]),
        female_effect=float(coefficients[1]),
        ages=ages.astype(np.intp),
        age_effects=np.concatenate([[0], np.cumsum(coefficients[2:])]),
        slope_se=_SLOPE_PRIOR_SD * float(np.sqrt(covariance[0, 0])),
        residual_sd=residual_sd,
        rows=means.size,
    )


def _check_predictors(mean: Array, sex: Array, age: Array) -> None:
    reject(~((mean > 0) & (mean < np.inf)), "the mean must be above 0.", "Correct it, or leave it out.")
    reject(~np.isin(sex, (MALE, FEMALE, BOTH)), "the sex is unknown.", "Use male, female or both.")
    reject(
        ~((age >= 0) & (age < np.inf) & (age == np.floor(age))),
        "the age band's index must be a whole number from 0.",
        "Leave out ages that are in none of the model's bands.",
    )


@dataclass(frozen=True)
class _Ridge:
    """A regression with a free intercept, and a standard normal prior on each other coefficient."""

    design: Array
    response: Array
    sampling_variance: Array

    def solve(self, residual_sd: float) -> tuple[float, float, Array, Array]:
        """-2 ln posterior of this residual SD, the intercept, and the coefficients with their covariance."""
        weight = 1 / (residual_sd**2 + self.sampling_variance)
        centre, level = weight @ self.design / weight.sum(), weight @ self.response / weight.sum()
        design, response = self.design - centre, self.response - level
        precision = design.T * weight @ design + np.eye(centre.size)
        covariance: Array = np.linalg.inv(precision)
        coefficients = covariance @ (design.T @ (weight * response))
        deviance = weight @ (response - design @ coefficients) ** 2 + coefficients @ coefficients
        deviance += np.linalg.slogdet(precision)[1] + np.log(weight.sum()) - np.log(weight).sum()
        deviance += _PRIOR_ROWS * (2 * np.log(residual_sd) + (_PRIOR_RESIDUAL_SD / residual_sd) ** 2)
        return float(deviance), float(level - centre @ coefficients), coefficients, covariance
