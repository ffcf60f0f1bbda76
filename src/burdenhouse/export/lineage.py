"""dbt's docs of one study, as a single page: the models that its build ran, and its warehouse's columns.

`dbt docs generate` would need a copy of the warehouse to write in, and shows every part of the project.
So dbt only parses the project here, and its page is given a catalog that is read from the warehouse itself.
"""

import json
from importlib import resources
from typing import Any

from duckdb import DuckDBPyConnection

from burdenhouse.export import markdown
from burdenhouse.export.build import Build
from burdenhouse.project import ROOT
from burdenhouse.warehouse.dbt_runner import detached_dbt
from burdenhouse.warehouse.parts import idle_parts

Json = dict[str, Any]

_RELATIONS = """
    select
        schema_name, table_name, tables.estimated_size,
        list((column_name, data_type, columns.comment) order by column_index)
    from duckdb_columns() as columns left join duckdb_tables() as tables using (table_oid, schema_name,
    table_name)
    where columns.database_name = current_database() group by all
"""
_FILES = "select input_table, path, citation from audit.sources where is_current order by source_id"
_OTHER_VERSION = (
    "Another version of burdenhouse or of its libraries made this build, so its models may have differed from"
    " those shown. Build the study again to be sure."
)
_GUIDE = """\
These are the dbt models that turn the study's files into its results.
To follow one number back to its rows, use `burdenhouse trace`.

- Start at [attributable_burden](#!/model/model.burdenhouse.attributable_burden), or at `marts`.
- The round button at the bottom right draws the lineage. Select `+attributable_burden` for all it rests on.
- The sources under `raw` are the input tables. Each names the study's files that fill it.
- Models tagged `partitioned` run on a few places at a time, and leave no table in the warehouse.
- Parts of the method that the study has no inputs for are left out, and so are its own models."""
# The page needs nothing but itself, and may reach nothing else.
_POLICY = (
    '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; img-src data:; font-src data:;'
    " style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval'\">"
)
_CHANGES = {
    '<meta charset="utf-8">': f'<meta charset="utf-8">{_POLICY}',
    # The browser would ask for these as files, once for each model, before the page has filled them in.
    "${require('./assets/favicons/favicon.ico')}": "data:,",
    'xlink:href="{{ getIcon(': 'xlink:href="" ng-attr-xlink:href="{{ getIcon(',
}


def lineage_page(connection: DuckDBPyConnection) -> tuple[str, list[str]]:
    """The HTML, and what its reader should know."""
    build = Build.held_by(connection)
    with detached_dbt(build.draws) as dbt:
        manifest, idle = dbt.manifest(), idle_parts(connection, dbt.models())
    notes = [] if build.is_by_this_version else [_OTHER_VERSION]
    _leave_out(manifest, set(idle.parts), idle.relations)
    _describe_study(manifest, build, notes)
    page = (resources.files("dbt.task.docs") / "index.html").read_text(encoding="utf-8")
    for old, new in _CHANGES.items():
        page = page.replace(old, new)
    # Split first, since the study's own text may hold either mark.
    before, rest = page.split('"MANIFEST.JSON INLINE DATA"')
    between, after = rest.split('"CATALOG.JSON INLINE DATA"')
    return "".join([before, _script(manifest), between, _script(_catalog(manifest, build)), after]), notes


def _leave_out(manifest: Json, parts: set[str], relations: frozenset[str]) -> None:
    nodes = manifest["nodes"] | manifest["sources"]
    gone = {
        key
        for key, node in nodes.items()
        if parts.intersection(node["tags"]) or f"{node['schema']}.{node['name']}" in relations
    }
    tests = {key: node for key, node in nodes.items() if node["resource_type"] == "test"} | manifest[
        "unit_tests"
    ]
    gone |= {key for key, test in tests.items() if gone.intersection(test["depends_on"]["nodes"])}
    for section in ("nodes", "sources", "unit_tests", "parent_map", "child_map"):
        manifest[section] = {key: each for key, each in manifest[section].items() if key not in gone}
    for links in (
        *manifest["parent_map"].values(),
        *manifest["child_map"].values(),
        *(node["depends_on"].get("nodes", []) for node in manifest["nodes"].values()),
    ):
        links[:] = [key for key in links if key not in gone]


def _describe_study(manifest: Json, build: Build, notes: list[str]) -> None:
    overview = markdown.document(markdown.plain(build.study), [*build.heading, *notes], [_GUIDE])
    manifest["docs"]["doc.dbt.__overview__"]["block_contents"] = overview
    manifest["metadata"] |= {"send_anonymous_usage_stats": False, "user_id": None}
    files = build.rows(_FILES)
    for source in manifest["sources"].values():
        lines = [
            f"- {markdown.plain(path)}: {markdown.sentence(citation or 'no citation is given')}"
            for table, path, citation in files
            if (source["schema"], source["name"]) == ("raw", table)
        ]
        source["description"] += "\n\nIn this study:\n\n" + "\n".join(lines) if lines else ""


def _catalog(manifest: Json, build: Build) -> Json:
    """In the form of dbt's catalog.json."""
    held = {(schema, name): (rows, columns) for schema, name, rows, columns in build.rows(_RELATIONS)}
    catalog: Json = {"metadata": manifest["metadata"], "errors": None}
    for section in ("nodes", "sources"):
        catalog[section] = {
            key: _entry(node, *held[node["schema"], node["name"]])
            for key, node in manifest[section].items()
            if (node["schema"], node["name"]) in held
        }
    return catalog


def _entry(node: Json, rows: int | None, columns: list[tuple[str, str, str | None]]) -> Json:
    size = {"id": "row_count", "label": "Rows", "value": rows, "include": True, "description": ""}
    place = {key: node[key] for key in ("database", "schema", "name")}
    return {
        "unique_id": node["unique_id"],
        "metadata": {
            **place,
            "type": "VIEW" if rows is None else "BASE TABLE",
            "comment": None,
            "owner": None,
        },
        "columns": {
            name: {"name": name, "type": kind, "index": index, "comment": comment}
            for index, (name, kind, comment) in enumerate(columns, start=1)
        },
        "stats": {} if rows is None else {"row_count": size},
    }


def _script(content: Json) -> str:
    """JSON that cannot end its script, and that does not name this machine's folders."""
    text = json.dumps(content, default=str, separators=(",", ":"))
    return text.replace(f'"root_path":{json.dumps(str(ROOT))}', '"root_path":"."').replace("<", "\\u003c")
