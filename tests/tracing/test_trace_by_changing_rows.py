"""A listed row moves a number and an unlisted one does not, by really changing rows and building."""

import duckdb
import pytest

from burdenhouse.trace.lineage.marts import MARTS
from burdenhouse.warehouse.layout import sql_text
from burdenhouse.warehouse.reading import open_warehouse
from tracing.comparing import CHANGED, listings, moved_columns, name_of
from tracing.copied_studies import TRACED, built_copies

#: Rows that are read, and then cancel: population in a rate that is made of rates, and a TMREL that people
#: are past both with and without the scenario.
CANCELLING = """
    (study in ('rates', 'derived') and input_table = 'population' and contains(label, 'Age-standardized'))
    or (input_table = 'tmrel' and starts_with(label, 'Policy'))
"""


class Comparisons:
    """For each mart, a table of its rows in the changed copies: what has `moved`, and what is `listed`."""

    def __init__(self, connection, copies):
        self._connection = connection
        connection.execute(
            "set threads = 1; create temp table copies"
            " (copy int, study text, original int, input_table text, changed_row text, changed_number int)"
        )
        connection.executemany("insert into copies values (?, ?, ?, ?, ?, ?)", list(copies.values()))

    def changes(self, mart, where):
        """An estimate for each change that has any which meets `where`."""
        query = f"select study, input_table, changed_row, min(label) from {self.table(mart)} where {where}"
        return self.rows(f"{query} group by all order by all")

    def rows(self, query):
        return self._connection.sql(query).fetchall()

    def table(self, mart):
        try:
            self._connection.table(f"compared_{mart}")
        except duckdb.CatalogException:
            self._connection.execute(f"create temp table compared_{mart} as {self._comparison(mart)}")
        return f"compared_{mart}"

    def _comparison(self, mart):
        return f"""
            with labelled as materialized (
                select *, regexp_extract(name, 'no(\\d+)', 1)::int as copy,
                    regexp_replace(name, 'no\\d+', '#', 'g') as label
                from (select *, {name_of(mart)} as name from marts.{mart})
                where regexp_matches(name, 'no\\d') and not contains(name, 'Global')
            ),
            listings as ({listings(mart)})
            select copies.*, own.name, own.label, {moved_columns(self._connection, mart)} as moved,
                coalesce(roles, []) as listed, coalesce(exact_roles, []) as listed_as_exact
            from labelled as own
            inner join copies on own.copy = copies.copy
            inner join labelled as first on copies.original = first.copy and own.label = first.label
            left join listings on own.name = listings.name
        """


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    built, copies = built_copies(tmp_path_factory)
    with open_warehouse(built.folder) as connection:
        yield Comparisons(connection, copies)


@pytest.mark.parametrize("mart", TRACED)
def test_a_row_moves_only_the_numbers_that_list_it(compared, mart):
    assert compared.changes(mart, "moved != []")
    assert compared.changes(mart, "moved != [] and listed = []") == []


@pytest.mark.parametrize("mart", TRACED)
def test_a_row_that_is_listed_as_exact_moves_the_number(compared, mart):
    assert compared.changes(mart, f"listed_as_exact != [] and moved = [] and not ({CANCELLING})") == []


@pytest.mark.parametrize("mart", ["attributable_burden", "avoidable_burden"])
def test_a_role_says_which_columns_move(compared, mart):
    for column, role in {"number": "estimate", "rate_per_100k": "rate", "paf": "denominator"}.items():
        unlisted = f"'{column}' in moved and not list_has_any(listed, ['estimate', '{role}'])"
        assert compared.changes(mart, unlisted) == [], column
    for role, column in {"estimate": "number", "rate": "population", "denominator": "total_burden"}.items():
        listed = f"'{role}' in listed_as_exact and not contains(label, 'Age-standardized')"
        assert compared.changes(mart, listed)
        assert compared.changes(mart, f"{listed} and '{column}' not in moved and not ({CANCELLING})") == [], (
            role
        )


def test_the_generic_path_burden_studies_and_surveys_are_listed_as_exact(compared):
    exact = {table for _, table, *_ in compared.changes("attributable_burden", "listed_as_exact != []")}
    possible = {table for _, table, *_ in compared.changes("attributable_burden", "listed != []")} - exact
    assert possible == {"covariates", "crosswalks", "crosswalk_pairs", "sd_corrections"}
    assert {"burden", "population", "exposure", "relative_risks", "tmrel", "mediation", "pafs"} <= exact
    assert {"relative_risk_studies", "exposure_observations", "survey_microdata"} <= exact
    assert "scenarios" in {
        table for _, table, *_ in compared.changes("avoidable_burden", "listed_as_exact != []")
    }


def test_rows_that_give_way_and_points_that_are_not_read_are_listed_nowhere(compared):
    never = compared.rows(f"""
        select changed_row from {compared.table("attributable_burden")} where input_table is not null
        group by all having max(len(listed)) = 0
    """)
    assert {row for (row,) in never} == {
        *("Town #,2020,Both,60+,Heart #,Deaths,Number,460", "Town #,2020,Both,All ages,218000"),
        *("Weight #,Town #,,,,,,,40", "Weight #,Heart #,,,,15,,1.1", "Weight #,Heart #,,,,50,,3"),
        "Particulate matter pollution,Heart #,,,,100,,1.5",
        "Pressure #,Town #,2019,Male,60+,,true,1,170",
        # No risk has a PAF of these deaths, and scenarios are no part of the attributable burden.
        "Town #,2020,Male,60+,J06.9,30",
        *("Policy,Weight #,Town #,Male,,24", "Policy,Pressure #,Town #,Female,,121"),
    }


# The marts of two years are slow to plan, and add only a first step to the others'.
@pytest.mark.parametrize("mart", [mart for mart in TRACED if "from_year" not in MARTS[mart].keys])
def test_both_ways_agree(compared, mart):
    """An estimate of each copy is traced, and half of them are chosen for using their copy's changed row."""
    chosen = compared.rows(f"""
        select name, 'inputs/' || input_table || '/changed.csv', changed_number, list_distinct(listed)
        from {compared.table(mart)} where input_table is not null
            -- Every place's particulates bear on the highest exposure.
            and not (study = 'particulates' and '{mart}' = 'summary_exposure')
        qualify row_number() over (partition by copy order by (listed = []) != (copy % 2 = 0), md5(name)) = 1
    """)
    condition = sql_text(f"{name_of(mart)} in {[name for name, *_ in chosen]}")
    forwards = compared.rows(
        f"select distinct path, row_number, role from audit.sources_of('{mart}', {condition})"
        f" where path glob '{CHANGED}'"
    )
    assert set(forwards) == {(path, row, role) for _, path, row, roles in chosen for role in roles} != set()
