"""The seeds hold together, and agree with the GBD 2021 risk appendix.

Counts and spot values are read from the appendix (Lancet 2024; 403: 2162-203, appendix 1).
"""

import csv
import re
from collections import Counter, defaultdict

import pytest
import yaml

from burdenhouse.project import ROOT, read_seed
from seed_tables import KINDS, age_limits, band_of, by_key, fold, tuples

SEEDS = sorted(
    path.relative_to(ROOT / "seeds").with_suffix("").as_posix() for path in ROOT.glob("seeds/**/*.csv")
)
YAML = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def lineage(kind):
    """Each node's ancestors, nearest first. Fails unless parents come before their children."""
    above = {"": None}
    for name, row in by_key(kind).items():
        above[name] = [row["parent"], *above[row["parent"]]] if row["parent"] else []
    del above[""]
    return above


def repeated(values):
    return [value for value, count in Counter(values).items() if count > 1]


@pytest.mark.parametrize("seed", SEEDS)
def test_every_column_is_typed_and_described(seed):
    path = ROOT / "seeds" / f"{seed}.csv"
    (properties,) = [
        entry
        for file in path.parent.glob("*.yml")
        for entry in yaml.load(file.read_bytes(), YAML)["seeds"]
        if entry["name"] == path.stem
    ]
    types, rows = properties["config"]["column_types"], read_seed(seed)
    assert list(types) == next(csv.reader(path.read_text(encoding="utf-8").splitlines()))
    assert [column["name"] for column in properties["columns"] if column["description"]] == list(types)
    assert set(properties["config"]["meta"]) == {"source", "licence"}
    patterns = {
        "integer": r"-?\d+",
        "double": r"-?\d+(\.\d+)?(e-?\d+)?",
        "boolean": "true|false",
        "varchar": r"\S(.*\S)?",
    }
    misfits = [
        (column, value)
        for row in rows
        for column, value in row.items()
        if value and not re.fullmatch(patterns[types[column]], value)
    ]
    assert misfits == []


@pytest.mark.parametrize("seed", SEEDS)
def test_no_scanning_damage_is_left(seed):
    text = (ROOT / "seeds" / f"{seed}.csv").read_bytes().decode("utf-8")
    assert re.findall(r"[\u0370-\u04ff\ufeff\r]|<br>|poise", text) == []


@pytest.mark.parametrize(
    ("seed", "key"),
    [
        ("locations", ["iso3"]),
        ("age_groups", ["gbd_id"]),
        ("age_groups", ["age"]),
        ("age_groups", ["age_start", "age_end"]),
        ("risk_outcome_pairs", ["risk_as_printed", "cause"]),
        ("mediated_pairs", ["risk_as_printed", "mediator", "cause"]),
        ("mediation_factors", ["risk", "mediator", "cause"]),
        ("tmrels", ["risk", "sex", "age_start"]),
        ("default_relative_risks", ["risk", "cause", "sex", "age_start", "measure", "category", "level"]),
        ("default_shifts", ["risk", "mediator", "sex", "age_start", "level"]),
        ("ihme_labels", ["kind", "printed"]),
        ("pafs_of_one", ["risk", "cause"]),
        ("shared_curves", ["risk"]),
        ("indicators", ["indicator"]),
        ("risk_methods", ["risk"]),
        *[(f"{kind}s", [column]) for kind in KINDS for column in (kind, "gbd_id")],
    ],
)
def test_keys_are_unique(seed, key):
    assert repeated(values for values in tuples(seed, *key) if any(values)) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_references_resolve(seed):
    names = {kind: set(by_key(kind)) for kind in KINDS}
    names["risk"] |= {row["indicator"] for row in read_seed("indicators")}
    names["cause"] |= {row["cause"] for row in read_seed("outcomes")}
    targets = {"risk": "risk", "mediator": "risk", "curve_risk": "risk", "cause": "cause"}
    unknown = [
        row[column]
        for row in read_seed(seed)
        for column, kind in targets.items()
        if row.get(column) and row[column] not in names[kind]
    ]
    if seed == "name_crosswalks":
        unknown += [name for kind, name in tuples(seed, "kind", "name") if name not in names[kind]]
    assert unknown == []


@pytest.mark.parametrize(
    ("kind", "root"), [("location", "Global"), ("cause", "All causes"), ("risk", "All risk factors")]
)
def test_each_hierarchy_is_one_tree_in_sort_order(kind, root):
    above = lineage(kind)
    assert [name for name, ancestors in above.items() if not ancestors] == [root]
    assert [int(row["sort_order"]) for row in by_key(kind).values()] == list(range(1, len(above) + 1))


@pytest.mark.parametrize("kind", KINDS)
def test_no_name_can_be_read_two_ways(kind):
    aliases = [alias for of, alias in tuples("name_crosswalks", "kind", "alias") if of == kind]
    groups = [name for of, name in tuples("overlapping_groups", "kind", "name") if of == kind]
    assert repeated(fold(name) for name in [*by_key(kind), *aliases, *groups]) == []


def test_locations_match_table_s4():
    locations, above = by_key("location"), lineage("location")
    assert Counter(min(len(chain), 4) for chain in above.values()) == {0: 1, 1: 7, 2: 21, 3: 204, 4: 575}
    for name, row in locations.items():
        assert int(row["level"]) == len(above[name])
        assert bool(re.fullmatch("[A-Z]{3}", row["iso3"])) == (row["level"] == "3")
        assert bool(row["gbd_id"]) == (len(above[name]) <= 3)
    assert above["Rutland"][:4] == ["East Midlands", "England", "United Kingdom", "Western Europe"]
    assert above["Papua"][0] == "Indonesia"


def test_a_country_or_region_keeps_a_shared_name():
    relabelled = {label: name for label, name in tuples("locations", "location", "name") if label != name}
    assert relabelled == {
        "Georgia (United States of America)": "Georgia",
        "México (Mexico)": "México",
        "Punjab (Pakistan)": "Punjab",
        "North Africa and Middle East (super-region)": "North Africa and Middle East",
        "South Asia (super-region)": "South Asia",
    }
    assert by_key("location")["Georgia"]["iso3"] == "GEO"


def test_risks_match_table_s1():
    above = lineage("risk")
    # As printed, less one at level 2 and plus one at level 3 for child growth failure.
    assert Counter(len(chain) for chain in above.values()) == {0: 1, 1: 3, 2: 20, 3: 42, 4: 22}
    assert above["Child wasting"][:2] == ["Child growth failure", "Child and maternal malnutrition"]
    assert above["Iron deficiency"][0] == "Child and maternal malnutrition"


def test_a_risks_shape_agrees_with_its_harmful_side():
    allowed = {("high", ""), ("high", "increasing"), ("low", ""), ("low", "decreasing"), ("both", "")}
    assert set(tuples("risks", "harmful", "monotone")) <= allowed
    for name, row in by_key("risk").items():
        if name.startswith("Diet "):
            assert row["harmful"] == name.split()[1]


def test_a_parent_cause_encloses_its_children():
    causes = by_key("cause")
    for name, child in causes.items():
        assert age_limits(child, "yll") or age_limits(child, "yld"), name
        parent = causes[child["parent"] or name]
        assert parent["sex"] in ("", child["sex"]), name
        for measure in ("yll", "yld"):
            if inner := age_limits(child, measure):
                outer = age_limits(parent, measure)
                assert outer[0] <= inner[0] < inner[1] <= outer[1], name


def test_well_known_cause_limits():
    causes = by_key("cause")
    assert (causes["Prostate cancer"]["sex"], causes["Cervical cancer"]["sex"]) == ("Male", "Female")
    assert age_limits(causes["Low back pain"], "yll") is None
    assert age_limits(causes["Sudden infant death syndrome"], "yld") is None
    assert age_limits(causes["Sudden infant death syndrome"], "yll")[0] == round(7 / 365, 6)


def test_age_labels_say_what_the_limits_do():
    exceptions = {"All ages": (0, 125), "1-5 months": (0.076712, 0.5), "Age-standardized": (), "Birth": ()}
    for age, *limits in tuples("age_groups", "age", "age_start", "age_end"):
        expected = exceptions[age] if age in exceptions else band_of(age)
        assert tuple(float(limit) for limit in limits if limit) == expected, age


def test_the_standard_population_covers_every_age_once():
    starts, ends, shares = zip(*tuples("standard_population", "age_start", "age_end", "val"), strict=True)
    assert ["0", *ends] == [*starts, "125"]
    assert sum(map(float, shares)) == pytest.approx(100, abs=0.05)
    assert (shares[0], shares[-1]) == ("8.86", "0.005")


def test_pairs_match_tables_s7_and_s8():
    assert Counter(tuples("risk_outcome_pairs", "status")) == {("kept",): 513, ("added",): 118}
    assert len(read_seed("mediated_pairs")) == 158
    pairs = set(tuples("risk_outcome_pairs", "risk", "cause"))
    assert ("Nitrogen dioxide pollution", "Asthma") in pairs
    assert ("High body-mass index", "Esophageal cancer") not in pairs
    parents = {row["parent"] for row in read_seed("risks")}
    assert {risk for risk, _ in pairs} == set(by_key("risk")) - parents


def test_mediation_factors_match_table_s6():
    factors = {
        (row["risk"], row["mediator"], row["cause"]): [float(row[end]) for end in ("lower", "val", "upper")]
        for row in read_seed("mediation_factors")
    }
    # 119 are printed, 76 equal to 1; childhood sexual abuse has the same factor of 1 for each sex.
    assert len(factors) == 118
    assert sum(val == 1 for _, val, _ in factors.values()) == 75
    bmi, sbp, ldl = "High body-mass index", "High systolic blood pressure", "High LDL cholesterol"
    assert factors[bmi, sbp, "Chronic kidney disease"] == [0.388, 0.504, 0.611]
    assert factors["High fasting plasma glucose", ldl, "Ischemic stroke"] == [0.028, 0.042, 0.062]
    totals = defaultdict(float)
    for (risk, _, cause), (lower, val, upper) in factors.items():
        assert lower <= val <= upper
        totals[risk, cause] += val
    assert max(totals.values()) == pytest.approx(1, abs=0.0015)


def test_tmrels_match_the_chapters():
    ranges = {
        (row["risk"], row["sex"]): (float(row["lower"]), float(row["upper"])) for row in read_seed("tmrels")
    }
    assert ranges["Particulate matter pollution", ""] == (2.4, 5.9)
    assert ranges["High systolic blood pressure", ""] == (105, 115)
    assert ranges["High body-mass index", ""] == (20, 23)
    assert ranges["Diet low in milk", "Female"] == (500, 610)
    assert ranges["Diet low in seafood omega-3 fatty acids", ""] == (0.47, 0.66)
    risks = by_key("risk") | {row["indicator"]: row for row in read_seed("indicators")}
    for (risk, _), (lower, upper) in ranges.items():
        assert 0 <= lower <= upper
        assert risks[risk]["unit"] or upper == 0, risk


def test_pafs_of_one_are_listed_pairs():
    whole = set(tuples("pafs_of_one", "risk", "cause"))
    assert whole <= set(tuples("risk_outcome_pairs", "risk", "cause"))
    assert ("High systolic blood pressure", "Hypertensive heart disease") in whole
    assert ("Child stunting", "Protein-energy malnutrition") not in whole
    # The chapter leaves out congenital syphilis, and this seed has no ages.
    assert ("Unsafe sex", "Syphilis") not in whole


def test_risks_on_a_shared_curve_are_its_owners_children():
    children = [
        (risk, parent) for risk, parent in tuples("risks", "risk", "parent") if "Particulate" in parent
    ]
    assert tuples("shared_curves", "risk", "curve_risk") == children
    assert tuples("shared_curves", "role") == [("base",), ("excess",)]
