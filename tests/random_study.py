"""A small simulated study with uncertainty in every input, for properties that must hold for any study."""

from itertools import product

import numpy as np
import pandas as pd

from replay import process_pools, through_dbt
from support import Built, once, write_study

PLACES = ["FRA", "ITA", "SWE", "IND", "NPL"]
AGES = ["0-14", "15-49", "50-69", "70+"]
IHD, STROKE, COPD = "Ischemic heart disease", "Ischemic stroke", "Chronic obstructive pulmonary disease"
SBP, BMI = "High systolic blood pressure", "High body-mass index"
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
PM = "Particulate matter pollution"
SETTINGS = "draws: 40\nseed: 7\nkeep_draws: all\n"
PARTITIONED = "draws: 40\nseed: 7\nyears: [2019]\npartition_size: 1\n"


def built_by_dbt(tmp_path_factory):
    """With nothing replayed, and checked by Great Expectations."""

    def build(folder):
        with through_dbt():
            return Built(write_study(folder, SETTINGS, **tables()))

    return once(tmp_path_factory, "random_study", build)


def in_partitions(tmp_path_factory):
    """Its last year, with a partition for each place, in a pool of processes."""

    def build(folder):
        with process_pools():
            return Built(write_study(folder / "study", PARTITIONED, **tables()))

    return once(tmp_path_factory, "random_study_in_partitions", build)


def tables(seed=0):
    random = np.random.default_rng(seed)

    def uncertain(low, high, width=0.15):
        val = random.uniform(low, high)
        return {"val": val, "lower": val * (1 - width), "upper": val * (1 + 1.3 * width)}

    cells = [
        {"location": location, "year": year, "sex": sex, "age": age}
        for location, year, sex, age in product(PLACES, (2010, 2019), ("Male", "Female"), AGES)
    ]
    causes = {IHD: (100, 900), STROKE: (100, 900), COPD: (100, 900), "All causes": (4000, 9000)}
    burden = [
        {**cell, "cause": cause, "measure": measure, "metric": "Number", **uncertain(*size)}
        for cell, (cause, size), measure in product(cells, causes.items(), ("Deaths", "YLLs", "YLDs"))
    ]
    exposure = [{**cell, "risk": SBP, "sd": 14, **uncertain(120, 145, 0.02)} for cell in cells]
    for location in PLACES:
        everyone = {"location": location}
        exposure += [
            {**everyone, "risk": BMI, "age": "15+", "sd": 4, **uncertain(22, 28, 0.03)},
            {**everyone, "risk": "Smoking", "category": "current", **uncertain(0.1, 0.3)},
            {**everyone, "risk": "Smoking", "category": "former", **uncertain(0.1, 0.3)},
            {**everyone, "risk": "Ambient ozone pollution", "category": "high", "level": 60, "val": 0.4},
            {**everyone, "risk": AMBIENT, **uncertain(8, 80)},
            {**everyone, "risk": HOUSEHOLD, "category": "solid fuel", "level": 120, **uncertain(0.1, 0.6)},
        ]
    relative_risks = [
        {"risk": "Ambient ozone pollution", "cause": COPD, "per": 10, **uncertain(1.05, 1.1, 0.03)},
        *(
            {"risk": risk, "cause": cause, "age": "15+", "per": 10, **uncertain(1.3, 1.6)}
            for risk, cause in product((SBP, BMI), (IHD, STROKE))
        ),
    ]
    for cause in (IHD, COPD):
        for category, measure in product(("current", "former"), ("mortality", "morbidity")):
            pair = {"risk": "Smoking", "cause": cause, "age": "15+"}
            relative_risks.append({**pair, "category": category, "measure": measure, **uncertain(1.5, 3)})
        for level, risk in ((0, 1), (30, 1.4), (300, 2)):
            relative_risks.append(
                {"risk": PM, "cause": cause, "level": level, **uncertain(risk, risk, (risk - 1) / 8)}
            )
    return {
        "population": pd.DataFrame({**cell, "val": random.uniform(1e5, 1e6)} for cell in cells),
        "burden": pd.DataFrame(burden),
        "exposure": pd.DataFrame(exposure),
        "relative_risks": pd.DataFrame(relative_risks),
        "pafs": pd.DataFrame([{"risk": "Occupational risks", "cause": COPD, **uncertain(0.1, 0.2)}]),
        "ensemble_weights": pd.DataFrame({"risk": SBP, "family": ["gamma", "gumbel"], "val": [0.4, 0.6]}),
    }
