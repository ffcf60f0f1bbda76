"""SDs fitted to prevalences, with a note wherever the fit is poor."""

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.spreads import SdRange, sd_from_prevalences, share_below
from burdenhouse.steps.arrays import Row
from burdenhouse.steps.mechanisms.study import Place, Study

_WIDEST_MISFIT = 0.03
# Half of the people are below a level near the mean, whatever the SD.
_NEAR_HALF = 0.07


def fitted_sd(
    study: Study,
    place: Place,
    risk_id: int,
    settings: Row,
    shape: Ensemble,
    levels: Floats,
    prevalences: Floats,
    mean: Floats,
) -> Floats:
    """See `sd_from_prevalences`. `settings` is the indicator's row in a seed."""
    allowed = SdRange(settings["least_sd"], settings["typical_sd"], settings["most_sd"])
    sd = sd_from_prevalences(shape, levels, prevalences, mean, allowed)
    wanted, middle = prevalences.mean(axis=2), np.median(sd, axis=1)
    misfit = np.abs(share_below(shape, levels[:, None], mean.mean(axis=1), middle) - wanted).max()
    subject = f"{settings['indicator']} in {place.location}"
    if misfit > _WIDEST_MISFIT or middle.min() < 1.001 * allowed.least or middle.max() > 0.999 * allowed.most:
        study.results.note(
            risk_id,
            f"no SD from {allowed.least:g} to {allowed.most:g} gives {subject} its prevalences, and the "
            "nearest was used. Check them, the mean and the ensemble weights.",
        )
    elif (np.abs(wanted - 0.5) < _NEAR_HALF).all(axis=0).any():
        study.results.note(risk_id, f"a prevalence near a half says little about the SD of {subject}.")
    return sd
