"""Reading a warehouse from Python and from the command line."""

import pytest
import sqlalchemy

import burdenhouse
import random_study
from support import run_main


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return random_study.in_partitions(tmp_path_factory).folder


def test_connect_is_read_only_and_can_reflect(folder):
    engine = burdenhouse.connect(folder)
    columns = sqlalchemy.inspect(engine).get_columns("attributable_burden", schema="marts")
    assert {"number", "paf_upper", "is_complete"} <= {column["name"] for column in columns}
    with engine.connect() as connection, pytest.raises(sqlalchemy.exc.DBAPIError, match="read-only"):
        connection.execute(sqlalchemy.text("delete from marts.exposure"))


def test_sql_prints_a_table_or_csv_and_explains_a_bad_query(folder):
    query = "select iso3, 1.0 / 3 as third from marts.exposure where iso3 = 'NPL' limit 1"
    assert run_main("sql", folder, query).stdout.split()[-2:] == ["NPL", "0.333333"]
    assert run_main("sql", folder, query, "--csv").stdout == "iso3,third\nNPL,0.3333333333333333\n"
    wrong = run_main("sql", folder, "select numbr from marts.attributable_burden")
    assert wrong.returncode == 2
    assert '"number"' in wrong.stderr
    assert "Traceback" not in wrong.stderr
