"""Puts a study's data, our code and the vendored libraries into one page."""

import base64
import hashlib
import html
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import Any

from duckdb import DuckDBPyConnection

from burdenhouse.report.contents import read_contents
from burdenhouse.report.facts import study_facts
from burdenhouse.report.packing import as_text
from burdenhouse.report.scope import set_scope, store_changes

#: Of 25 MB, what is left beside the code, the borders and the study's facts.
ROOM = 23_000_000
_WEB, _VENDOR = (Path(__file__).parent / name for name in ("web", "vendor"))
_LIBRARIES = ("d3-*/*.js", "plot-*/*.js", "topojson-client-*/*.js")
_SHARED = (
    *("data", "names", "format", "dom", "view", "metrics", "saving"),
    *("figure", "charts", "estimates", "stacks", "map"),
)
#: In the order of the report's menu.
_SECTIONS = (
    *("overview", "risks", "trends", "places", "ranks", "ages", "drivers", "life"),
    *("scenarios", "projection", "curves", "evidence", "exposure", "series", "diseases", "sources"),
)


@dataclass(frozen=True)
class Report:
    html: str
    is_simulated: bool
    #: What was left out for want of room, as a sentence for each table.
    limits: list[str]


def make_report(
    connection: DuckDBPyConnection,
    advance: Callable[[int, int], None] = lambda done, total: None,
    room: int = ROOM,
) -> Report:
    scope = set_scope(connection)
    store_changes(connection, scope, advance)
    contents = read_contents(connection, room)
    study = study_facts(connection, contents)
    blocks: list[str] = []

    def block(text: str) -> str:
        """Returns the id of an element that holds it."""
        name = f"packed-{len(blocks)}"
        blocks.append(f'<script type="application/octet-stream" id="{name}">{text}</script>')
        return name

    study["tables"] = {
        content.table.name: {
            "parts": {measure: block(text) for measure, text in content.parts.items()},
            "counts": {name: len(labels) for name, labels in content.labels.items()},
            "risks": content.labels.get("risk", []),
        }
        for content in contents
        if content.parts
    }
    study["limits"] = {
        content.table.name: f"{content.table.title}: {'; '.join(limits)}."
        for content in contents
        if (limits := content.limits(scope.words()))
    }
    if sum(place["iso3"] is not None for place in study["trees"]["location"]) > 1:
        study["borders"] = block(as_text(_vendored("visionscarto-*/*.json").read_bytes()))
    return Report(_page(study, blocks), study["run"]["is_simulated"], list(study["limits"].values()))


def _page(study: dict[str, Any], blocks: list[str]) -> str:
    names = (*_SHARED, *(f"sections/{name}" for name in _SECTIONS), "main")
    ours = "\n".join(['"use strict";', *(_text(_WEB / f"{name}.js") for name in names)])
    scripts = [*(_text(_vendored(pattern)) for pattern in _LIBRARIES), ours]
    hashes = (base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts)
    licences = sorted(path.relative_to(_VENDOR).as_posix() for path in _VENDOR.glob("*/LICENSE*"))
    run = study["run"]
    is_unsaid = run["is_simulated"] and "simulated" not in run["study"].lower()
    return Template(_text(_WEB / "page.html")).substitute(
        title=html.escape(run["study"] + (" (simulated)" if is_unsaid else "")),
        script_hashes=" ".join(f"'sha256-{digest}'" for digest in hashes),
        font=base64.b64encode(_vendored("source-sans-*/*.woff2").read_bytes()).decode(),
        style=_text(_WEB / "style.css"),
        licences=html.escape("\n\n".join(f"{name}\n\n{_text(_VENDOR / name).strip()}" for name in licences)),
        # With no "<" in it, no name can end the element that holds it.
        study=json.dumps(study, separators=(",", ":")).replace("<", "\\u003c"),
        blocks="\n".join(blocks),
        scripts="\n".join(f"<script>{script}</script>" for script in scripts),
    )


def _vendored(pattern: str) -> Path:
    (path,) = _VENDOR.glob(pattern)
    return path


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")
