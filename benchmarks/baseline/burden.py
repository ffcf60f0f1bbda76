"""Draws of one place's burden in one year, as disjoint causes."""

import numpy as np
import pandas as pd

from benchmarks.baseline.pafs import Masked
from benchmarks.baseline.sampling import estimates, scores
from benchmarks.baseline.strata import MEASURES, Strata
from burdenhouse.methods.draws import Sampler, interval_draws


def draw_burden(
    rows: pd.DataFrame, strata: Strata, sampler: Sampler, cause_lineage: dict[str, list[str]]
) -> dict[str, Masked]:
    """Burden by cause. A supplied parent keeps only what its supplied children leave over."""
    if not (rows["measure"].isin(MEASURES) & (rows["metric"] == "Number")).all():
        raise ValueError(f"The baseline reads burden as numbers of {', '.join(MEASURES)}.")
    shape = (len(MEASURES), *strata.shape)
    rows_of = dict(iter(rows.groupby("cause")))
    cells = {
        cause: (pd.Index(MEASURES).get_indexer(of_cause["measure"]), *strata.positions(of_cause))
        for cause, of_cause in rows_of.items()
    }
    in_children = {cause: np.zeros(shape) for cause in rows_of}
    for cause, of_cause in rows_of.items():
        if parent := next((name for name in cause_lineage[cause][1:] if name in rows_of), None):
            in_children[parent][cells[cause]] += of_cause["val"].to_numpy()

    burden = {}
    for cause, of_cause in rows_of.items():
        val, lower, upper = estimates(of_cause)
        residual = np.maximum(val - in_children[cause][cells[cause]], 0)
        factor = np.divide(residual, val, out=np.ones_like(val), where=val > 0)
        names = [f"burden|{of_cause['location'].iloc[0]}|{cause}"] * len(val)
        draws = interval_draws(residual, lower * factor, upper * factor, scores(sampler, names))
        burden[cause] = Masked.blank(shape, sampler.width)
        burden[cause].put(cells[cause], draws)
    return burden
