"""The layouts of the field's downloads, each known by its headers.

Headers here are in lower case, with `_` for every run of spaces and punctuation.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Publisher:
    #: A file is theirs if it has all the headers of one of these.
    signs: tuple[str, ...]
    #: For each of our columns, their headers in order of preference.
    headers: Mapping[str, str] = field(default_factory=dict)
    #: Headers that say what is measured. A file that has several things under one must say how they differ.
    series: str = ""
    #: Headers that are rightly left unread.
    extras: str = ""
    #: Their regions are not GBD's, even where the names agree, and they list rows that have no value.
    is_foreign: bool = True

    @property
    def all_headers(self) -> set[str]:
        return set(" ".join([*self.signs, *self.headers.values(), self.series, self.extras]).split())


def _each_dimension(pattern: str) -> str:
    return " ".join(pattern.format(number) for number in (1, 2, 3))


GBD_COMPARE = Publisher(
    ("cause_of_death_or_injury",), {"cause": "cause_of_death_or_injury"}, is_foreign=False
)
_WHO_CODES = Publisher(
    ("gho numeric", "gho_code numeric"),
    {
        "location": "country country_display country_code",
        "location_code": "country_code",
        "year": "year_display year_code",
        "sex": "sex_code sex_display",
        "age": "agegroup agegroup_code agegroup_display",
        "val": "numeric",
        "lower": "low",
        "upper": "high",
    },
    series="gho gho_code",
    extras="gho_display gho_url publishstate region worldbankincomegroup display_value comments",
)
_WHO_PORTAL = Publisher(
    ("spatialdimvaluecode factvaluenumeric", "spatialdim numericvalue"),
    {
        "location": "location spatialdim",
        "location_code": "spatialdimvaluecode",
        "year": "period timedim",
        "val": "factvaluenumeric numericvalue",
        "lower": "factvaluenumericlow low",
        "upper": "factvaluenumerichigh high",
    },
    series="indicatorcode " + _each_dimension("dim{}"),
    extras="indicator valuetype parentlocationcode parentlocation location_type period_type islatestyear"
    " value datasourcedimvaluecode datasource factvaluenumericprefix factvalueuom factvaluenumericlowprefix"
    " factvaluenumerichighprefix factvaluetranslationid factcomments language datemodified id comments date"
    " spatialdimtype timedimtype " + _each_dimension("dim{0}_type dim{0}type dim{0}valuecode"),
)
_OUR_WORLD_IN_DATA = Publisher(("entity year",), {"location": "entity", "location_code": "code"})
_WORLD_BANK = Publisher(
    ("country_name country_code",),
    {"location": "country_name", "location_code": "country_code", "year": "time"},
    series="indicator_code series_code",
    extras="indicator_name series_name time_code",
)
_OECD = Publisher(
    ("location indicator subject time",),
    {"location": "location", "year": "time", "sex": "subject"},
    series="indicator subject measure",
    extras="frequency flag_codes",
)
_NCD_RISC = Publisher((), {"location": "country_region_world country region", "location_code": "iso"})
_NCD_RISC_BOUND = "lower_95_uncertainty_interval"
_WHO_DIMENSIONS = {"sex": "sex", "agegroup": "age"}

PUBLISHERS = (GBD_COMPARE, _WHO_CODES, _WHO_PORTAL, _OUR_WORLD_IN_DATA, _WORLD_BANK, _OECD, _NCD_RISC)


def recognise(headers: Sequence[str], first_row: Sequence[str]) -> Publisher | None:
    present = set(headers)
    for publisher in PUBLISHERS:
        if any(present.issuperset(sign.split()) for sign in publisher.signs):
            return _with_dimensions(headers, first_row) if publisher is _WHO_PORTAL else publisher
    return _NCD_RISC if any(_NCD_RISC_BOUND in header for header in headers) else None


def _with_dimensions(headers: Sequence[str], first_row: Sequence[str]) -> Publisher:
    """The WHO numbers its dimensions, and says in each row what they are."""
    found = {
        _WHO_DIMENSIONS[kind]: header.removesuffix("type").rstrip("_")
        for header, cell in zip(headers, first_row, strict=False)
        if header.startswith("dim") and header.endswith("type")
        if (kind := cell.lower().replace(" ", "")) in _WHO_DIMENSIONS
    }
    return replace(_WHO_PORTAL, headers={**_WHO_PORTAL.headers, **found})
