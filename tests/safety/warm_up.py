"""What the server in processes.py loads before it forks. It must leave none of DuckDB's threads."""

import gc
from pathlib import Path

import duckdb
import pyarrow.dataset  # noqa: F401
import rapidfuzz  # noqa: F401

import safety.processes  # noqa: F401
from burdenhouse.intake.names import Hierarchy
from burdenhouse.project import ROOT, code_digest
from burdenhouse.warehouse import draft
from burdenhouse.warehouse.expectations import load_suite
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.parts import _variables
from replay import Replay
from safety.shortcuts import slim_builds

Replay(Layout(Path()), Path(), 0).models()
for layer in (ROOT / "expectations").iterdir():
    load_suite(layer.name)
code_digest()
_variables()
with slim_builds():
    draft.library_versions()
    for kind in ("location", "cause", "risk"):
        Hierarchy(kind)
# Importing DuckDB opens this, with its threads.
duckdb.default_connection().close()
gc.freeze()
