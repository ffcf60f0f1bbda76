"""The simulated study of every risk, built by dbt itself."""

import re

import pytest

import risk_page
from burdenhouse.intake.tables import TABLES
from burdenhouse.project import read_seed
from shared_builds import all_risks

PARENTS = {row["parent"] for row in read_seed("risks")}
MOST_DETAILED = [row["risk"] for row in read_seed("risks") if row["risk"] not in PARENTS]
# The risks whose chapters need no more than their own exposure and relative risks.
GENERIC = re.compile(
    "No access|Residential radon|Vitamin A|Childhood sexual|Low physical|Kidney"
    "|High (fasting|LDL|systolic|body)|Diet (?!high in sodium)"
)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return all_risks(tmp_path_factory)


def test_every_pair_of_every_risk_has_a_paf_and_nothing_is_lacking(built):
    rows = built.rows(location="India", measure="DALYs")
    found = set(rows.dropna(subset="paf")[["risk", "cause"]].itertuples(index=False, name=None))
    assert {(row["risk"], row["cause"]) for row in read_seed("risk_outcome_pairs")} <= found
    totals = rows[rows.cause == "All causes"].set_index("risk").loc[MOST_DETAILED]
    assert len(totals) == 70
    assert (totals.paf.between(0, 0.5, inclusive="neither") & totals.is_complete).all()
    assert built.warned() == {}


def test_each_risk_with_a_method_of_its_own_is_computed_by_it(built):
    by_mechanism = built.query(
        "select risk from marts.exposure where mechanism is not null"
        " union select risk from intermediate.int_derived_pafs inner join staging.stg_risks using (risk_id)"
    )
    assert {risk for risk in MOST_DETAILED if not GENERIC.match(risk)} <= set(by_mechanism.risk)
    ran = set(built.query("select distinct mechanism from intermediate.int_mechanism_results").mechanism)
    # These two are alternatives: for crude growth risks, and for secondhand smoke that is supplied whole.
    assert {row["mechanism"] for row in read_seed("wiring")} - ran <= {"overlap", "secondhand_dose"}


def test_what_acts_through_a_shift_is_counted_once_in_joint_pafs(built):
    newborns = (
        built.rows(location="India", sex="Male", age="0-6 days", cause="Meningitis").set_index("risk").paf
    )
    assert newborns["Particulate matter pollution"] > 0.01
    assert newborns["All risk factors"] == pytest.approx(
        newborns["Low birth weight and short gestation"], rel=1e-5
    )


def test_the_manuals_page_of_risks_is_the_catalogue(built):
    assert built.query("select risk from marts.risk_catalogue").risk.tolist() == MOST_DETAILED
    assert risk_page.PAGE.read_text(encoding="utf-8") == risk_page.page_from(built.folder)


def test_the_catalogue_names_only_inputs_and_pages_that_exist():
    known = {*TABLES, *(column.name for columns in TABLES.values() for column in columns), *PARENTS, "LDI_pc"}
    known |= {row["indicator"] for row in read_seed("indicators")}
    known |= {row["category"] for seed in ("wiring", "default_relative_risks") for row in read_seed(seed)}
    for row in read_seed("risk_methods"):
        assert set(re.findall("`(.*?)`", row["inputs"])) <= known, row["risk"]
        assert (risk_page.PAGE.parent / row["page"]).is_file()
