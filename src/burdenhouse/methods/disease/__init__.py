"""A meta-regression in the manner of DisMod-MR 2.1 (GBD 2021 risk factors appendix, section 2.2.3).

It fits a disease's rates, tied together by the compartment equations, or an exposure's one curve over age.
docs/disease-model.md describes the model, and where it departs from the published one.
"""

from burdenhouse.methods.disease.estimates import Estimates, Posterior
from burdenhouse.methods.disease.fitting import Mode, find_mode
from burdenhouse.methods.disease.inputs import Cells, Data, ModelError, Problem, Rows, Settings, age_steps

__all__ = [
    "Cells",
    "Data",
    "Estimates",
    "Mode",
    "ModelError",
    "Posterior",
    "Problem",
    "Rows",
    "Settings",
    "age_steps",
    "find_mode",
]
