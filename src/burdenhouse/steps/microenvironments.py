"""A day's mean concentration, draw by draw."""

import numpy as np
import pyarrow as pa

from burdenhouse.methods.draws import interval_draws
from burdenhouse.steps.arrays import Relation, draw_table, numbers, sampler_of, sorted_by
from burdenhouse.steps.summaries import summed


def draw_levels(microenvironments: Relation, settings: Relation) -> pa.Table:
    """Only for days with an interval. Everyone in a category shares a microenvironment's quantile."""
    table = sorted_by(microenvironments, "day_id", "microenvironment")
    sampler = sampler_of(settings)
    share, val, lower, upper = numbers(table, "share_of_day", "val", "lower", "upper")
    draws = interval_draws(val, lower, upper, sampler.normal_scores(table["draw_name"].to_pylist()))
    ids, days = np.unique(table["day_id"].to_numpy(), return_inverse=True)
    levels = summed(draws * share[:, None], np.arange(len(days)), days, len(ids))
    is_drawn = np.isin(np.arange(len(ids)), days[~np.isnan(lower)]) & (sampler.draws > 0)
    return draw_table(ids[is_drawn], levels[is_drawn].astype(np.float32))
