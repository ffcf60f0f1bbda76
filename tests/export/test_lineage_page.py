"""`burdenhouse docs`, on a simulated study, and the descriptions that the warehouse stores."""

import json
import re

import random_study
from burdenhouse.project import ROOT
from replay import through_dbt
from report.reader import altered
from shared_builds import drawn_demo
from support import run_main

NAME = '</script><!-- "CATALOG.JSON INLINE DATA"'
MART = "model.burdenhouse.attributable_burden"


def test_one_page_shows_the_lineage_from_the_studys_files_to_its_marts(tmp_path_factory, tmp_path):
    built = random_study.built_by_dbt(tmp_path_factory)
    study = altered(built, tmp_path, f"update history.runs set study = '{NAME}'")
    with through_dbt():
        ran = run_main("docs", study)
    assert ran.returncode == 0 and "Another version" not in ran.stderr, ran.stderr
    assert {path.name for path in study.iterdir()} == {"warehouse.duckdb", "lineage.html"}
    page, decode = (study / "lineage.html").read_text("utf-8"), json.JSONDecoder().raw_decode
    start = re.search(r'manifest:(?=\{"metadata")', page).end()
    manifest, end = decode(page, start)
    catalog, end = decode(page, end + len(",catalog:"))
    assert "<" not in page[start:end] and str(ROOT) not in page
    assert "default-src 'none'" in page[:1000] and not manifest["metadata"]["send_anonymous_usage_stats"]
    assert "CATALOG.JSON INLINE DATA" in manifest["docs"]["doc.dbt.__overview__"]["block_contents"]

    parents, upstream, waiting = manifest["parent_map"], set(), [MART]
    while waiting:
        new = set(parents[waiting.pop()]) - upstream
        upstream |= new
        waiting += new
    names = {name.split(".")[-1] for name in upstream}
    assert {"burden", "exposure", "relative_risks", "int_exposure_paf_draws", "int_joint_paf_draws"} <= names
    assert "model.burdenhouse.exposure_series" not in parents, "The study has no surveys."
    shown = manifest["nodes"] | manifest["sources"]
    assert all(
        key in shown for node in manifest["nodes"].values() for key in node["depends_on"].get("nodes", ())
    )

    burden = "source.burdenhouse.raw.burden"
    assert "inputs/burden.csv" in manifest["sources"][burden]["description"]
    assert catalog["sources"][burden]["stats"]["row_count"]["value"] == len(random_study.tables()["burden"])
    assert list(catalog["nodes"][MART]["columns"]) == list(built.mart)


def test_the_page_cannot_take_the_place_of_another_kind_of_file(tmp_path_factory):
    study = random_study.built_by_dbt(tmp_path_factory).folder
    ran = run_main("docs", study, "--output", study / "study.yml")
    assert ran.returncode == 2 and "not the name of an HTML file" in ran.stderr


def test_every_relation_and_column_of_the_marts_and_audit_has_a_stored_description(tmp_path_factory):
    described = drawn_demo(tmp_path_factory).query(
        """
        select * from (
            select schema_name, table_name, column_name, comment from duckdb_columns()
            union all select schema_name, table_name, null, comment from duckdb_tables()
            union all select schema_name, view_name, null, comment from duckdb_views()
        ) where schema_name in ('marts', 'audit')
        """
    )
    models = [*ROOT.glob("models/**/marts/*.sql"), *ROOT.glob("models/audit/*.sql")]
    assert set(described.table_name) >= {path.stem for path in models}
    lacking = described[
        ~described.comment.fillna("").str.contains(r"\w") | described.comment.str.contains("{{")
    ]
    assert lacking.values.tolist() == []
