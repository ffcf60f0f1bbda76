"""What each simulated study holds: its countries, years and risk-outcome pairs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from burdenhouse.examples.demography import lineage
from burdenhouse.examples.forms import Pair, Spread
from burdenhouse.examples.grid import BASE_YEAR, Country, all_countries, random_for
from burdenhouse.examples.literature import DEMO_LITERATURES, Literature
from burdenhouse.examples.risks import AMBIENT, HOUSEHOLD, PARTICULATES, form_of
from burdenhouse.examples.surveys import PRESSURE, SMOKING
from burdenhouse.project import read_seed

HEART = "Ischemic heart disease"
STROKE = "Ischemic stroke"
HYPERTENSIVE = "Hypertensive heart disease"
COPD = "Chronic obstructive pulmonary disease"
LUNG = "Tracheal, bronchus, and lung cancer"
DIABETES = "Diabetes mellitus type 2"
PNEUMONIA = "Lower respiratory infections"
DIARRHEA = "Diarrheal diseases"


@dataclass(frozen=True)
class Plan:
    name: str
    countries: Sequence[Country]
    years: Sequence[int]
    pairs: Sequence[Pair]  # those with relative risks or supplied PAFs
    pafs_of_one: Sequence[tuple[str, str]] = ()  # built in, so they need only burden and exposure
    lognormal_risks: Sequence[str] = ()  # spreads that get no ensemble weights
    literatures: Sequence[Literature] = ()  # further pairs, on the same risks and causes, to be fitted
    has_truth: bool = False
    other_risks: Sequence[str] = ()  # their inputs come from elsewhere
    other_causes: Sequence[str] = ()  # they have burden, though no pair here names them
    surveyed_risks: Sequence[str] = ()  # their exposure is given as surveys, to be modelled

    @property
    def risks(self) -> list[str]:
        """The most detailed risks."""
        named = [pair.risk for pair in self.pairs] + [risk for risk, _ in self.pafs_of_one]
        split = [
            part for risk in named for part in ((AMBIENT, HOUSEHOLD) if risk == PARTICULATES else [risk])
        ]
        return list(dict.fromkeys(split))

    @property
    def ensemble_risks(self) -> list[str]:
        spreads = [risk for risk in self.risks if isinstance(form_of(risk), Spread)]
        return [risk for risk in spreads if risk not in self.lognormal_risks]

    @property
    def causes(self) -> list[str]:
        """The finest of the pairs' causes, so that they are disjoint."""
        named = dict.fromkeys(
            [pair.cause for pair in self.pairs]
            + [cause for _, cause in self.pafs_of_one]
            + list(self.other_causes)
        )
        parents = {parent for cause in named for parent in lineage(cause)[1:]}
        return [cause for cause in named if cause not in parents]

    def narrowed(self, years: Sequence[int] | None, places: int | None) -> "Plan":
        if places is not None and not 1 <= places <= len(self.countries):
            raise ValueError(
                f"places must be from 1 to {len(self.countries)} for this example, not {places}."
            )
        if years is not None and len(years) == 0:
            raise ValueError("years is empty. Give at least one year, or leave it out.")
        chosen = sorted({int(year) for year in (self.years if years is None else years)})
        return replace(self, countries=self.countries[:places], years=chosen)


def demo() -> Plan:
    """Six countries, and a few risks of every form."""
    relative_risks = {
        "Unsafe water source": {DIARRHEA: 6.0},
        "Unsafe sanitation": {DIARRHEA: 3.2},
        "No access to handwashing facility": {DIARRHEA: 1.5, PNEUMONIA: 1.4},
        PARTICULATES: {HEART: 1.13, STROKE: 1.15, COPD: 1.2, LUNG: 1.12, DIABETES: 1.1, PNEUMONIA: 1.16},
        "Ambient ozone pollution": {COPD: 1.07},
        "Residential radon": {LUNG: 1.1},
        "Occupational injuries": {"Falls": 1.0},
        "Smoking": {HEART: 2.2, STROKE: 1.7, COPD: 6.0, DIABETES: 1.4, PNEUMONIA: 2.0},
        "High alcohol use": {STROKE: 1.05, HYPERTENSIVE: 1.1, "Falls": 1.1},
        "Diet low in fruits": {HEART: 0.88, STROKE: 0.85, LUNG: 0.94, DIABETES: 0.93},
        "Low physical activity": {HEART: 0.93, STROKE: 0.92, DIABETES: 0.9},
        "High LDL cholesterol": {HEART: 1.3, STROKE: 1.17},
        "High systolic blood pressure": {HEART: 1.3, STROKE: 1.38},
        "High body-mass index": {HEART: 1.28, STROKE: 1.25, HYPERTENSIVE: 1.7},
    }
    pairs = [Pair(risk, cause, rr) for risk, causes in relative_risks.items() for cause, rr in causes.items()]
    return Plan(
        name="Six countries, simulated",
        countries=[
            Country("FRA", 65e6, 0.93),
            Country("ITA", 60e6, 0.9),
            Country("SWE", 10e6, 0.98),
            Country("BGD", 160e6, 0.28),
            Country("IND", 1390e6, 0.31),
            Country("NPL", 30e6, 0.24),
        ],
        years=(2000, 2010, BASE_YEAR),
        pairs=[
            *pairs,
            Pair("Smoking", LUNG, 16.0, female_rr=12.0),
            Pair("High body-mass index", DIABETES, 1.8, morbidity_rr=2.3),
        ],
        pafs_of_one=[("High systolic blood pressure", HYPERTENSIVE)],
        lognormal_risks=["High LDL cholesterol", "Diet low in fruits", PRESSURE],
        literatures=DEMO_LITERATURES,
        has_truth=True,
        surveyed_risks=(SMOKING, PRESSURE),
    )


def _pafs_of_one() -> list[tuple[str, str]]:
    return [(row["risk"], row["cause"]) for row in read_seed("pafs_of_one")]


def _real_pairs() -> list[Pair]:
    """GBD's pairs with simulated effects, less the PAFs of one, and with PM2.5's shared ones given once."""
    listed = [(row["risk"], row["cause"]) for row in read_seed("risk_outcome_pairs")]
    shared = {cause for risk, cause in listed if risk == AMBIENT and (HOUSEHOLD, cause) in listed}
    whole = set(_pafs_of_one())
    distinct = dict.fromkeys(
        (PARTICULATES if risk in (AMBIENT, HOUSEHOLD) and cause in shared else risk, cause)
        for risk, cause in listed
        if (risk, cause) not in whole
    )
    return [
        Pair(risk, cause, form_of(risk).rr ** random_for(f"rr/{risk}/{cause}").uniform(0.6, 1.4))
        for risk, cause in distinct
    ]


# How many pairs each risk brings to the world study: 50 on ensembles, then 50 of the other forms.
_WORLD_PAIRS = {
    "High systolic blood pressure": 7,
    "High LDL cholesterol": 2,
    "High body-mass index": 12,
    "Diet low in fruits": 6,
    "Diet low in vegetables": 5,
    "Diet low in whole grains": 4,
    "Diet low in fiber": 5,
    "Diet high in processed meat": 3,
    "Diet high in sodium": 6,
    "Unsafe water source": 1,
    "Unsafe sanitation": 1,
    "No access to handwashing facility": 2,
    PARTICULATES: 8,
    "Ambient ozone pollution": 1,
    "Nitrogen dioxide pollution": 1,
    "Residential radon": 1,
    "Child stunting": 2,
    "Smoking": 14,
    "Secondhand smoke": 6,
    "High alcohol use": 6,
    "Low physical activity": 4,
    "Kidney dysfunction": 3,
}
# Each risk takes its pairs from the top of this list.
_WORLD_CAUSES = (
    HEART,
    STROKE,
    "Intracerebral hemorrhage",
    LUNG,
    COPD,
    DIABETES,
    PNEUMONIA,
    "Subarachnoid hemorrhage",
    DIARRHEA,
    "Colon and rectum cancer",
    "Breast cancer",
    "Esophageal cancer",
    "Stomach cancer",
    "Atrial fibrillation and flutter",
    "Aortic aneurysm",
    "Lower extremity peripheral arterial disease",
    "Asthma",
    "Low back pain",
)


def world() -> Plan:
    """Every country, and 100 pairs."""
    real = {(pair.risk, pair.cause): pair for pair in _real_pairs()}
    pairs = [
        pair
        for risk, count in _WORLD_PAIRS.items()
        for pair in [real[risk, cause] for cause in _WORLD_CAUSES if (risk, cause) in real][:count]
    ]
    return Plan("The world, simulated", all_countries(), [BASE_YEAR], pairs)


def full() -> Plan:
    """Every country, and every pair in GBD 2021."""
    return Plan("Every pair, simulated", all_countries(), [BASE_YEAR], _real_pairs(), _pafs_of_one())
