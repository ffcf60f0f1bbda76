"""From a modelled disease to its observations, its own and others': see models/disease/."""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Shared, Step

_OBSERVED = "select distinct cause_id, location_id from int_disease_observations"
_TREES = """
    select distinct cause_id, ancestry.ancestor_id as location_id
    from int_disease_places inner join int_location_ancestry as ancestry using (location_id)
"""
_PEOPLE: Shared = {"to": "record_id", "label": "population that weights ages and places", "exact": "false"}

LINEAGE = Lineage(
    steps=[
        Step("shown_disease", "cause_id location_id measure"),
        Step("disease_model", "cause_id location_id"),
        Step("shown_disease_fit", "cause_id"),
        Step("shown_disease_observation", "record_id"),
        Step("disease_fit", "cause_id", Among("int_disease_fits", "cause_id")),
        Step("disease_observed", "cause_id location_id", Among(_OBSERVED, "cause_id location_id")),
    ],
    links=[
        # A measure that nobody observed may be fixed in study.yml.
        Link(
            "shown_disease",
            "disease_model",
            """
            select cause_id, unnest(measures) as measure,
                list_transform(noise, lambda each: each.measure) as observed
            from int_disease_fits
            """,
            on="cause_id measure",
            exact="list_contains(link.observed, link.measure)",
        ),
        Link(
            "disease_model",
            "disease_observed",
            f"select * from ({_OBSERVED}) inner join int_location_ancestry using (location_id)",
            on="cause_id location_id=ancestor_id",
            to="location_id",
            subject="-node.cause_id",
        ),
        Link("disease_model", "disease_fit", subject="-node.cause_id"),
        Link("disease_fit", "disease_observed", _OBSERVED, "cause_id", "location_id", borrowed="true"),
        Link("shown_disease_fit", "disease_fit", subject="-node.cause_id"),
        Link(
            "shown_disease_fit",
            "disease_observed",
            _OBSERVED,
            on="cause_id",
            to="location_id",
            subject="-node.cause_id",
        ),
        Link(
            "shown_disease_observation",
            "disease_model",
            "int_disease_observations",
            on="record_id",
            to="cause_id location_id",
        ),
        Link(
            "shown_disease_observation",
            ROW,
            "int_disease_observations",
            on="record_id",
            label="observations",
            subject="-link.cause_id",
        ),
        Link(
            "disease_observed",
            ROW,
            "int_disease_observations",
            on="cause_id location_id",
            to="record_id",
            where="link.left_out is null",
            label="observations",
        ),
        # A model that compares any observation with all-cause mortality reads it in all its cells.
        Link(
            "disease_fit",
            ROW,
            f"""
            select cause_id, mortality.record_id
            from stg_all_cause_mortality as mortality inner join ({_TREES}) using (location_id)
            where cause_id in (select cause_id from int_disease_fits where len(mortality_record_ids) > 0)
            """,
            on="cause_id",
            to="record_id",
            label="all-cause mortality",
            exact="false",
        ),
        Link(
            "disease_fit",
            ROW,
            "int_disease_covariates",
            on="cause_id",
            to="record_id",
            label="covariates",
            exact="false",
            borrowed="true",
        ),
        Link(
            "disease_fit",
            ROW,
            f"""
            select cause_id, unnest(people.record_ids) as record_id
            from int_disease_population as people inner join ({_TREES}) using (location_id)
            """,
            on="cause_id",
            **_PEOPLE,
        ),
        Link(
            "disease_fit",
            ROW,
            f"""
            select trees.cause_id, written.record_id
            from stg_disease_rows as written inner join ({_TREES}) as trees using (location_id)
            where written.metric in ('Number', 'Rate')
                and location_id in (
                    select location_id from int_disease_population_rows where record_id is null
                )
            """,
            on="cause_id",
            **_PEOPLE,
        ),
        Link("disease_fit", ROW, "seed_standard_population", **_PEOPLE),
    ],
)
