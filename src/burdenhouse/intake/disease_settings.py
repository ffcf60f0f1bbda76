"""The disease settings of study.yml, as raw tables."""

from collections.abc import Mapping

import duckdb

from burdenhouse.intake.names import Hierarchy
from burdenhouse.problems import Problem
from burdenhouse.settings import Settings


def load_disease_settings(
    settings: Settings, hierarchies: Mapping[str, Hierarchy], connection: duckdb.DuckDBPyConnection
) -> list[Problem]:
    connection.execute("create table raw.disease_settings (name varchar)")
    return []
