"""The simulated rows that `shares` adds to the study in tests/births/worked_study.py."""

from itertools import product

import pandas as pd
from scipy.stats import norm

DIARRHOEA, HIV, HOMICIDE = "Diarrheal diseases", "HIV/AIDS", "Physical violence by firearm"
MALNUTRITION, MEASLES = "Protein-energy malnutrition", "Measles"
BURDEN = [
    *((DIARRHOEA, "Female", age) for age in ("1-5 months", "12-23 months", "2-4")),
    *((cause, "Female", "2-4") for cause in (MALNUTRITION, MEASLES)),
    *((HIV, "Female", age) for age in ("2-4", "10-14", "25-29")),
    *((HOMICIDE, sex, "25-29") for sex in ("Female", "Male")),
    (HOMICIDE, "Female", "10-14"),
]
SHARES = {
    "Piped water": 0.6,
    "Improved water among non-piped": 0.75,
    "Contamination of piped water": 0.25,
    "No household water treatment": 0.7,
    "Boiling or filtering among treated": 0.8,
    "Sewer or septic connection": 0.5,
    "Improved sanitation among unconnected": 0.6,
    "Any breastfeeding": 0.9,
    "Exclusive among breastfed": 0.55,
    "Predominant among breastfed": 0.22,
    "Partial among breastfed": 0.33,
    "HIV from sexual transmission": 0.72,
    "HIV from injecting drug use": 0.1,
    "HIV from other routes": 0.08,
    "Female homicides by a partner": 0.38,
}
#: The true mean and SD, which give the prevalences.
Z_SCORES = {"Height-for-age": (-1.3, 1.3), "Weight-for-height": (0.2, 1.0), "Weight-for-age": (-0.8, 1.1)}
GROWTH = ("stunting", "wasting", "underweight")
#: The adjusted relative risks of `severe` for measles, which give the unadjusted ones.
ADJUSTED, INTERACTION = (2.0, 4.0, 3.0), 1.5
JOINT = dict(zip(product((0, 1), repeat=3), (0.6, 0.04, 0.03, 0.05, 0.12, 0.08, 0.01, 0.07), strict=True))


def exposure():
    rows = [{"risk": name, "location": "PER", "val": val} for name, val in SHARES.items()]
    for name, (mean, sd) in Z_SCORES.items():
        rows.append({"risk": f"{name} z-score", "location": "PER", "val": mean})
        rows += [
            {"risk": f"{name} z-score below {level}", "location": "PER", "val": norm.cdf(level, mean, sd)}
            for level in ((-2,) if name == "Weight-for-height" else (-1, -2, -3))
        ]
    return [
        *rows,
        {"risk": "Zinc intake", "location": "PER", "val": 4, "sd": 1.5},
        {"risk": "Piped water", "location": "KEN", "val": 0.3},
        {"risk": "HIV from sexual transmission", "location": "KEN", "val": 0.9},
        {"risk": "Sewer or septic connection", "location": "KEN", "val": 0.9},
        {"risk": "Improved sanitation among unconnected", "location": "KEN", "val": 0.9},
        *(
            {"risk": "Unsafe sanitation", "location": "KEN", "category": category, "val": val}
            for category, val in (("unimproved", 0.5), ("improved", 0.5))
        ),
        *(
            {"risk": f"Child {name}", "location": "KEN", "category": category, "val": val}
            for name in GROWTH
            for category, val in (("severe", 0.1), ("none", 0.9))
        ),
    ]


def risk_of(combination):
    product_of_three = 1.0
    for is_severe, risk in zip(combination, ADJUSTED, strict=True):
        product_of_three *= risk**is_severe
    return product_of_three * (INTERACTION if all(combination) else 1)


def unadjusted(position):
    def mean_risk(is_severe):
        children = {each: share for each, share in JOINT.items() if each[position] == is_severe}
        return sum(share * risk_of(each) for each, share in children.items()) / sum(children.values())

    return mean_risk(1) / mean_risk(0)


def relative_risks():
    sources = {"unimproved": 8, "improved": 6, "basic piped": 4}
    treatments = {"": 1, ", solar or chlorine": 0.75, ", boiled or filtered": 0.5}
    water = {
        source + how: risk * factor for source, risk in sources.items() for how, factor in treatments.items()
    }
    pairs = [
        ("Unsafe water source", DIARRHOEA, None, water),
        ("Unsafe sanitation", DIARRHOEA, None, {"unimproved": 3, "improved": 2}),
        ("Non-exclusive breastfeeding", DIARRHOEA, "1-5 months", {"none": 4, "partial": 3, "predominant": 2}),
        ("Discontinued breastfeeding", DIARRHOEA, "12-23 months", {"discontinued": 1.5}),
        ("Zinc deficiency", DIARRHOEA, "1-4", {"deficient": 2}),
        *(
            (f"Child {name}", DIARRHOEA, "2-4", {"severe": 40, "moderate": 10, "mild": 2, "none": 1})
            for name in GROWTH
        ),
        *(
            (f"Unadjusted {name}", MEASLES, "2-4", {"severe": unadjusted(at)})
            for at, name in enumerate(GROWTH)
        ),
    ]
    return [
        {"risk": risk, "cause": cause, "age": age, "category": category, "val": val}
        for risk, cause, age, risks in pairs
        for category, val in risks.items()
    ]


def growth_overlap():
    rows = [
        (
            *("severe" if each else "none" for each in combination),
            share,
            INTERACTION if all(combination) else None,
        )
        for combination, share in JOINT.items()
    ]
    return pd.DataFrame(rows, columns=[*GROWTH, "val", "interaction"])
