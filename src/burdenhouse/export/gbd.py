"""Results in the layout of the GBD Results Tool's downloads, with ids and names."""

import pyarrow as pa

from burdenhouse.export.build import Build
from burdenhouse.export.tables import SIMULATED_COLUMN, Table
from burdenhouse.intake.age_names import age_name

_MEASURES = """
    (values
        ('Deaths', 1, 'Deaths'), ('DALYs', 2, 'DALYs (Disability-Adjusted Life Years)'),
        ('YLDs', 3, 'YLDs (Years Lived with Disability)'), ('YLLs', 4, 'YLLs (Years of Life Lost)')
    ) as measures (measure, measure_id, measure_name)
"""
_STANDARDIZED = "Age-standardized"
_AGE_NAMES = {
    "All ages": "All ages",
    "<1": "<1 year",
    "0-4": "<5 years",
    "0-19": "<20 years",
    "0-69": "<70 years",
}
# A total whose parts are all missing keeps one row, with no value, so that it is not taken for zero.
_ATTRIBUTABLE = """
    select *, unnest([
        {metric_id: 1, metric: 'Number', val: number, upper: number_upper, lower: number_lower},
        {metric_id: 2, metric: 'Percent', val: paf, upper: paf_upper, lower: paf_lower},
        {metric_id: 3, metric: 'Rate', val: rate_per_100k, upper: rate_per_100k_upper,
        lower: rate_per_100k_lower}
    ], recursive := true),
    number is null and rate_per_100k is null as is_missing
    from marts.attributable_burden
"""
# marts.burden has only the rest of a parent cause. In a download, a cause holds those under it.
_BURDEN = """
    select * exclude (number, number_lower, number_upper, to_rate), false as is_missing, unnest([
        {metric_id: 1, metric: 'Number', val: number, upper: number_upper, lower: number_lower},
        {
            metric_id: 3, metric: 'Rate', val: to_rate * number,
            upper: to_rate * number_upper, lower: to_rate * number_lower
        }
    ], recursive := true)
    from (
        select
            places.location, places.iso3, places.location_level, places.year, cells.sex, ages.age,
            cells.age_start, cells.age_end, causes.cause, causes.cause_level, cells.measure,
            cells.val as number,
            coalesce(ylds.lower, cells.lower) as number_lower,
            coalesce(ylds.upper, cells.upper) as number_upper,
            1e5 / nullif(people.population, 0) as to_rate
        from intermediate.int_supplied_cells as cells
        inner join intermediate.int_place_years as places on cells.place_year_id = places.place_year_id
        inner join intermediate.int_cause_levels as causes on cells.cause_id = causes.cause_id
        inner join gbd_ages as ages on cells.age_start = ages.age_start and cells.age_end = ages.age_end
        left join intermediate.int_groups as groups
            on cells.sex = groups.sex and cells.age_start = groups.age_start
            and cells.age_end = groups.age_end
        left join intermediate.int_group_population as people
            on cells.place_year_id = people.place_year_id and groups.group_id = people.group_id
        left join intermediate.int_disjoint_cells as whole
            on cells.cell_id = whole.cell_id and not whole.is_rest_of_cause
        left join intermediate.int_yld_intervals as ylds
            on whole.place_year_id = ylds.place_year_id and groups.group_id = ylds.group_id
            and whole.cause_id = ylds.cause_id and whole.measure = 'YLDs'
    )
"""
_BANDS = """
    select age_start, age_end, any_value(gbd_id), any_value(targets.age)
    from (
        select age_start, age_end from intermediate.int_targets
        union select age_start, age_end from intermediate.int_supplied_cells
    )
    left join reference.age_groups using (age_start, age_end)
    left join (from intermediate.int_targets where not is_standardised) as targets using (age_start, age_end)
    group by all
"""
_NO_ID = "Blank where GBD has none, or where it is not built in."
_ORDER = "measure_id, location, year, sex_id, age_start, age_end, cause, {}metric_id"


def gbd_tables(build: Build) -> list[Table]:
    build.connection.register("gbd_ages", _ages(build))
    attributable, burden = _labelled(_ATTRIBUTABLE, has_risks=True), _labelled(_BURDEN, has_risks=False)
    marks = {"is_simulated": SIMULATED_COLUMN} if build.is_simulated else {}
    lacks = {"lacks": ("lacks", "What the total lacks: exposure, ages (or sexes), causes or places.")}
    by_risk = _columns(has_risks=True)
    return [
        Table(
            "gbd_attributable",
            "Attributable burden in the GBD Results Tool's layout: the totals that have all their parts."
            " These are the study's own estimates, and not IHME's. Percent is a fraction: 0.25 is 25%.",
            *(attributable, by_risk | marks, _ORDER.format("risk, ")),
            condition="is_complete",
        ),
        Table(
            "gbd_attributable_incomplete",
            "The totals that lack some of their parts, and so cover only what is known. The layout has no"
            " mark for that, so they are kept apart. Do not compare them with GBD's totals of the same name.",
            *(attributable, by_risk | lacks | marks, _ORDER.format("risk, ")),
            condition="not is_complete",
        ),
        Table(
            "gbd_burden",
            "The burden that the risks were applied to, supplied or derived, in the finest ages that it has."
            " A cause holds the causes under it. It can be read again as a study's `burden`.",
            *(burden, _columns(has_risks=False) | marks, _ORDER.format("")),
        ),
    ]


def _ages(build: Build) -> pa.Table:
    rows = [
        {"age": _STANDARDIZED, "age_start": None, "age_end": None, "age_id": 27, "age_name": _STANDARDIZED}
    ]
    for start, end, gbd_id, reported in build.rows(_BANDS):
        age = reported or age_name(start, end)
        name = _AGE_NAMES.get(age, age if age.endswith(("days", "months")) else f"{age} years")
        rows.append({"age": age, "age_start": start, "age_end": end, "age_id": gbd_id, "age_name": name})
    types = (pa.string(), pa.float64(), pa.float64(), pa.int32(), pa.string())
    return pa.Table.from_pylist(rows, pa.schema(zip(rows[0], types, strict=True)))


def _labelled(rows: str, has_risks: bool) -> str:
    """Without an id, a place keeps our name for it, which tells it from its namesakes."""
    risks = "left join reference.risks on rows.risk = risks.risk" if has_risks else ""
    return f"""(
        select
            rows.*, measures.measure_id, measures.measure_name, places.gbd_id as location_id,
            if(places.gbd_id is null, rows.location, places.name) as location_name,
            list_position(['Male', 'Female', 'Both'], rows.sex) as sex_id, ages.age_id, ages.age_name,
            causes.gbd_id as cause_id{", risks.gbd_id as rei_id" if has_risks else ""}
        from ({rows}) as rows
        inner join {_MEASURES} on rows.measure = measures.measure
        inner join gbd_ages as ages on rows.age = ages.age
        left join reference.locations as places on rows.location = places.location
        left join reference.causes on rows.cause = causes.cause
        {risks}
        where rows.val is not null
            or (rows.is_missing and rows.metric = if(rows.age = '{_STANDARDIZED}', 'Rate', 'Number'))
    )"""


def _columns(has_risks: bool) -> dict[str, tuple[str, str]]:
    risks = {"rei_id": ("rei_id", f"GBD's id of the risk. {_NO_ID}"), "rei_name": ("risk", "The risk.")}
    percent = " Percent is the PAF as a fraction, as in GBD's downloads: 0.25 is 25%." if has_risks else ""
    return {
        "measure_id": ("measure_id", "GBD's id of the measure."),
        "measure_name": ("measure_name", "Deaths, DALYs, YLDs or YLLs."),
        "location_id": ("location_id", f"GBD's id of the place. {_NO_ID}"),
        "location_name": ("location_name", "The place."),
        "sex_id": ("sex_id", "1 Male, 2 Female, 3 Both."),
        "sex_name": ("sex", "Male, Female or Both."),
        "age_id": ("age_id", f"GBD's id of the age group. {_NO_ID}"),
        "age_name": ("age_name", "The age group. Age-standardized is to the WHO's standard or the study's."),
        "cause_id": ("cause_id", f"GBD's id of the cause. {_NO_ID}"),
        "cause_name": ("cause", "The cause."),
        **(risks if has_risks else {}),
        "metric_id": ("metric_id", "1 Number, 2 Percent, 3 Rate."),
        "metric_name": ("metric", f"Number, or Rate per 100,000.{percent}"),
        "year": ("year", "The calendar year."),
        "val": ("val", "The estimate." + " Blank where all its exposure is missing." * has_risks),
        "upper": ("upper", "The upper end of its 95% interval."),
        "lower": ("lower", "The lower end of its 95% interval."),
    }
