"""One simulated study that holds a case of each kind of observation, a risk for each."""

import io
import json
import textwrap

import numpy as np
import pandas as pd
import pyreadstat

from observations.simulated_people import people
from support import SHARED, write_study

HEART = "Ischemic heart disease"
PRESSURE, BMI, GLUCOSE, LDL = (
    "High systolic blood pressure",
    "High body-mass index",
    "High fasting plasma glucose",
    "High LDL cholesterol",
)
AGES = {"25-29": 500, "30-34": 400, "35-39": 300, "40-44": 100}
PLACES = {"Peru": 1, "Coast": 0.7, "Hills": 0.3, "Chile": 2, "Ecuador": 1, "Colombia": 3}
PEER = SHARED / "peer_results" / "wash_water-diarrhea"
OECD = SHARED / "data" / "exposure" / "oecd_daily_smokers.csv"
#: The risk that each kind of file holds the same people for.
FORMATS = {"csv": PRESSURE, "dta": "In Stata", "sav": "In SPSS", "xpt": "In SAS"}

CASES = """\
risk,location,year,sex,age,category,definition,source,outlier,val,se,lower,upper,sample_size,sd
Variances,PER,2010,,,a,,se,,0.3,0.02,,,,
Variances,PER,2011,,,a,,interval,,0.3,,0.2,0.4,,
Variances,PER,2012,,,a,,size,,0.3,,,,2100,
Variances,PER,2013,,,a,,rare,,0.01,,,,100,
Variances,PER,2014,,,a,,nothing,,0.4,,,,,
Variances,PER,2015,,,a,,wild,yes,0.9,,,,,
Means,PER,2010,,,,,sd,,100,,,,400,20
Means,PER,2011,,,,,sd again,,200,,,,100,40
Means,PER,2012,,,,,size,,150,,,,25,
No sizes,PER,2010,,,,,a,,10,1,,,,
No sizes,PER,2011,,,,,b,,11,3,,,,
No sizes,PER,2012,,,,,c,,12,,,,,
No sizes,CHL,2012,,,,,d,,12,9,,,,
Within,PER,2010,,,,measured,a,,100,1,,,,
Within,PER,2010,,,,Self-report,a,,80,2,,,,
Within,PER,2012,,,,measured,b,,500,1,,,,
Within,CHL,2018,,,,self-report,c,,40,4,,,,
Between,PER,2010,,,a,,a,,0.5,0.01,,,,
Between,PER,2015,,,a,urban,b,,0.8,0.01,,,,
Between,PER,2021,,,a,urban,c,,0.2,0.01,,,,
Composite,PER,2010,,,,,a,,10,0.1,,,,
Composite,PER,2010,,,,recall,a,,20,0.2,,,,
Composite,CHL,2010,,,,recall,b,,30,0.3,,,,
Composite,CHL,2010,,,,urban + recall,b,,90,0.9,,,,
Composite,ECU,2010,,,,urban,c,,60,0.6,,,,
Composite,COL,2010,,,,recall+old scales+urban,d,,120,1.2,,,,
Zeros,PER,2010,,25-29,a,,a,,0,,,,100,
Zeros,PER,2010,,30-34,a,,a,,0.2,,,,100,
Zeros,PER,2010,,25-29,a,strict,a,,0,,,,100,
Zeros,PER,2010,,30-34,a,strict,a,,0.1,,,,100,
Zeros,CHL,2010,,25-29,a,,a,,1,,,,100,
Zeros,CHL,2010,,30-34,a,,a,,1,,,,100,
Alone,PER,2015,,,a,,a,,0.25,,,,1000,
Wide,PER,2015,Male,25-34,a,,a,,0.4,,,,9000,
Wide,PER,2015,Male,35-44,a,,a,,0.2,,,,9000,
Wide,PER,2015,Female,25-34,a,,a,,0.2,,,,9000,
Wide,PER,2015,Female,35-44,a,,a,,0.1,,,,9000,
Wide,PER,2015,Both,25-44,a,,a,,0.26,,,,36000,
Wide,PER,2019,Both,25-44,a,,b,,0.15,,,,5000,
Wide,PER,2019,Both,25-44,a,,b,,0.15,,,,5000,
"""
SETTINGS = """\
draws: 200
years: [2019]
exposure_models:
  - {places: observed, covariates: []}
  - {risk: Within, reference: Measured}
  - {risk: Fuel, total: Any solid}
  - {risk: Income, covariates: [log(income)], places: [COL]}
  - {risk: Peer, reference: unimproved}
inputs:
"""


def _entry(ending, risk, **columns):
    design = {"stratum": "STRAT", "psu": "UNIT", "survey_weight": "WT", "sex": "GENDER", "age": "YEARS"}
    constants = {"risk": risk, "location": "Peru", "year": 2017}
    return {
        "table": "survey_microdata",
        "path": f"people.{ending}",
        "columns": design | columns,
        "constants": constants,
    }


def _write_people(folder):
    table = people()
    labels = {
        "GENDER": {1: "Male", 2: "Female"},
        "SMOKES": {1: "Current", 2: "Former", 3: "Never", 9: "Refused"},
    }
    table.to_csv(folder / "people.csv", index=False)
    pyreadstat.write_dta(table, str(folder / "people.dta"), variable_value_labels=labels)
    pyreadstat.write_sav(table, str(folder / "people.sav"), variable_value_labels=labels)
    pyreadstat.write_xport(table, str(folder / "people.xpt"), file_format_version=5)
    return [
        *(_entry(ending, risk, val="READING") for ending, risk in FORMATS.items()),
        _entry("dta", "Smoking", category="SMOKES") | {"recode": {"category": {"Refused": None}}},
    ]


def _series():
    """Rows without a category are means."""
    random, rows = np.random.default_rng(3), []
    for year in (2005, 2010, 2015, 2019):
        noisy = {"year": year, "sample_size": 2000}
        for place, share in (("Peru", 0.3), ("Coast", 0.4), ("Hills", 0.2)):
            for category, val in (("Any solid", share), ("wood", share * 0.8), ("coal", share * 0.4)):
                rows.append({"risk": "Fuel", "location": place, "category": category, "val": val, **noisy})
        for place, mean in (("Coast", 10), ("Hills", 20)):
            rows.append({"risk": "Provinces", "location": place, "year": year, "val": mean, "se": 0.1})
        for risk, tails in ((BMI, {None: 26, 30: 0.2}), (GLUCOSE, {5: 0.6, 7: 0.1})):
            for above, val in tails.items():
                rows.append(
                    {"risk": risk, "location": "Peru", "above": above, "val": val, "se": 0.002, "year": year}
                )
        for place, mean in (("Peru", 2.5), ("Chile", 4.0)):
            rows.append({"risk": LDL, "location": place, "val": mean, "sd": 0.2 * mean, **noisy})
    for above, val in ((None, 135), (140, 0.5)):
        rows.append(
            {
                "risk": "Tailed",
                "location": "Peru",
                "year": 2019,
                "definition": "cuff",
                "above": above,
                "val": val,
            }
        )
    for place in ("Peru", "Chile", "Ecuador"):
        for year in range(2000, 2020, 2):
            val = 3 * np.sqrt(income(place, year)) * random.lognormal(0, 0.01)
            rows.append({"risk": "Income", "location": place, "year": year, "val": val})
    return pd.DataFrame(rows)


def income(place, year):
    return {"Peru": 10, "Chile": 40, "Ecuador": 20, "Colombia": 30}[place] * (
        1 + np.sin(year / 3 + len(place)) / 2
    )


def tables():
    cases = pd.concat([pd.read_csv(io.StringIO(CASES)), _series()], ignore_index=True)
    cells = [(place, 2019, sex, age) for place in PLACES for sex in ("Male", "Female") for age in AGES]
    population = pd.DataFrame(cells, columns=["location", "year", "sex", "age"])
    population["val"] = population.location.map(PLACES) * population.age.map(AGES)
    # Peru was older when it was first surveyed.
    earlier = population[population.location == "Peru"].assign(year=2014, val=100)
    covariates = [
        ("Income", place, year, income(place, year))
        for place in ("Peru", "Chile", "Ecuador", "Colombia")
        for year in range(2000, 2020)
        if (place, year) != ("Chile", 2007)
    ]
    found = {
        "locations": "location,parent\nCoast,Peru\nHills,Peru",
        "population": pd.concat([population, earlier]),
        "burden": population[population.location == "Peru"].assign(
            cause=HEART, measure="Deaths", metric="Number"
        ),
        "relative_risks": textwrap.dedent(f"""\
            risk,cause,category,per,val
            Smoking,{HEART},current,,3
            Smoking,{HEART},former,,1.5
            {BMI},{HEART},,5,1.4
            {PRESSURE},{HEART},,10,1.2
            """),
        "tmrel": f"risk,lower,upper\n{BMI},22,22",
        "covariates": pd.DataFrame(covariates, columns=["covariate", "location", "year", "val"]),
        "crosswalks": textwrap.dedent("""\
            risk,category,definition,scale,val,se,gamma
            Composite,,old scales,log,0.5,0.3,0.16
            Tailed,,cuff,plain,5,,
            Tailed,above 140,cuff,logit,1,,
            """),
        "survey_microdata": pd.DataFrame({"age_months": range(60), "val": np.linspace(-3, 1, 60)}).assign(
            risk="Toddlers", location="PER", year=2019
        ),
    }
    extra = [pd.DataFrame([{"risk": "Peer", "location": "PER", "year": 2019, "val": 1.0}])]
    if PEER.is_dir() and OECD.is_file():
        names = {"study_id": "source", "alt_risk_cat": "definition", "ref_risk_cat": "compared_with"}
        pairs = pd.read_csv(PEER / "input.csv").rename(columns=names | {"ln_rr": "val", "ln_rr_se": "se"})
        found["crosswalk_pairs"] = pairs[[*names.values(), "val", "se"]].assign(risk="Peer", scale="log")
        # Too far apart to be matched with each other.
        names = enumerate(pairs.definition.unique())
        extra = [extra[0].assign(definition=name, year=2019 - 6 * number) for number, name in names]
        oecd = pd.read_csv(OECD).query("TIME >= 1990")
        columns = {"location": oecd.LOCATION, "year": oecd.TIME, "val": oecd.Value / 100}
        extra.append(pd.DataFrame(columns).assign(risk="OECD", age="15+", category="daily"))
    found["exposure_observations"] = pd.concat([cases, *extra], ignore_index=True)
    risks = {*found["exposure_observations"].risk, *FORMATS.values(), "Toddlers"} - {
        PRESSURE,
        BMI,
        GLUCOSE,
        LDL,
    }
    found["risks"] = pd.DataFrame({"risk": sorted(risks), "parent": "All risk factors"})
    return found


def write(folder, shuffled=False):
    found = tables()
    if shuffled:
        found |= {
            name: table.sample(frac=1, random_state=1)
            for name, table in found.items()
            if hasattr(table, "sample")
        }
    folder.mkdir(exist_ok=True)
    entries = "".join(f"  - {json.dumps(entry)}\n" for entry in _write_people(folder))
    return write_study(folder, SETTINGS + entries, **found)
