"""The years and measures that a report cannot do without, and the changes between those years."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from burdenhouse.warehouse.layout import sql_text

_MEASURES = ("Deaths", "DALYs", "YLLs", "YLDs")
_MOST_KEY_YEARS = 4
# Changes are worked out as they are read, at a cost for each place and each two years.
_MOST_PLACES_WITH_EVERY_PAIR = 30
_PLACES_AT_ONCE = 16
_WIDE_PLACES = """
    select distinct wide.location
    from staging.stg_locations as inner_place
    semi join intermediate.int_mart_labels using (location)
    inner join intermediate.int_location_ancestry as ancestry using (location_id)
    inner join staging.stg_locations as wide on ancestry.ancestor_id = wide.location_id
    where ancestry.distance > 0
"""


@dataclass(frozen=True)
class Scope:
    places: list[str]
    key_years: list[int]
    main_measures: list[str]
    #: What to call the places that hold no others.
    smallest_places: str

    def words(self) -> dict[str, str]:
        """For the cuts' sentences."""
        measures = [measure.replace("Deaths", "deaths") for measure in self.main_measures]
        return {
            "key_years": _listed(self.key_years),
            "last_year": _listed(self.key_years[-1:]),
            "main_measures": _listed(measures),
            "first_measure": _listed(measures[:1]),
            "smallest_places": self.smallest_places,
        }


def set_scope(connection: DuckDBPyConnection) -> Scope:
    """Also sets the SQL variables that the cuts read."""

    def distinct(column: str, relation: str) -> list:
        query = f"select distinct {column} from {relation} where ({column}) is not null order by all"
        return [value for (value,) in connection.sql(query).fetchall()]

    years = (
        distinct("year", "intermediate.int_mart_labels")
        or distinct("year", "marts.exposure")
        or distinct("year", "marts.disease_estimates")
    )
    measures = distinct("measure", "intermediate.int_attributable_totals")
    connection.execute(f"create or replace temp table wide_places as {_WIDE_PLACES}")
    are_countries = distinct(
        "iso3 is not null", "intermediate.int_mart_labels anti join temp.wide_places using (location)"
    )
    scope = Scope(
        distinct("location", "intermediate.int_mart_labels"),
        key_years(years),
        [measure for measure in _MEASURES if measure in measures][:2],
        "single countries" if are_countries == [True] else "the smallest places",
    )
    variables = {
        "key_years": (scope.key_years, "integer[]"),
        "last_year": (max(years, default=None), "integer"),
        "main_measures": (scope.main_measures, "varchar[]"),
        "first_measure": (next(iter(scope.main_measures), None), "varchar"),
    }
    for name, (value, kind) in variables.items():
        connection.execute(f"set variable {name} = cast(? as {kind})", [value])
    return scope


def key_years(years: Sequence[int]) -> list[int]:
    """The first, the last, and those nearest to even steps between."""
    if len(years) <= _MOST_KEY_YEARS:
        return list(years)
    step = (years[-1] - years[0]) / (_MOST_KEY_YEARS - 1)
    targets = [years[0] + step * number for number in range(_MOST_KEY_YEARS)]
    return sorted({min((abs(year - target), year) for year in years)[1] for target in targets})


def store_changes(connection: DuckDBPyConnection, scope: Scope, advance: Callable[[int, int], None]) -> None:
    """Make temporary tables of the two marts that are costly to read, a few places at a time."""
    years = scope.key_years
    if len(scope.places) > _MOST_PLACES_WITH_EVERY_PAIR:
        years = years[:1] + years[1:][-1:]
    marts = {"burden_change": "age in ('All ages', 'Age-standardized')", "decomposition": "true"}
    for mart in marts:
        connection.execute(f"create or replace temp table {mart} as from marts.{mart} limit 0")
    if len(years) < 2:
        return
    pairs = (
        f"from_year in ({', '.join(map(str, years[:-1]))}) and to_year in ({', '.join(map(str, years[1:]))})"
    )
    for start in range(0, len(scope.places), _PLACES_AT_ONCE):
        advance(start, len(scope.places))
        places = ", ".join(map(sql_text, scope.places[start : start + _PLACES_AT_ONCE]))
        for mart, ages in marts.items():
            # Threads would add its sums in another order each time, and the file's bytes would differ.
            connection.execute("set threads = 1" if mart == "decomposition" else "reset threads")
            connection.execute(
                f"insert into temp.{mart} from marts.{mart}"
                f" where location in ({places}) and {pairs} and {ages} and cause = 'All causes'"
            )
    connection.execute("reset threads")


def _listed(items: Sequence[object]) -> str:
    return " and ".join(filter(None, [", ".join(map(str, items[:-1])), *map(str, items[-1:])]))
