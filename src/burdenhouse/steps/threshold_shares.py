"""The share of people past a threshold, which stands for a PAF of 1 in a summary exposure value."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.summary_exposure import share_above
from burdenhouse.steps.arrays import Relation, draw_table, draws_by_id, sampler_of, table_of
from burdenhouse.steps.ensembles import LOGNORMAL, Weights, ensemble_of, fittable_mean, weights_by_group
from burdenhouse.steps.exposure_faults import naming_faults
from burdenhouse.steps.sampling import certain_or_given


def draw_threshold_shares(
    terms: Relation,
    exposures: Relation,
    exposure_draws: Relation,
    given: Relation,
    ensembles: Relation,
    settings: Relation,
) -> pa.Table:
    """The share of people beyond its threshold, for each spread that `terms` holds against one."""
    sampler, terms = sampler_of(settings), table_of(terms).filter(pc.field("exposure_id").is_valid())
    weights_of = weights_by_group(ensembles)
    alike: dict[tuple[Weights, float, str], set[int]] = defaultdict(set)
    for term in terms.select(["risk_id", "group_id", "exposure_id", "threshold", "side"]).to_pylist():
        weights = weights_of.get((term["risk_id"], term["group_id"]), LOGNORMAL)
        alike[weights, term["threshold"], term["side"]].add(term["exposure_id"])

    ids = np.unique(terms["exposure_id"].to_numpy())
    shares = np.empty((len(ids), sampler.width), dtype=sampler.dtype)
    if alike:
        exposures = table_of(exposures).sort_by("exposure_id")
        means, sds = draws_by_id(exposure_draws), certain_or_given(exposures, given, "sd", sampler)
        for (weights, threshold, side), members in alike.items():
            own = sorted(members)
            above = naming_faults(partial(_shares_above, means, sds, weights, threshold), own, own, exposures)
            shares[np.searchsorted(ids, own)] = above if side == "above" else 1 - above
    return draw_table(ids, shares)


def _shares_above(
    means: Floats, sds: Floats, weights: Weights, threshold: float, exposure_ids: Sequence[int]
) -> Floats:
    rows = np.array(exposure_ids) - 1
    return share_above(ensemble_of(weights), fittable_mean(means[rows], sds[rows]), sds[rows], threshold)
