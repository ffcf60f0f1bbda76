"""What a study too large for one file can do without. Each table lists its own, least missed first."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Cut:
    #: SQL that is true of the rows that stay.
    keeps: str
    #: What the report tells its reader.
    says: str
    #: A later cut of the same topic goes further, and speaks for both.
    topic: str
    #: The other rows stay too, and lose only their intervals.
    of_bounds: bool = False

    def sparing(self, rows: str, rest: str) -> "Cut":
        """The same cut, of all but `rows`. `rest` names those that it applies to."""
        return replace(
            self,
            keeps=f"({rows}) or ({self.keeps})",
            says=f"{self.says} {rest}",
            topic=f"{self.topic} {rest}",
        )


# `scope.py` sets the variables, the temporary table and the words in braces.
_IN_KEY_YEAR = "list_contains(getvariable('key_years'), year)"

KEY_YEARS = Cut(f"year is null or {_IN_KEY_YEAR}", "only {key_years}", "years")
LAST_YEAR = Cut("year is null or year = getvariable('last_year')", "only {last_year}", "years")
FIFTH_YEARS = Cut(f"year % 5 = 0 or {_IN_KEY_YEAR}", "only every fifth year, and {key_years}", "years")
MAIN_MEASURES = Cut(
    "list_contains(getvariable('main_measures'), measure)", "only {main_measures}", "measures"
)
ONE_MEASURE = Cut("measure = getvariable('first_measure')", "only {first_measure}", "measures")
BOTH_SEXES = Cut("sex = 'Both'", "only both sexes together", "sexes")
WIDE_PLACES = Cut("location in (from temp.wide_places)", "no results in {smallest_places}", "places")
NO_BOUNDS = Cut("false", "no intervals", "bounds", of_bounds=True)
PLACES_WITH_DATA = Cut("place_has_data", "only the places that have observations", "places")
EVERY_OTHER_AGE = Cut("age_start % 10 = 0", "only the age groups that start at 0, 10, 20 and so on", "ages")


def causes_to(level: int) -> Cut:
    says = f"only causes down to level {level}" if level else "only all causes together"
    return Cut(f"cause_level <= {level}", says, "causes")


def risks_to(level: int) -> Cut:
    says = f"only risks down to level {level}" if level else "only all risks together"
    return Cut(f"risk_level <= {level}", says, "risks")


def of_single_causes(cut: Cut) -> Cut:
    return cut.sparing("cause_level = 0", "for single causes")


def of_smallest(cut: Cut) -> Cut:
    return cut.sparing(WIDE_PLACES.keeps, "in {smallest_places}")


def between_key_years(cut: Cut) -> Cut:
    return cut.sparing(_IN_KEY_YEAR, "in years other than {key_years}")
