"""From a generic PAF to the categories that it averages, and from each exposure to where it came from."""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Step, Values

EXPOSURE = "place_year_id group_id risk_id category_key"
#: `risk_id` is the curve's, and `exposed_id` the exposure's. The reference has function 0.
CATEGORY = "group_id risk_id exposed_id category_key function_id"
_GENERIC = "place_year_id variant_id group_id cause_id paf_measure risk_id"
_SHOWN = "location_id year sex age_start age_end risk_id category_key"

# A study without burden has no groups.
_UNGROUPED = """
    select * replace (coalesce(year, 0) as year) from int_exposure_rows
    where not exists (select 1 from int_groups)
"""
_GROUPED = """
    select * from int_exposure_cells
    inner join (select place_year_id, location_id, year from int_place_years) using (place_year_id)
    inner join int_groups using (group_id)
"""

LINEAGE = Lineage(
    relations={
        "categories": """
            select distinct uses.group_id, uses.curve_risk_id as risk_id, uses.risk_id as exposed_id,
                uses.category_key, coalesce(uses.function_id, 0) as function_id,
                coalesce(functions.form != 'category', false) as is_dose,
                coalesce(functions.form = 'curve' and functions.ln_rrs is null, false) as has_points,
                coalesce(functions.form != 'category' or functions.vals != [1], false) as has_excess
            from int_category_risks as uses
            left join int_risk_functions as functions on uses.function_id = functions.function_id
        """,
    },
    steps=[
        Step("generic", _GENERIC),
        Step("shaped", f"{_GENERIC} shape_id"),
        Step("category", f"place_year_id variant_id {CATEGORY}", Among("categories", CATEGORY)),
        Step("shown_exposure", _SHOWN),
        Step(
            "exposure",
            EXPOSURE,
            values=Values(
                "exposure",
                "int_exposure_cells",
                on=EXPOSURE,
                columns="place_year_id group_id category level sd val lower upper",
            ),
        ),
    ],
    links=[
        Link("paf", "generic", "select true as is_generic, 0 as variant_id", "is_generic", "variant_id"),
        Link(
            "generic",
            "shaped",
            """
            select distinct cells.place_year_id, coalesce(cells.variant_id, 0) as variant_id, cells.group_id,
                curves.risk_id, cells.shape_id
            from int_all_exposure_cells as cells
            inner join curve_exposures as curves on cells.risk_id = curves.exposed_id
            """,
            on="place_year_id variant_id group_id risk_id",
            to="shape_id",
        ),
        Link(
            "shaped",
            "category",
            "select * replace (coalesce(function_id, 0) as function_id) from int_category_risks",
            on="shape_id group_id cause_id paf_measure risk_id=curve_risk_id",
            to="exposed_id=risk_id category_key function_id",
        ),
        # The share of a category with no excess risk only says whether everyone is listed.
        Link(
            "category",
            "exposure",
            "select *, 0 as variant_id from categories",
            on=f"variant_id {CATEGORY}",
            to="risk_id=exposed_id",
            label="exposure",
            exact="link.has_excess",
            subject="link.exposed_id",
        ),
        Link("shown_exposure", "exposure", _GROUPED, _SHOWN, "place_year_id group_id", label="exposure"),
        Link("shown_exposure", ROW, _UNGROUPED, _SHOWN, "record_id", "not link.is_modelled", "exposure"),
        Link(
            "shown_exposure",
            "exposure_model",
            _UNGROUPED,
            on=_SHOWN,
            to="series_key=category_key",
            where="link.is_modelled",
            label="exposure",
        ),
        Link(
            "shown_exposure",
            ROW,
            f"select given.* replace (days.record_id as record_id) from stg_microenvironments as days"
            f" inner join ({_UNGROUPED}) as given on days.day_id = given.day_id",
            on=_SHOWN,
            to="record_id",
            label="microenvironments",
        ),
        Link("exposure", ROW, "int_exposure_cells", EXPOSURE, "record_id", where="not link.is_modelled"),
        Link(
            "exposure",
            "exposure_model",
            _GROUPED,
            on=EXPOSURE,
            to="location_id series_key=category_key sex",
            where="link.is_modelled",
        ),
        Link(
            "exposure",
            ROW,
            "select levels.*, days.record_id from int_timed_levels as levels"
            " inner join stg_microenvironments as days on levels.day_id = days.day_id",
            on=EXPOSURE,
            to="record_id",
            label="microenvironments",
        ),
        Link(
            "category",
            "ensemble",
            """
            select place_year_id, coalesce(variant_id, 0) as variant_id, group_id, risk_id, category_key
            from int_all_exposure_cells where sd > 0
            """,
            on="place_year_id variant_id group_id exposed_id=risk_id category_key",
            to="risk_id",
            label="ensemble weights",
            subject="link.risk_id",
        ),
    ],
)
