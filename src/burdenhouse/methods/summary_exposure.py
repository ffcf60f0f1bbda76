"""The summary exposure value (GBD 2021 risk factors appendix, step 5)."""

import numpy as np

from burdenhouse.methods.draws import Floats


def summary_exposure(paf: Floats, highest_risk: Floats) -> Floats:
    """PAF / (1 - PAF) over (highest RR - 1): from 0 for no excess risk, to 1 if all have the highest.

    It is 0 for a PAF below 0, and 1 in a place that is more exposed than what counts as highest.
    """
    excess, most = np.maximum(paf, 0), (1 - paf) * (highest_risk - 1)
    return np.where(excess > 0, excess / np.maximum(most, np.maximum(excess, 1e-30)), excess)
