"""From an exposure's category to its relative risks, its TMREL and the shape of its spread."""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Step, Values
from burdenhouse.trace.lineage.exposure import CATEGORY

_POINT = "function_id level"

# Where each curve is read. An exposure that is the same for everyone in every draw is read at its own level,
# and the TMREL over its range. Any other can be read anywhere on the harmful side of the TMREL.
_SPANS = """
    with dosed as (
        select doses.*, uses.curve_risk_id, uses.role,
            (settings.draws = 0 or not doses.is_drawn) and coalesce(doses.sd, 0) = 0 as is_fixed
        from central_exposure as doses
        inner join (
            select distinct shape_id, category_key, curve_risk_id, role from int_category_risks
            where function_id = dose_function_id
        ) as uses using (shape_id, category_key)
        cross join stg_draw_settings as settings
    ),
    excesses as (
        select place_year_id, variant_id, group_id, curve_risk_id, list(dose) as doses,
            bool_and(is_fixed) as is_fixed
        from dosed where role = 'excess' group by all
    ),
    summed as (
        select place_year_id, variant_id, group_id, curve_risk_id as risk_id,
            dosed.is_fixed and coalesce(excesses.is_fixed, true) as is_fixed,
            dosed.dose + unnest(list_concat(excesses.doses, [0])) as dose
        from dosed left join excesses using (place_year_id, variant_id, group_id, curve_risk_id)
        where dosed.role != 'excess'
    ),
    measured as (
        select summed.*, tmrels.harmful,
            if(settings.draws = 0, (tmrels.lower + tmrels.upper) / 2, tmrels.lower) as least_tmrel,
            if(settings.draws = 0, (tmrels.lower + tmrels.upper) / 2, tmrels.upper) as most_tmrel
        from summed inner join int_tmrels as tmrels using (risk_id, group_id)
        cross join stg_draw_settings as settings
    )
    select distinct place_year_id, variant_id, group_id, risk_id, ends[1] as low, ends[2] as high,
        ends[1] = ends[2] and dose not between least_tmrel and most_tmrel as is_certain
    from (
        select *, unnest(if(
            is_fixed,
            [[dose, dose], [least_tmrel, most_tmrel]],
            [[if(harmful = 'high', least_tmrel, -1e300), if(harmful = 'low', most_tmrel, 1e300)]]
        )) as ends
        from measured
    )
    where not is_fixed
        or case harmful when 'high' then dose > least_tmrel when 'low' then dose < most_tmrel else true end
"""

LINEAGE = Lineage(
    relations={
        "central_exposure": (
            """
            select place_year_id, 0 as variant_id, group_id, shape_id, category_key, sd,
                if(category_key = '', val, level) as dose,
                (category_key = '' and coalesce(lower, upper) is not null) or given.risk_id is not null
                    as is_drawn
            from int_exposure_cells
            left join (
                select distinct place_year_id, group_id, risk_id, category_key from int_given_exposure_draws
            ) as given using (place_year_id, group_id, risk_id, category_key)
            """,
            """
            select place_year_id, variant_id, group_id, cells.shape_id, category_key, cells.sd,
                if(category_key = '', changed.val, changed.level) as dose, true as is_drawn
            from int_variant_cells as cells
            inner join int_changed_exposure as changed
                using (place_year_id, variant_id, group_id, risk_id, category_key)
            """,
        ),
        "spans": _SPANS,
        "points": """
            select functions.function_id, given.* replace (
                    coalesce(given.level, 0) as level,
                    if(given.is_fitted, null, coalesce(given.record_id, built_in.record_id)) as record_id
                ),
                given.level as given_level,
                lag(given.level, 1, -1e301) over curve as previous_level,
                lead(given.level, 1, 1e301) over curve as next_level
            from int_relative_risks as given
            inner join int_risk_functions as functions
                on given.risk_id = functions.risk_id and given.cause_id = functions.cause_id
                and given.sex = functions.sex and given.age_start = functions.age_start
                and given.age_end = functions.age_end and given.measure = functions.measure
                and given.category_key = functions.category_key
                and given.per is not distinct from functions.per
            left join seed_default_relative_risks as built_in
                on functions.draw_name = concat_ws('|', 'relative risk', built_in.risk, built_in.cause)
                and given.sex = coalesce(built_in.sex, 'Both')
                and given.measure = coalesce(built_in.measure, 'all')
                and given.age_start = coalesce(built_in.age_start, 0)
                and given.age_end = coalesce(built_in.age_end, 125)
                and given.category is not distinct from built_in.category
                and given.level is not distinct from built_in.level
            window curve as (partition by functions.function_id order by given.level)
        """,
        "tmrel_rows": """
            select given.* replace (coalesce(given.record_id, built_in.record_id) as record_id),
                given.record_id is null as is_built_in
            from stg_tmrel as given
            inner join stg_risks as risks on given.risk_id = risks.risk_id
            left join seed_tmrels as built_in
                on risks.risk = built_in.risk
                and given.sex = coalesce(built_in.sex, 'Both')
                and given.age_start = coalesce(built_in.age_start, 0)
                and given.age_end = coalesce(built_in.age_end, 125)
        """,
    },
    steps=[
        Step("reading", "place_year_id variant_id group_id risk_id function_id"),
        Step(
            "span",
            "risk_id function_id low high",
            Among("select distinct risk_id, low, high from spans", "risk_id low high"),
        ),
        Step("function", "function_id"),
        Step(
            "point",
            _POINT,
            values=Values(
                "relative risk",
                "points",
                on=_POINT,
                columns="sex age_start age_end cause_id measure category level=given_level per"
                " val lower upper",
            ),
        ),
        Step("shown_point", _POINT),
        Step(
            "fit",
            "risk_id cause_id",
            values=Values("fitted beta", "int_evidence_fits", "risk_id cause_id", "cause_id val=beta"),
        ),
        Step("shown_tmrel", "risk_id group_id"),
        Step(
            "tmrel",
            "risk_id group_id",
            values=Values(
                "TMREL",
                "select *, coalesce(list_avg(draws), (lower + upper) / 2) as val from int_tmrels",
                on="risk_id group_id",
                columns="group_id val lower upper",
            ),
        ),
        Step("minimum", "risk_id group_id"),
        Step("ensemble", "risk_id group_id"),
        Step("weights", "risk_id sex"),
    ],
    links=[
        Link("category", "reading", "categories", CATEGORY, where="link.has_points", label="relative risk"),
        Link(
            "category",
            "function",
            "categories",
            on=CATEGORY,
            where="link.function_id > 0 and not link.has_points",
            label="relative risk",
        ),
        Link("category", "tmrel", "categories", CATEGORY, where="link.is_dose", label="TMREL"),
        Link(
            "reading",
            "span",
            "spans",
            on="place_year_id variant_id group_id risk_id",
            to="low high",
            exact="link.is_certain",
        ),
        Link(
            "span",
            "point",
            "points",
            on="risk_id function_id",
            to="level",
            where="link.previous_level < node.high and link.next_level > node.low",
        ),
        Link("function", "point", "points", "function_id", "level"),
        Link("shown_point", "point", label="relative risk"),
        Link("point", ROW, "points", _POINT, "record_id"),
        Link(
            "point",
            "fit",
            """
            select points.* from int_evidence_fits inner join points using (risk_id, cause_id) where is_fitted
            """,
            on=_POINT,
            to="risk_id cause_id",
        ),
        Link(
            "point",
            ROW,
            """
            select points.function_id, points.level, factors.record_id
            from int_age_factors as factors
            inner join points using (risk_id, cause_id, age_start, age_end) where points.is_fitted
            """,
            on=_POINT,
            to="record_id",
            label="attenuation with age",
        ),
        Link(
            "point",
            ROW,
            """
            select points.function_id, points.level, by_age.record_id
            from stg_age_pattern_studies as by_age
            inner join int_attenuated_pairs as pairs
                on by_age.risk_id = pairs.risk_id and by_age.cause_id = pairs.given_cause_id
                and pairs.is_fitted
            inner join points on pairs.risk_id = points.risk_id and pairs.cause_id = points.cause_id
            where points.is_fitted
            """,
            on=_POINT,
            to="record_id",
            label="attenuation with age",
            exact="false",
        ),
        # A trimmed row counts again if it comes near the others.
        Link(
            "fit",
            ROW,
            "select risk_id, cause_id, unnest(row_results, recursive := true) from int_evidence_fits",
            on="risk_id cause_id",
            to="record_id",
            label="studies",
            exact="not link.is_trimmed",
            subject="node.risk_id",
        ),
        Link("shown_tmrel", "tmrel", label="TMREL"),
        Link(
            "tmrel",
            ROW,
            """
            select risk_id, matches.group_id, given.record_id
            from int_tmrel_matches as matches
            inner join tmrel_rows as given using (risk_id, sex, age_start, age_end) where matches.wins
            """,
            on="risk_id group_id",
            to="record_id",
        ),
        Link("tmrel", "minimum", "int_minimum_tmrels", "risk_id group_id"),
        Link(
            "minimum",
            "function",
            "select distinct risk_id, function_id from int_tmrel_weights",
            on="risk_id",
            to="function_id",
            label="curves that it is the minimum of",
            exact="false",
            subject="node.risk_id",
        ),
        # A group without burden takes everyone's.
        Link(
            "minimum",
            "burden_cell",
            """
            with weighed as (
                select risk_id, group_id, not bool_or(by_group) or max(burden) = 0 as is_pooled
                from int_tmrel_weights group by all
            )
            select distinct matches.risk_id,
                if(weighed.is_pooled, weighed.group_id, cells.group_id) as minimum_id,
                cells.place_year_id, cells.group_id, cells.cause_id, cells.measure
            from raw.tmrel_rules as rules
            inner join stg_risks as risks on rules.risk = risks.risk
            inner join int_function_matches as matches on risks.risk_id = matches.risk_id and matches.wins
            inner join weighed
                on matches.risk_id = weighed.risk_id
                and (weighed.is_pooled or matches.group_id = weighed.group_id)
            inner join int_burden_cells as cells
                on matches.group_id = cells.group_id and matches.cause_id = cells.cause_id
            where cells.measure = rules.measure or (cells.in_dalys and rules.measure = 'DALYs')
            """,
            on="risk_id group_id=minimum_id",
            to="place_year_id group_id cause_id measure",
            label="all places' burden, which weights them",
            exact="false",
        ),
        Link("ensemble", "weights", "int_ensemble_matches", "risk_id group_id", "sex", where="link.wins"),
        Link("weights", ROW, "stg_ensemble_weights", "risk_id sex", "record_id"),
    ],
)
