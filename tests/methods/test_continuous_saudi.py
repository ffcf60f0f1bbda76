"""Blood pressure and body-mass index in Saudi Arabia, 2015, against a separate SciPy calculation."""

import csv
from functools import cache

import numpy as np
import pytest

from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.risk_functions import LogLinear
from support import SHARED

STUDY = SHARED / "studies/saudi_2015"
BURDEN = SHARED / "data/burden/IHME-GBD_2019_DATA-444f248b-1.csv"

pytestmark = pytest.mark.skipif(not (STUDY.exists() and BURDEN.exists()), reason="the Saudi study is absent")


@cache
def read(path, **wanted):
    with path.open(encoding="utf-8-sig") as file:
        return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]


def covers(row, sex, age):
    first, _, last = row["age"].replace("plus", "+").replace("+", "-999").partition("-")
    return row["sex"] in ("", sex) and int(first) <= age <= int(last)


@pytest.mark.parametrize("risk", ["High systolic blood pressure", "High body-mass index"])
def test_attributable_deaths(risk):
    weights = read(STUDY / "inputs/ensemble_weights.csv", risk=risk)
    ensemble = Ensemble({row["family"]: float(row["val"]) for row in weights})
    (bounds,) = read(STUDY / "inputs/tmrel.csv", risk=risk)
    tmrel = [(float(bounds["lower"]) + float(bounds["upper"])) / 2]
    exposures = read(STUDY / "inputs/exposure.csv", risk=risk)
    relative_risks = read(STUDY / "inputs/relative_risks/metabolic.csv", risk=risk)
    deaths = {
        (row["cause"], row["sex"], row["age"].removesuffix(" years")): float(row["val"])
        for row in read(BURDEN, measure="Deaths", metric="Number", year="2015")
    }

    found = {}
    for row in relative_risks:
        age = int(row["age"][:2])
        function = LogLinear([np.log(float(row["val"])) / float(row["per"])])
        for sex in [row["sex"]] if row["sex"] else ["Male", "Female"]:
            (exposure,) = (candidate for candidate in exposures if covers(candidate, sex, age))
            mean, sd = [[float(exposure["val"])]], [[float(exposure["sd"])]]
            paf = 1 - 1 / mean_relative_risks(ensemble, mean, sd, [function], tmrel, "high").item()
            found[row["cause"]] = found.get(row["cause"], 0) + paf * deaths[row["cause"], sex, row["age"]]

    expected = read(STUDY / "expected/reference.csv", risk=risk, measure="Deaths")
    assert found == pytest.approx({row["cause"]: float(row["number"]) for row in expected}, rel=1e-4)
