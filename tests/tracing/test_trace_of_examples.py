"""Tracing the examples, which reach the parts, and the lineage as a whole."""

import csv
import hashlib
import re
from functools import cache

import pytest

from burdenhouse.project import ROOT
from burdenhouse.trace import endings, following
from burdenhouse.trace.lineage import DOMAINS, LINKS, RELATIONS, STEPS
from burdenhouse.trace.lineage.marts import MARTS
from burdenhouse.warehouse.layout import sql_text
from shared_builds import TOTALS, UNSURVEYED, all_risks, clean_stoves, drawn_demo
from support import models_of
from tracing.copied_studies import TRACED, built_copies

EVERYTHING = "sex = 'Both' and age in ('All ages', 'Age-standardized') and risk_level = 0 and cause_level = 0"
#: The marts that the study of copies lacks, and one with mechanisms: a build, a row, and a table that it rests on.
OTHERS = {
    "attributable_burden": (
        all_risks,
        f"{TOTALS} and risk = 'Secondhand smoke' and cause = 'Ischemic stroke' and measure = 'YLDs'",
        "tobacco_supply",
    ),
    "sdi": (all_risks, "true", "covariates"),
    "tobacco_supply": (all_risks, "year = 2019", "tobacco_supply"),
    "tobacco_supply_rows": (all_risks, "row_number = 2", "tobacco_supply"),
    "attributable_draws": (
        drawn_demo,
        "location = 'Italy' and risk = 'Smoking' and year = 2010",
        "exposure_observations",
    ),
    "standardized_draws": (
        drawn_demo,
        "location = 'Italy' and risk = 'Smoking' and year = 2010",
        "population",
    ),
    "exposure_draws": (drawn_demo, "location = 'Italy' and risk = 'Smoking' and age = '50-54'", "covariates"),
    "ensemble_weights": (drawn_demo, "sex = 'Both' and family = 'gamma'", "survey_microdata"),
    "crosswalk_pairs": (drawn_demo, "true", "exposure_observations"),
    "life_tables": (clean_stoves, "sex = 'Male' and age = '5-9'", "burden"),
    "life_expectancy_gains": (clean_stoves, "scenario = 'Clean stoves at once' and sex = 'Both'", "exposure"),
    "projected_burden": (clean_stoves, "year = 2025 and sex = 'Both' and cause_level = 0", "fertility"),
    "projected_population": (clean_stoves, "year = 2025 and age = '5-9'", "mortality_drivers"),
}
#: No shared build has them. They differ from a mart that is traced above only in holding draws.
ONLY_DRAWS = {"avoidable_draws": "avoidable_burden", "disease_draws": "disease_estimates"}


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    @cache
    def of(build, mart, condition):
        return build(tmp_path_factory).query(f"from audit.sources_of('{mart}', {sql_text(condition)})")

    return of


def copies(tmp_path_factory):
    return built_copies(tmp_path_factory)[0]


def test_every_mart_with_numbers_is_traced_by_some_test(tmp_path_factory):
    marts = {model.name for model in models_of(copies(tmp_path_factory)) if model.schema == "marts"}
    assert set(MARTS) == marts - {"risk_catalogue"} == {*TRACED, *OTHERS, *ONLY_DRAWS}
    for draws, sibling in ONLY_DRAWS.items():
        assert (MARTS[draws].joins, MARTS[draws].ids) == (MARTS[sibling].joins, MARTS[sibling].ids)


@pytest.mark.parametrize("mart", OTHERS)
def test_a_source_of_an_estimate_is_used_by_that_estimate(tmp_path_factory, sources, mart):
    build, condition, table = OTHERS[mart]
    listed = sources(build, mart, condition).query(f"input_table == '{table}'")
    last = listed[listed.record_id == listed.record_id.max()]
    using = build(tmp_path_factory).query(
        f"from audit.estimates_using('{mart}', '{last.path.iloc[0]}', {last.row_number.iloc[0]}) where {condition}"
    )
    assert set(using.role) == set(last.role) != set()


@pytest.mark.parametrize(
    ("build", "marts"),
    [
        (all_risks, {"attributable_burden": EVERYTHING, "sdi": "true", "mediation": "true"}),
        (drawn_demo, {"attributable_burden": EVERYTHING, "exposure": "true", "evidence_scores": "true"}),
        (clean_stoves, {"projected_burden": "year = 2031 and cause_level = 0"}),
        (copies, {"attributable_burden": EVERYTHING, "exposure": "true", "scenario_exposure": "true"}),
    ],
)
def test_every_used_row_reaches_an_estimate_and_no_row_that_is_set_aside(
    tmp_path_factory, sources, build, marts
):
    listed = {
        each for mart, where in marts.items() for each in sources(build, mart, where).record_id.dropna()
    }
    records = build(tmp_path_factory).query("from audit.records where is_current")
    astray = records[records.record_id.isin(listed) != (records.fate == "used")]
    assert astray.groupby(["path", "fate"]).row_number.agg(lambda rows: list(rows)[:8]).to_dict() == {}


def test_a_place_without_surveys_borrows_all_its_observations(tmp_path_factory, sources):
    built = drawn_demo(tmp_path_factory)
    places = built.query(
        "select distinct record_id, location from raw.exposure_observations where risk = 'Smoking'"
    )
    for iso3, own in ((UNSURVEYED, set()), ("ITA", {"Italy"})):
        listed = sources(drawn_demo, "exposure_series", f"iso3 = '{iso3}' and risk = 'Smoking'").merge(places)
        assert len(listed) >= len(places) / 2
        assert set(listed.location[~listed.is_borrowed]) == own
        assert not own & set(listed.location[listed.is_borrowed])


def test_a_mechanism_lists_its_own_indicators_and_no_others(tmp_path_factory, sources):
    build, condition, _ = OTHERS["attributable_burden"]
    exposure = build(tmp_path_factory).query("select record_id, risk as indicator from raw.exposure")
    assert set(sources(build, "attributable_burden", condition).merge(exposure).indicator) == {
        *("Living with a daily smoker", "Exposure to tobacco smoke at work", "Daily smoking"),
        *("Smoking", "Cigarettes per smoker per day"),
    }


def test_built_in_rows_are_those_of_their_files_with_their_hashes_and_citations(sources):
    listed = sources(all_risks, "attributable_burden", EVERYTHING).query("is_built_in")
    for path, rows in listed.groupby("path"):
        assert set(rows.sha256) == {hashlib.sha256((ROOT / path).read_bytes()).hexdigest()}
        assert rows.citation.str.len().min() > 20
    named = {"seeds/default_relative_risks.csv": "risk", "seeds/mediation_factors.csv": "mediator"}
    for path, column in named.items():
        with (ROOT / path).open(encoding="utf-8", newline="") as file:
            in_file = dict(enumerate(csv.DictReader(file), start=2))
        rows = listed[listed.path == path]
        assert len(rows) > 20
        assert [in_file[row][column] for row in rows.row_number] == list(rows.subject)
        assert [in_file[row].get("citation", "") for row in rows.row_number] == list(
            rows.row_citation.fillna("")
        )


def test_the_lineage_reads_only_relations_that_the_project_has(tmp_path_factory):
    """A link to a missing one is taken for an idle part's, and left out."""
    built = copies(tmp_path_factory)
    known = {model.name for model in models_of(built) if "partitioned" not in model.tags}
    known |= {
        f"{kind}{path.stem}" for path in ROOT.glob("seeds/**/*.csv") for kind in ("seed_", "reference.")
    }
    known |= set(
        built.query("select 'raw.' || table_name as name from duckdb_tables() where schema_name = 'raw'").name
    )
    text = repr([LINKS, RELATIONS, STEPS, DOMAINS, MARTS])
    assert set(re.findall(r"\b(?:int_|stg_|seed_|raw\.|reference\.)\w+", text)) - known == set()


def test_every_chain_fits_its_number_and_every_link_can_be_followed_back():
    @cache
    def most_labels(step):
        return max(
            (bool(link.label) + most_labels(link.end) for link in LINKS if link.start == step), default=0
        )

    assert max(map(most_labels, STEPS)) <= following.MOST_LABELS
    assert max(endings.LABEL_NUMBERS.values()) < 2**following.LABEL_BITS
    assert all(following.backwards(link, STEPS, DOMAINS) for link in LINKS)
