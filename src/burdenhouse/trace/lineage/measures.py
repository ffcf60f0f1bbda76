"""Changes, their decomposition, life tables and the SDI."""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Shared, Step, share_a_sex

_BOTH_YEARS: Shared = {"through": "int_year_pairs", "on": "from_id to_id"}
_YEARLY = "place_year_id target_id risk_id cause_id measure"
_DECOMPOSED = Among(
    """
    select place_year_id, target_id, risk_id, cause_id, measure::varchar as measure
    from int_attributable_totals
    where scenario_id = 0 and target_id in (select target_id from int_targets where age = 'All ages')
    union
    select others.place_year_id, target_id, risk_id, cause_id, measure::varchar
    from int_attributable_totals as totals
    inner join int_year_pairs as pairs using (place_year_id)
    inner join int_year_pairs as others using (from_id, to_id)
    where scenario_id = 0 and target_id in (select target_id from int_targets where age = 'All ages')
    """,
    _YEARLY,
)
_DEATHS = "select min(cause_id) as cause_id, 'Deaths' as measure from stg_causes where parent_id is null"
_SDI = "select location_id, coalesce(year, 0) as year, unnest(record_ids) as record_id from int_sdi"
_RULES_UNDER = """
    select distinct ancestry.ancestor_id as cause_id, rules.* exclude (cause_id, group_id, measure)
    from int_decomposition_rules as rules inner join int_cause_ancestry as ancestry using (cause_id)
    where rules.driver is not null
"""

LINEAGE = Lineage(
    steps=[
        Step("change", "from_id to_id target_id risk_id cause_id measure is_rate"),
        Step("sev_change", "from_id to_id target_id risk_id"),
        Step("decomposition", "from_id to_id target_id risk_id cause_id measure"),
        Step("decomposed", _YEARLY, _DECOMPOSED),
        Step("life_gain", "place_year_id variant_id target_id risk_id"),
        Step("life_table", "place_year_id target_id"),
        Step(
            "sdi",
            "location_id year",
            Among(f"select distinct location_id, year from ({_SDI})", "location_id year"),
        ),
    ],
    links=[
        *(
            Link(
                "change",
                end,
                f"select *, 0 as variant_id, {is_rate} as is_rate from int_year_pairs",
                on="from_id to_id is_rate",
                to="place_year_id variant_id",
            )
            for end, is_rate in (("total", "false"), ("rate", "true"))
        ),
        Link("sev_change", "sev", **_BOTH_YEARS, to="place_year_id"),
        Link("decomposition", "decomposed", **_BOTH_YEARS, to="place_year_id"),
        Link("decomposed", "total", "select 0 as variant_id", to="variant_id"),
        # The scaled effect of exposure is a share of that of all risks in the same cells.
        Link(
            "decomposed",
            "total",
            "select 0 as variant_id, min(risk_id) as risk_id from stg_risks where parent_id is null",
            to="variant_id risk_id",
            exact="false",
        ),
        Link(
            "decomposed",
            "reported_people",
            f"""
            select targets.target_id, groups.sex, unnest([groups.age_start, 0]) as age_start,
                unnest([groups.age_end, 125]) as age_end
            from int_groups as groups inner join int_targets as targets on {share_a_sex("groups", "targets")}
            where targets.age = 'All ages'
            """,
            on="target_id",
            to="sex age_start age_end",
            label="population",
            exact="false",
        ),
        Link(
            "decomposed",
            "sev",
            f"""
            select distinct rules.cause_id, targets.target_id, unnest(rules.sev_risk_ids) as sev_risk_id
            from ({_RULES_UNDER}) as rules inner join int_targets as targets on not targets.is_standardised
            """,
            on="cause_id",
            to="target_id risk_id=sev_risk_id",
            label="summary exposure",
            exact="false",
        ),
        Link(
            "decomposed",
            ROW,
            """
            select distinct related.ancestor_id as cause_id, built_in.record_id
            from int_decomposition_rules as rules
            inner join stg_risks as risks using (risk_id)
            inner join int_cause_ancestry as ancestry on rules.cause_id = ancestry.cause_id
            inner join stg_causes as causes on ancestry.ancestor_id = causes.cause_id
            inner join seed_decomposition_rules as built_in
                on risks.risk = built_in.risk and causes.cause = built_in.cause
            inner join int_cause_ancestry as related on rules.cause_id = related.cause_id
            where rules.driver is not null
            """,
            on="cause_id",
            to="record_id",
            label="rules of decomposition",
            exact="false",
        ),
        Link("life_gain", "total", _DEATHS, to="cause_id measure"),
        Link("life_gain", "life_table"),
        Link("life_table", "whole", _DEATHS, to="cause_id measure", label="deaths"),
        Link(
            "life_table",
            "reported_people",
            """
            select targets.target_id, bands.* from int_life_bands as bands
            inner join int_targets as targets
                on targets.sex in (bands.sex, 'Both') and targets.age = 'All ages'
            """,
            on="target_id",
            to="sex age_start age_end",
            label="population",
        ),
        Link("sdi", ROW, _SDI, "location_id year", "record_id", label="covariates"),
        Link("sdi", ROW, "seed_sdi_components", to="record_id", label="constants", exact="false"),
        Link(
            "sdi",
            ROW,
            f"""
            select unnest([countries.record_id, given.record_id]) as record_id
            from int_sdi_countries as countries
            inner join ({_SDI}) as given
                on countries.location_id = given.location_id and given.year in (countries.year, 0)
            """,
            to="record_id",
            label="other countries, which set the quintiles",
            exact="false",
            borrowed="true",
        ),
    ],
)
