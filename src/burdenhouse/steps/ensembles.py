"""The distribution of exposure around a mean."""

from functools import lru_cache

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.steps.arrays import Relation, table_of

#: Each family with its weight.
Weights = tuple[tuple[str, float], ...]
LOGNORMAL: Weights = (("lognormal", 1.0),)
_LEAST_MEAN_PER_SD = 1e-3


def weights_by_group(ensembles: Relation) -> dict[tuple[int, int], Weights]:
    """The rows of `int_ensembles`, by the ids of risk and group."""
    return {
        (row["risk_id"], row["group_id"]): tuple(zip(row["families"], row["weights"], strict=True))
        for row in table_of(ensembles).to_pylist()
    }


@lru_cache(maxsize=256)
def ensemble_of(weights: Weights) -> Ensemble:
    """An ensemble tabulates its distribution on first use, so each is made once."""
    return Ensemble(dict(weights))


def fittable_mean(mean: Floats, sd: Floats) -> Floats:
    """A draw of a mean may be cut off at 0, where no distribution fits. Just above, the risk is the same."""
    return np.maximum(mean, _LEAST_MEAN_PER_SD * sd)
