"""One study that holds many copies of a few small, simulated ones, each with one row changed.

A copy has places, risks and causes of its own: `#` in their names is its number. So one build shows what each
row moves, by comparing its copy with the first, in which nothing is changed. The changed rows are in
`inputs/TABLE/changed.csv`. A row that starts with `=` is never changed.
"""

import csv
from collections import defaultdict
from typing import NamedTuple

import yaml

from support import Built, once

#: The marts that have rows in each copy.
TRACED = [
    *("attributable_burden", "avoidable_burden", "burden", "exposure", "risk_curves", "tmrel", "mediation"),
    *("evidence_scores", "evidence_rows", "exposure_series", "exposure_models", "exposure_observations"),
    *("crosswalks", "scenario_exposure", "summary_exposure", "summary_exposure_change", "burden_change"),
    *("decomposition", "disease_estimates", "disease_models", "disease_coefficients", "disease_observations"),
]
HEADERS = {
    "locations": "location,parent",
    "causes": "cause,parent",
    "risks": "risk,parent,harmful",
    "burden": "location,year,sex,age,cause,measure,metric,val",
    "population": "location,year,sex,age,val",
    "exposure": "risk,location,year,sex,age,category,level,sd,val",
    "relative_risks": "risk,cause,sex,age,category,level,per,val",
    "tmrel": "risk,sex,lower,upper",
    "ensemble_weights": "risk,sex,family,val",
    "mediation": "risk,mediator,cause,val",
    "pafs": "risk,cause,sex,val",
    "scenarios": "scenario,risk,location,sex,category,val",
    "microenvironments": "risk,category,microenvironment,sex,share_of_day,concentration",
    "relative_risk_studies": "risk,cause,study_id,ln_rr,ln_rr_se",
    "age_attenuation": "risk,cause,age,val",
    "age_pattern_studies": "risk,cause,study_id,mean_age,ln_rr,ln_rr_se",
    "exposure_observations": "risk,location,year,sex,age,definition,outlier,se,val",
    "survey_microdata": "risk,location,year,sex,age,val",
    "crosswalks": "risk,definition,scale,val",
    "crosswalk_pairs": "risk,source,definition,compared_with,scale,val,se",
    "sd_corrections": "risk,val",
    "covariates": "covariate,location,val",
    "deaths_by_code": "location,year,sex,age,code,val",
    "prevalence": "location,year,sex,age,cause,val",
    "severity_splits": "cause,sequela,val",
    "disability_weights": "cause,sequela,val",
    "disease_observations": "cause,location,year,sex,age,measure,se,val",
}
VALUES = ("val", "lower", "upper", "ln_rr", "concentration")
FACTOR = 0.998
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
PARTICULATES = "Particulate matter pollution"


def _cells(start, end, values, varied=4):
    """A row for each sex and age, of which the last `varied` are changed."""
    groups = ("Male,10-59", "Female,10-59", "Female,60+", "Male,60+")
    rows = [f"{start},{group},{end}{value}" for group, value in zip(groups, values, strict=True)]
    return [row if position >= 4 - varied else f"={row}" for position, row in enumerate(rows)]


def _deaths(place, cause, values, varied=1, year=2020, metric="Number"):
    return _cells(f"{place},{year}", f"{cause},Deaths,{metric},", values, varied)


def _people(place, varied=1, year=2020, more=0):
    children = [f"={place},{year},{sex},0-9,9000" for sex in ("Male", "Female")]
    return children + _cells(f"{place},{year}", "", [each + more for each in (8e4, 7e4, 3e4, 2e4)], varied)


def _basics(*risks, causes=("Heart #",), places=("Town #",)):
    return {
        "locations": [f"={place},Global" for place in places],
        "causes": [f"={cause},Non-communicable diseases" for cause in causes],
        "risks": [f"={risk},Behavioral risks," for risk in risks],
    }


STUDIES = {
    "generic": {
        "locations": ["=Town #,Global"],
        "causes": [
            *("=Vessels #,Non-communicable diseases", "=Heart #,Vessels #"),
            *("=Lungs #,Non-communicable diseases", "=Bones #,Non-communicable diseases"),
        ],
        "risks": [
            *("=Body #,Metabolic risks,", "=Pressure #,Body #,", "=Weight #,Body #,"),
            *("=Smoke #,Behavioral risks,", "=Work #,Occupational risks,"),
        ],
        "burden": [
            *_deaths("Town #", "All causes", (900, 800, 2000, 2100)),
            *_deaths("Town #", "Vessels #", (90, 80, 500, 520), 2),
            *_deaths("Town #", "Heart #", (50, 30, 200, 260), 2),
            *_deaths("Town #", "Lungs #", (20, 10, 90, 140)),
            *_deaths("Town #", "Bones #", (5, 4, 30, 20)),
            "=Town #,2020,Male,10-59,Bones #,Deaths,Number,5",
            "Town #,2020,Both,60+,Heart #,Deaths,Number,460",
        ],
        "population": [*_people("Town #", 3), "Town #,2020,Both,All ages,218000"],
        "exposure": [
            "Pressure #,Town #,,,,,,12,128",
            "Pressure #,Town #,,Male,60+,,,15,141",
            "Weight #,Town #,,,,,,,40",
            "Weight #,Town #,2020,,,,,,27",
            "Smoke #,Town #,,Male,,current,,,0.3",
            "Smoke #,Town #,,Female,,current,,,0.1",
            "Smoke #,Town #,,,,former,,,0.15",
        ],
        "relative_risks": [
            "Pressure #,Vessels #,,60+,,,10,1.2",
            "Pressure #,Heart #,,60+,,,10,1.5",
            *(
                f"Weight #,Heart #,,,,{point}"
                for point in ("15,,1.1", "20,,1", "25,,1.2", "30,,1.7", "50,,3")
            ),
            "Smoke #,Heart #,,,current,,,2",
            "Smoke #,Heart #,Female,,current,,,2.4",
            "=Smoke #,Heart #,,,former,,,1.2",
            "Smoke #,Lungs #,,,current,,,9",
            "=Smoke #,Lungs #,,,former,,,3",
        ],
        "tmrel": ["Pressure #,,105,115", "Pressure #,Female,100,110", "Weight #,,21,23"],
        "ensemble_weights": ["Pressure #,Male,gamma,0.6", "=Pressure #,Male,lognormal,0.4"],
        "mediation": ["Weight #,Pressure #,Heart #,0.3", "Smoke #,Pressure #,Vessels #,0.1"],
        "pafs": ["Work #,Lungs #,,0.02", "Work #,Lungs #,Male,0.09"],
        "scenarios": ["Policy,Weight #,Town #,Male,,24", "Policy,Pressure #,Town #,Female,,121"],
    },
    "inherited": {
        "locations": ["=Town #,Global"],
        "causes": ["=Vessels #,Non-communicable diseases", "=Heart #,Vessels #"],
        "risks": ["=Habits #,Behavioral risks,", "=Smoke #,Habits #,", "=Work #,Occupational risks,"],
        "burden": _deaths("Town #", "Heart #", (50, 30, 200, 260), 0),
        "exposure": ["Smoke #,Town #,,,,current,,,0.3"],
        "relative_risks": ["Smoke #,Vessels #,,,current,,,2", "Smoke #,Heart #,Male,,current,,,3"],
        "pafs": ["Work #,Vessels #,,0.05", "Work #,Heart #,Male,0.1", "Habits #,Heart #,Female,0.4"],
    },
    "masked": {
        **_basics("Smoke #", "Work #"),
        "burden": _deaths("Town #", "Heart #", (50, 30, 200, 260), 0),
        "exposure": ["Smoke #,Town #,,,,current,,,0.3"],
        "relative_risks": ["=Smoke #,Heart #,,,current,,,2"],
        "pafs": ["=Work #,Heart #,Male,1"],
    },
    "particulates": {
        **_basics(causes=("Heart #", "Eyes #")),
        "burden": [
            *_deaths("Town #", "Heart #", (50, 30, 200, 260), 0),
            *_deaths("Town #", "Eyes #", (1, 2, 3, 4), 0),
        ],
        "exposure": [f"{AMBIENT},Town #,,,,,,,30", f"{HOUSEHOLD},Town #,,,,solid fuel,200,,0.4"],
        "relative_risks": [
            *(
                f"{PARTICULATES},Heart #,,,,{point}"
                for point in ("0,,1", "10,,1.1", "50,,1.3", "100,,1.5", "200,,1.6", "300,,1.7")
            ),
            f"{HOUSEHOLD},Eyes #,Female,,solid fuel,,,2.5",
        ],
    },
    "rates": {
        **_basics("Smoke #"),
        "burden": _deaths("Town #", "Heart #", (50, 30, 200, 260), metric="Rate"),
        "population": _people("Town #", 2),
        "exposure": ["=Smoke #,Town #,,,,current,,,0.3"],
        "relative_risks": ["=Smoke #,Heart #,Male,,current,,,2"],
    },
    "implied": {
        **_basics("Smoke #"),
        "burden": [
            *_deaths("Town #", "Heart #", (50, 30, 200, 260)),
            *_deaths("Town #", "Heart #", (60, 40, 700, 990), metric="Rate"),
        ],
        "exposure": ["=Smoke #,Town #,,,,current,,,0.3"],
        "relative_risks": ["=Smoke #,Heart #,,,current,,,2"],
    },
    "years": {
        **_basics("Smoke #", places=("Region #",)),
        "locations": ["=Region #,Global", "=Town #,Region #", "=Village #,Region #"],
        "burden": [
            *_deaths("Town #", "Heart #", (50, 30, 200, 260)),
            *_deaths("Town #", "Heart #", (60, 35, 190, 230), year=2010),
            *_deaths("Village #", "Heart #", (5, 3, 22, 21)),
            *_deaths("Village #", "Heart #", (7, 4, 25, 29), 0, year=2010),
        ],
        "population": [
            *_people("Town #"),
            *_people("Town #", year=2010, more=-900),
            *_people("Village #", more=-1e4),
            *_people("Village #", 0, year=2010, more=-1.2e4),
        ],
        "exposure": [
            *("Smoke #,Town #,2010,,,current,,,0.3", "Smoke #,Town #,2020,,,current,,,0.2"),
            "Smoke #,Village #,,,,current,,,0.25",
        ],
        "relative_risks": ["Smoke #,Heart #,,60+,current,,,2"],
    },
    "evidence": {
        **_basics("Smoke #", causes=("Heart #", "Lungs #")),
        "burden": [
            *_deaths("Town #", "Heart #", (50, 30, 200, 260), 0),
            *_deaths("Town #", "Lungs #", (9, 8, 70, 90), 0),
        ],
        "exposure": ["=Smoke #,Town #,,,,exposed,,,0.3"],
        "relative_risks": ["=Smoke #,Lungs #,,,exposed,,,5"],
        "relative_risk_studies": [
            *("Smoke #,Heart #,a,0.5,0.1", "Smoke #,Heart #,b,0.7,0.2"),
            *("=Smoke #,Heart #,c,0.4,0.15", "=Smoke #,Heart #,d,0.65,0.12"),
        ],
        "age_attenuation": ["Smoke #,Heart #,10-59,1.2", "Smoke #,Heart #,60+,0.8"],
    },
    # It has no burden, as its fitted ages are finer than the others'.
    "ages": {
        **_basics("Smoke #", places=()),
        "relative_risk_studies": [
            f"=Smoke #,Heart #,{each}" for each in ("a,0.5,0.1", "b,0.7,0.2", "c,0.4,0.15")
        ],
        "age_pattern_studies": [
            *(f"=Smoke #,Heart #,{each},0.05" for each in ("a,30,0.9", "a,50,0.7", "a,70,0.4", "b,40,0.85")),
            *("=Smoke #,Heart #,b,80,0.35,0.05", "Smoke #,Heart #,b,60,0.6,0.05"),
        ],
    },
    "minimum": {
        **_basics(causes=("Heart #", "Lungs #")),
        "risks": ["=Weight #,Metabolic risks,both"],
        "burden": [
            *_deaths("Town #", "Heart #", (50, 30, 200, 260), 0),
            *_deaths("Town #", "Lungs #", (9, 8, 70, 90)),
        ],
        "exposure": ["=Weight #,Town #,,,,,,,27"],
        "relative_risks": [
            *(f"=Weight #,Heart #,,,,{point}" for point in ("15,,1.3", "22,,1", "40,,3")),
            *("Weight #,Lungs #,,,,15,,1.5", "=Weight #,Lungs #,,,,40,,1"),
        ],
    },
    "days": {
        **_basics("Fumes #"),
        "burden": _deaths("Town #", "Heart #", (50, 30, 200, 260), 0),
        "exposure": ["=Fumes #,Town #,,,,cooks,,,0.3"],
        "relative_risks": ["=Fumes #,Heart #,,,,,10,1.1"],
        "tmrel": ["=Fumes #,,0,2"],
        "microenvironments": [
            *("Fumes #,cooks,kitchen,Female,0.25,90", "=Fumes #,cooks,outside,Female,0.75,10"),
            "Fumes #,cooks,outside,Male,1,12",
        ],
    },
    "surveys": {
        **_basics("Pressure #", places=("Town #", "Port #", "Village #", "Island #")),
        "burden": [
            *_deaths("Town #", "Heart #", (50, 30, 200, 260), 0),
            *_deaths("Island #", "Heart #", (5, 3, 20, 26), 0),
        ],
        "relative_risks": ["=Pressure #,Heart #,,60+,,,10,1.4"],
        "tmrel": ["=Pressure #,,105,115"],
        "exposure_observations": [
            *("Pressure #,Town #,2018,Male,60+,,,1,140", "=Pressure #,Town #,2018,Female,60+,,,1,136"),
            *("Pressure #,Port #,2019,Male,60+,,,1,133", "=Pressure #,Port #,2019,Female,60+,,,1,131"),
            "=Pressure #,Port #,2017,Male,60+,wrist,,1,139",
            "=Pressure #,Port #,2017,Female,60+,finger,,1,134",
            "Pressure #,Town #,2019,Male,60+,,true,1,170",
        ],
        "survey_microdata": [
            f"{'=' if n else ''}Pressure #,Village #,2019,{sex},{60 + n % 5},{120 + 7 * n % 31}"
            for n, sex in enumerate(["Male", "Female"] * 12)
        ],
        "crosswalks": ["Pressure #,wrist,log,0.03"],
        "crosswalk_pairs": ["Pressure #,trial,finger,wrist,log,0.02,0.01"],
        "sd_corrections": ["Pressure #,0.8"],
        "covariates": ["wealth,Island #,3", "=wealth,Town #,2", "=wealth,Port #,5", "=wealth,Village #,6"],
    },
    "derived": {
        **_basics("Smoke #"),
        "deaths_by_code": _cells("Town #,2020", "J06.9,", (4, 3, 20, 30), 1),
        "prevalence": _cells("Town #,2020", "Heart #,", (0.01, 0.02, 0.1, 0.12), 1),
        "population": _people("Town #"),
        "severity_splits": ["Heart #,mild,0.8", "=Heart #,severe,0.2"],
        "disability_weights": ["=Heart #,mild,0.05", "Heart #,severe,0.4"],
        "exposure": ["=Smoke #,Town #,,,,current,,,0.3"],
        "relative_risks": ["=Smoke #,Heart #,,,current,,,2"],
    },
    "disease": {
        **_basics("Smoke #", places=("Town #", "Port #")),
        "population": [*_people("Town #", 0), *_people("Port #", 0)],
        "disease_observations": [
            "=Heart #,Town #,2020,Male,10-59,prevalence,0.002,0.02",
            "=Heart #,Town #,2020,Male,60+,prevalence,0.01,0.1",
            "=Heart #,Port #,2020,Female,10-59,prevalence,0.002,0.01",
            "Heart #,Port #,2020,Female,60+,prevalence,0.01,0.07",
        ],
        "disability_weights": ["=Heart #,,0.1"],
        "exposure": ["=Smoke #,Town #,,,,current,,,0.3"],
        "relative_risks": ["=Smoke #,Heart #,,,current,,,2"],
    },
}
_SETTINGS = {
    "ages": ("evidence", {"risk": "Smoke #", "cause": "Heart #", "reference_age": 55}),
    "inherited": ("rules", {"risk": "Smoke #", "remove": True}),
    "surveys": ("exposure_models", {"risk": "Pressure #", "places": ["Island #"], "ages": "60+"}),
    "minimum": ("tmrel_from_minimum", {"risk": "Weight #"}),
    "disease": (
        "disease_models",
        {"cause": "Heart #", "remission": 0, "excess_mortality": 0, "age_bands": [0, 10, 60]},
    ),
}
#: These hold for all the copies.
_COMMON = {
    "reference_life_table": "age,life_expectancy\n"
    + "".join(f"{age},{88 - 0.9 * age:g}\n" for age in range(0, 91, 10)),
    "standard_population": "age,val\n0-9,0.15\n10-59,0.7\n60+,0.15\n",
    "names": "kind,alias,name\nlocation,Gaul,France\n",
}


class Copy(NamedTuple):
    number: int
    study: str
    #: The number of the copy in which nothing is changed.
    original: int
    table: str | None = None
    row: str | None = None
    #: Of that row in `changed.csv`.
    row_number: int | None = None

    def __str__(self):
        return f"{self.study}: {self.table}: {self.row}"


def write_copies(folder):
    """Returns the copies, by number."""
    files, settings, copies = defaultdict(list), defaultdict(list), {}
    for name, tables in STUDIES.items():
        original = len(copies)
        varied = [(table, row) for table, rows in tables.items() for row in rows if not row.startswith("=")]
        for number, change in enumerate([(None, None), *varied], start=original):
            for table, rows in tables.items():
                for row in rows:
                    is_changed = (table, row) == change
                    fields = row.removeprefix("=").replace("#", f"no{number}").split(",")
                    files[table, "changed" if is_changed else "same"].append(
                        _changed(table, fields) if is_changed else fields
                    )
            row_number = len(files[change[0], "changed"]) + 1 if change[0] else None
            copies[number] = Copy(number, name, original, *change, row_number)
            if name in _SETTINGS:
                key, entry = _SETTINGS[name]
                settings[key].append(yaml.safe_load(yaml.safe_dump(entry).replace("#", f"no{number}")))
    for (table, kind), rows in files.items():
        (folder / "inputs" / table).mkdir(parents=True, exist_ok=True)
        with (folder / "inputs" / table / f"{kind}.csv").open("w", newline="") as file:
            csv.writer(file).writerows([HEADERS[table].split(","), *rows])
    for table, text in _COMMON.items():
        (folder / "inputs" / f"{table}.csv").write_text(text)
    settings["scenarios"] = [{"name": "Ban", "rules": settings.pop("rules")}]
    (folder / "study.yml").write_text(yaml.safe_dump({"draws": 0, **settings}))
    return copies


def _changed(table, fields):
    named = zip(HEADERS[table].split(","), fields, strict=True)
    return [float(field) * FACTOR if name in VALUES else field for name, field in named]


def built_copies(tmp_path_factory):
    """The build, and the copies in it."""

    def build(folder):
        copies = write_copies(folder)
        return Built(folder, "false"), copies

    return once(tmp_path_factory, "copies", build)
