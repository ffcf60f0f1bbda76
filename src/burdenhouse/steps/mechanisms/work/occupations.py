"""Exposure as the share of people who work in each occupation."""

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.study import Place, Study
from burdenhouse.steps.mechanisms.work.exposure import DerivedExposure, whole_workforce


def by_occupation(study: Study, spans: Relation) -> None:
    """Slots: `employment`; `occupations`, whose categories become the risk's."""
    ((first_age,),) = spans.select("first_age").fetchall()
    for wiring in study.wirings():
        exposure = DerivedExposure(study, wiring, first_age)
        shares = study.read("int_quantities").filter(f"risk_id = {wiring['occupations'].risk_id}")
        labels = dict(shares.aggregate("category_key, min(category)").fetchall())
        for place in study.places():
            keys = [key for key in place.history(wiring["occupations"]).category_keys if key]
            adults = (group for group in place.groups if group.start >= first_age)
            found = {group: _shares(exposure, place, group, keys) for group in adults}
            exposure.write(place, [labels[key] for key in keys], found)
        exposure.finish()


def _shares(exposure: DerivedExposure, place: Place, group: Group, keys: list[str]) -> Floats | str:
    employment, occupations = exposure.wiring["employment"], exposure.wiring["occupations"]
    employed = place.history(employment).at(group, place.year)
    if employed is None:
        return f"`{employment.name}` at each age from {exposure.first_age}"
    if keys and not employed.mean.any():
        return np.zeros((len(keys), 1))
    shares = whole_workforce(place.history(occupations), group, place.year)
    if shares is None:
        return f"`{occupations.name}`, in shares that sum to 1"
    return np.array([employed.mean * shares.get(key, 0) for key in keys])
