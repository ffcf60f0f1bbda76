"""A simulated study of diseases with constant rates, and of two exposures that are linear in age."""

from itertools import pairwise

import numpy as np
import pandas as pd

from disease.closed_forms import mean_prevalence
from support import write_study

DIABETES, OTITIS, CERVIX = "Diabetes mellitus type 2", "Otitis media", "Cervical cancer"
STROKE, PRESSURE = "Ischemic stroke", "High systolic blood pressure"
#: Incidence among those free of it, remission, and excess mortality.
CONSTANT, DIABETIC = (0.01, 0.02, 0.03), (0.005, 0, 0.02)
ALL_CAUSE = 0.04
INCOMES = {"PER": 1.0, "BOL": 2.0, "ECU": 4.0, "COL": 8.0, "MEX": 3.0}
SETTINGS = f"""
draws: 200
years: [2019]
disease_models:
  - {{survey_sd: 0}}
  - {{cause: Constant, age_knots: [0], age_bands: [5, 10, 50, 55]}}
  - {{cause: {DIABETES}, remission: 0, years: [2015]}}
  - cause: {OTITIS}
    duration: 5 days
    excess_mortality: 0
    covariates: [log(income)]
    places: [MEX, VEN]
  - {{cause: Gout, remission: 0, excess_mortality: 0, survey_sd: null}}
exposure_models:
  - {{model: dismod, covariates: [], survey_sd: 0}}
"""


def diabetes(start, end):
    return mean_prevalence(start - 15, end - 15, *DIABETIC)


def otitis(country):
    return 0.004 * INCOMES[country] ** -0.5


def smokers(sex, start, end):
    return (0.5 if sex == "Male" else 0.25) * (1 - (start + end) / 200)


def pressure(start, end):
    return 100 + 0.5 * (start + end) / 2


def _download():
    rows = []
    for sex in ("Male", "Female", "Both"):
        for start in range(10, 90, 5):
            cases = diabetes(start, start + 5) if start >= 15 else 0
            for cause, measure, rate in (
                (DIABETES, "Prevalence", cases),
                (DIABETES, "Deaths", cases * DIABETIC[2]),
                (DIABETES, "DALYs (Disability-Adjusted Life Years)", 0.01),
                ("All causes", "Deaths", ALL_CAUSE),
                ("All causes", "Prevalence", 0.9),
            ):
                for metric, people in (("Rate", 1e5), ("Number", 2e6 if sex == "Both" else 1e6)):
                    rows.append((cause, measure, sex, f"{start}-{start + 4} years", metric, rate * people))
    names = ["cause_name", "measure_name", "sex_name", "age_name", "metric_name", "val"]
    table = pd.DataFrame(rows, columns=names).assign(location_name="Canada", year=2019)
    return table.assign(lower=table.val * 0.98, upper=table.val * 1.02)


def _observations():
    names = ("susceptible incidence", "Remission rate", "EMR")
    rows = [
        {"cause": "Constant", "measure": name, "val": val, "se": val / 1000}
        for name, val in zip(names, CONSTANT, strict=True)
    ]
    smr = (ALL_CAUSE + DIABETIC[2] * (1 - diabetes(50, 55))) / ALL_CAUSE
    rows.append(
        {"cause": DIABETES, "location": "CAN", "age": "50-54", "measure": "SMR", "val": smr, "se": 0.01}
    )
    for country in list(INCOMES)[:4]:
        for age in ("1-9", "10-39", "40+"):
            seen = {
                "cause": OTITIS,
                "location": country,
                "age": age,
                "measure": "prevalence",
                "sample_size": 1e7,
            }
            rows.append(seen | {"val": otitis(country), "source": "examination"})
            rows.append(seen | {"val": 2 * otitis(country), "source": "interview", "cov_self_report": 1})
    rows.append(seen | {"val": 0.5, "source": "clinic", "outlier": "yes"})
    rows += [
        {"cause": CERVIX, "age": "40-49", "measure": "prevalence", "val": 0.001, "cov_registry": 1},
        # Incidence like this would give it to nearly everyone.
        {"cause": "Gout", "age": "15+", "measure": "incidence", "val": 0.1, "se": 0.001},
        {"cause": "Gout", "age": "60-69", "measure": "prevalence", "val": 0.01, "se": 0.001},
    ]
    return pd.DataFrame(rows).assign(year=2019).fillna({"location": "PER"})


def _exposure():
    rows = []
    for sex in ("Male", "Female"):
        for source, edges in (("one", (20, 40, 60, 80)), ("other", (20, 30, 50, 70, 80))):
            for start, end in pairwise(edges):
                seen = {"sex": sex, "age": f"{start}-{end - 1}", "source": source, "sample_size": 1e5}
                rows.append(
                    seen | {"risk": "Smoking", "category": "current", "val": smokers(sex, start, end)}
                )
                rows.append(seen | {"risk": PRESSURE, "val": pressure(start, end), "sd": 15})
    return pd.DataFrame(rows).assign(location="PER", year=2019)


def write(folder):
    ages = [*(f"{start}-{start + 4}" for start in range(0, 95, 5)), "95+"]
    population = pd.DataFrame({"sex": np.repeat(["Male", "Female"], len(ages)), "age": ages * 2})
    write_study(
        folder,
        SETTINGS,
        causes="cause,parent\nConstant,All causes",
        covariates=pd.DataFrame({"covariate": "income", "location": list(INCOMES), "val": INCOMES.values()}),
        population=pd.concat(
            population.assign(location=place, year=2019, val=1000) for place in ("PER", "ECU")
        ),
        disability_weights=f"cause,val\n{OTITIS},0.02",
        pafs=f"risk,cause,location,val\nSecondhand smoke,{OTITIS},ECU,0.1",
        exposure_observations=_exposure(),
        burden=f"location,year,sex,age,cause,measure,metric,val\nPER,2019,Male,50-54,{STROKE},Deaths,Number,10",
        relative_risks=f"risk,cause,category,per,val\nSmoking,{STROKE},current,,3\n{PRESSURE},{STROKE},,10,1.5",
    )
    (files := folder / "inputs" / "disease_observations").mkdir()
    _download().to_csv(files / "download.csv", index=False)
    _download().query("sex_name == 'Male' and age_name == '50-54 years'").to_csv(
        files / "twice.csv", index=False
    )
    _observations().to_csv(files / "studies.csv", index=False)
    return folder
