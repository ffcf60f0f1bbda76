"""From derived burden to coded deaths, prevalence, weights and the life table: see models/derived_burden/."""

from burdenhouse.trace.graph import ROW, Lineage, Link, Step
from burdenhouse.trace.lineage.burden import BURDEN_ROW, CELL, TERMS

_CODED = """
    select derived.* replace (matches.record_id as record_id), matches.cause_id as coded_id
    from derived_records as derived
    inner join stg_coded_deaths as deaths on derived.record_id = deaths.record_id
    inner join stg_code_matches as matches on deaths.code = matches.code
"""
_PREVALENCE = """
    select parts.*, given.measure, given.band_id, places.location_id
    from int_prevalence_ylds as parts
    inner join int_burden_rows as given using (place_year_id, cause_id, sex, age_start, age_end, metric)
    inner join int_place_years as places using (place_year_id)
    where given.measure = 'YLDs'
"""

LINEAGE = Lineage(
    relations={
        "derived_records": """
            select place_year_id, cause_id, measure, given.band_id, unnest(derived.record_ids) as record_id
            from int_derived_burden as derived
            inner join int_burden_rows as given
                using (place_year_id, cause_id, measure, sex, age_start, age_end, metric)
        """,
    },
    steps=[Step("sequelae", "cause_id part")],
    links=[
        Link("burden_row", ROW, "derived_records", BURDEN_ROW, "record_id", label="derived from"),
        Link("burden_row", ROW, _CODED, BURDEN_ROW, "record_id", label="codes of the cause", exact="false"),
        Link(
            "burden_row",
            ROW,
            f"""
            select coded.* replace (built_in.record_id as record_id)
            from ({_CODED}) as coded
            inner join stg_causes as causes on coded.coded_id = causes.cause_id
            inner join seed_default_cause_codes as built_in on causes.cause = built_in.cause
            where coded.record_id is null
            """,
            on=BURDEN_ROW,
            to="record_id",
            label="codes of the cause",
            exact="false",
        ),
        Link(
            "burden_row",
            ROW,
            """
            select derived.* replace (built_in.record_id as record_id)
            from derived_records as derived
            inner join raw.prevalence as given on derived.record_id = given.record_id
            inner join seed_default_durations as built_in on given.cause = built_in.cause
            where given.recall_days is not null and given.duration_days is null
            """,
            on=BURDEN_ROW,
            to="record_id",
            label="duration",
        ),
        Link("burden_row", "sequelae", _PREVALENCE, BURDEN_ROW, "part", subject="-node.cause_id"),
        Link(
            "burden_row",
            "disease_model",
            _PREVALENCE,
            on=BURDEN_ROW,
            to="location_id",
            where="link.derived_from = 'modelled prevalence'",
            label="modelled prevalence",
        ),
        Link(
            "sequelae",
            ROW,
            """
            select sequelae.cause_id, sequelae.part,
                coalesce(splits.record_id, built_in.record_id) as record_id
            from stg_sequelae as sequelae
            inner join stg_severity_splits as splits using (cause, part, sequela)
            left join seed_default_severity_splits as built_in
                on splits.cause = built_in.cause and splits.sequela = built_in.sequela
                and splits.part = coalesce(built_in.part_of, '')
            """,
            on="cause_id part",
            to="record_id",
            label="severity split",
        ),
        Link(
            "sequelae",
            ROW,
            """
            select sequelae.cause_id, sequelae.part,
                coalesce(weights.record_id, built_in.record_id) as record_id
            from stg_sequelae as sequelae
            inner join stg_disability_weights as weights using (cause, sequela)
            left join seed_default_disability_weights as built_in using (cause, sequela)
            """,
            on="cause_id part",
            to="record_id",
            label="disability weights",
        ),
        # Life expectancy is read between the table's ages, and past them follows the trend of the last.
        Link(
            "supplied_cell",
            ROW,
            f"""
            select terms.place_year_id, terms.group_id, terms.cause_id, terms.measure, ages.record_id,
                (lost.age_start + lost.age_end) / 2 > ages.previous_age
                    and (lost.age_start + lost.age_end) / 2 < ages.next_age as holds_middle
            from int_years_lost as lost
            inner join (
                select *, lag(age, 1, -1) over by_age as previous_age,
                    lead(age, 1, 999) over by_age as next_age,
                    max(age) over (partition by sex) as last_age
                from stg_reference_life_table window by_age as (partition by sex order by age)
            ) as ages
                on lost.life_table_sex = ages.sex and (
                    lost.age_end > ages.last_age
                    or (ages.previous_age < lost.age_end and ages.next_age > lost.age_start)
                )
            inner join ({TERMS}) as terms
                on lost.sex = terms.sex and lost.age_start = terms.age_start and lost.age_end = terms.age_end
            where terms.derived_from = 'life table'
            """,
            on=CELL,
            to="record_id",
            label="reference life table",
            exact="link.holds_middle",
        ),
    ],
)
