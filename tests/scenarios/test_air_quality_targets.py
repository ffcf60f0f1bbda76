"""The manual's walk-through on the real PM2.5 study, against a separate calculation."""

import re

import numpy as np
import pandas as pd
import pytest

from shared_builds import air_quality_targets
from support import code_blocks, needs_real_data

pytestmark = needs_real_data
CAPS = {
    "Guideline": 5,
    "Interim target 4": 10,
    "Interim target 3": 15,
    "Interim target 2": 25,
    "Interim target 1": 35,
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return air_quality_targets(tmp_path_factory)


@pytest.fixture(scope="module")
def expected(built):
    """Deaths avoided, by country and scenario."""
    burden, population, exposure, curves = (
        pd.read_csv(built.folder / "inputs" / f"{name}.csv")
        for name in ("burden", "population", "exposure", "relative_risks")
    )
    burden = burden.merge(population, on=["location", "age"], suffixes=("_per_100k", ""))
    burden["val"] *= burden.val_per_100k / 1e5
    ambient = exposure[exposure.category.isna()].set_index("location").val
    stoves = exposure[exposure.category.notna()].set_index("location")
    curves = dict(list(curves.fillna({"age": ""}).sort_values("level").groupby(["cause", "age"])))
    avoided = []
    for (cause, age), rows in burden.groupby(["cause", "age"]):
        is_adult = int(re.match(r"\d+", age)[0]) >= 25
        bands = [band for band in (age, "", "25+" if is_adult else None) if (cause, band) in curves]
        if not bands:
            continue
        curve = curves[cause, bands[0]]
        share, excess = stoves.val[rows.location].to_numpy(), stoves.level[rows.location].to_numpy()
        risks = {}
        for name, cap in (CAPS | {"now": np.inf}).items():
            level = np.minimum(ambient[rows.location].to_numpy(), cap)
            clean, smoky = np.interp(np.maximum([level, level + excess], 4.15), curve.level, curve.val)
            risks[name] = (1 - share) * clean + share * smoky
        now = risks.pop("now")
        avoided.append(pd.DataFrame({name: rows.val * (1 - risk / now) for name, risk in risks.items()}))
    return pd.concat(avoided).groupby(burden.location).sum()


def test_the_worlds_deaths_avoided(built, expected):
    found = built.query(code_blocks("scenarios", "sql")[0]).set_index("scenario").number
    print(found.round().to_dict())
    assert found.index.tolist() == list(CAPS)
    np.testing.assert_allclose(found, expected.sum(), rtol=1e-6)
    attributable = built.row(
        location="Global", cause="All causes", risk="Ambient particulate matter pollution"
    )
    assert found["Guideline"] < attributable.number


def test_the_countries_that_gain_most(built, expected):
    found = built.query(code_blocks("scenarios", "sql")[1])
    np.testing.assert_allclose(found.number, expected["Interim target 1"].nlargest(10), rtol=1e-6)
