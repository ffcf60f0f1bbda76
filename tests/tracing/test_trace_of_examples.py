"""Tracing the examples, which reach the parts, and the lineage as a whole."""

import csv
import hashlib
import re
from functools import cache

import pandas as pd
import pytest

from births.worked_study import build_once as births
from burdenhouse.intake.tables import TABLES
from burdenhouse.project import ROOT
from burdenhouse.trace import endings, following
from burdenhouse.trace.lineage import DOMAINS, LINKS, RELATIONS, STEPS
from burdenhouse.trace.lineage.marts import MARTS
from burdenhouse.trace.relations import with_schemas
from burdenhouse.warehouse.layout import sql_text
from projection.stationary_study import build_once as stationary
from shared_builds import TOTALS, UNSURVEYED, all_risks, clean_stoves, diseased, drawn_demo
from support import models_of
from tracing.copied_studies import TRACED, built_copies


def copies(tmp_path_factory):
    return built_copies(tmp_path_factory)[0]


ROOTS = "sex = 'Both' and risk_level = 0 and cause_level = 0"
LAST_YEAR = "year = 2029 and sex = 'Both' and cause_level = 0"
#: The totals of each build that rest on all of it.
WHOLES = {
    all_risks: ("attributable_burden", f"{ROOTS} and age = 'All ages' and measure in ('Deaths', 'DALYs')"),
    births: ("attributable_burden", f"{ROOTS} and age = 'All ages'"),
    copies: ("attributable_burden", f"{ROOTS} and age in ('All ages', 'Age-standardized')"),
    stationary: ("projected_burden", LAST_YEAR),
    clean_stoves: ("projected_burden", LAST_YEAR),
}
#: The marts that the study of copies lacks: a build, some rows, and a table that they rest on.
OTHERS = {
    "sdi": (all_risks, "true", "covariates"),
    "tobacco_supply": (all_risks, "year = 2019", "tobacco_supply"),
    "tobacco_supply_rows": (all_risks, "row_number = 2", "tobacco_supply"),
    "exposure_draws": (drawn_demo, "location = 'Italy' and risk = 'Smoking' and age = '50-54'", "covariates"),
    "ensemble_weights": (drawn_demo, "sex = 'Both' and family = 'gamma'", "survey_microdata"),
    "crosswalk_pairs": (drawn_demo, "true", "exposure_observations"),
    "life_tables": (stationary, "sex = 'Male' and age = '1-9'", "burden"),
    "life_expectancy_gains": (stationary, "scenario = 'dry' and sex = 'Both'", "relative_risks"),
    "projected_burden": (stationary, LAST_YEAR, "migration"),
}
#: Each starts at the same step as another mart, or at the next, so it is only checked to get there.
SIBLINGS = {
    "attributable_draws": stationary,
    "standardized_draws": stationary,
    "avoidable_draws": stationary,
    "projected_population": stationary,
    "disease_draws": diseased,
}
#: They name things, wire the method, limit its inputs or convert their units. `versions` covers them.
UNTRACED_SEEDS = """
    age_groups causes country_codes ihme_labels indicators locations mediated_pairs name_crosswalks
    other_places outcomes overlapping_groups plausible_ranges risk_methods risk_outcome_pairs risks
    shared_curves shift_curves shift_unit_limits tobacco_limits unit_conversions wiring
"""


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    @cache
    def of(build, mart, condition):
        return build(tmp_path_factory).query(f"from audit.sources_of('{mart}', {sql_text(condition)})")

    return of


def test_every_mart_with_numbers_is_traced_by_some_test(tmp_path_factory):
    marts = {model.name for model in models_of(copies(tmp_path_factory)) if model.schema == "marts"}
    assert set(MARTS) == marts - {"risk_catalogue"} == {*TRACED, *OTHERS, *SIBLINGS}


def test_every_input_table_reaches_a_number(sources):
    wholes = [*WHOLES.items(), (copies, ("risk_curves", "true")), (copies, ("scenario_exposure", "true"))]
    listed = pd.concat(sources(build, *whole) for build, whole in wholes)
    assert set(listed.input_table.dropna()) == set(TABLES)


def test_every_seed_of_values_has_lineage():
    read = set(re.findall(r"\bseed_(\w+)", repr([LINKS, RELATIONS])))
    assert {path.stem for path in ROOT.glob("seeds/**/*.csv")} - read == set(UNTRACED_SEEDS.split())


@pytest.mark.parametrize("build", [copies, all_risks, drawn_demo, stationary, diseased])
def test_every_row_of_a_mart_starts_one_chain(tmp_path_factory, build):
    """A row that its joins lose would seem to rest on nothing."""
    built = build(tmp_path_factory)
    homes = dict.fromkeys(TRACED, copies) | SIBLINGS | {name: each[0] for name, each in OTHERS.items()}
    for name, mart in MARTS.items():
        if homes[name] is build:
            starts = f"select distinct mart.*, {mart.ids} from marts.{name} as mart {mart.joins}"
            counts = f"select (select count(*) from marts.{name}), count(*) from ({with_schemas(starts)})"
            ((held, started),) = built.query(counts).values
            assert held == started > 0, name


@pytest.mark.parametrize("mart", OTHERS)
def test_a_source_of_an_estimate_is_used_by_that_estimate(tmp_path_factory, sources, mart):
    build, condition, table = OTHERS[mart]
    listed = sources(build, mart, condition).query(f"input_table == '{table}'")
    last = listed[listed.record_id == listed.record_id.min()]
    call = f"audit.estimates_using('{mart}', '{last.path.iloc[0]}', {last.row_number.iloc[0]})"
    using = build(tmp_path_factory).query(f"from {call} where {condition}")
    assert set(using.role) == set(last.role) != set()


@pytest.mark.parametrize("build", WHOLES)
def test_a_total_lists_no_row_that_was_set_aside(tmp_path_factory, sources, build):
    records = build(tmp_path_factory).query("from audit.records where is_current and fate != 'used'")
    listed = records[records.record_id.isin(sources(build, *WHOLES[build]).record_id)]
    assert listed[["path", "row_number", "reason"]].values.tolist() == []


def test_the_total_of_every_risk_lists_all_that_it_used(tmp_path_factory, sources):
    """Bar the points of a curve on its safe side, and exposure at ages that have no pair."""
    records = all_risks(tmp_path_factory).query("""
        from audit.records where is_current and fate = 'used' and record_id not in (
            select record_id from raw.relative_risks where level is not null
            union all select record_id from raw.exposure where age_end <= 30
            union all select record_id from raw.covariates where covariate = 'sdi'
        )
    """)
    unlisted = records[~records.record_id.isin(sources(all_risks, *WHOLES[all_risks]).record_id)]
    assert len(records) > 1000
    assert unlisted[["path", "row_number"]].values.tolist() == []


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
    condition = f"{TOTALS} and risk = 'Secondhand smoke' and cause = 'Ischemic stroke' and measure = 'YLDs'"
    exposure = all_risks(tmp_path_factory).query("select record_id, risk as indicator from raw.exposure")
    assert set(sources(all_risks, "attributable_burden", condition).merge(exposure).indicator) == {
        *("Living with a daily smoker", "Exposure to tobacco smoke at work", "Daily smoking"),
        *("Smoking", "Cigarettes per smoker per day"),
    }


def test_built_in_rows_are_those_of_their_files_with_their_hashes_and_citations(sources):
    listed = sources(all_risks, *WHOLES[all_risks]).query("is_built_in")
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
