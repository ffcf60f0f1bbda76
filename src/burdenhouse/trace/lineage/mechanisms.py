"""From what a mechanism found to the exposures and risks that it read: see steps/mechanisms/.

A mechanism is Python, so this goes by its wiring and by how far it looks. It gives a superset, less the rows
that no mechanism read at all.
"""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Step, Values, overlaps, share_a_sex
from burdenhouse.trace.lineage.exposure import EXPOSURE

RUN = "place_year_id group_id risk_id mechanism"
FOUND = "place_year_id group_id cause_id paf_measure risk_id mechanism"
RESULTS = Among("mechanism_risks", "risk_id mechanism")
#: Group 0 is everyone.
_WANTED = "place_year_id group_id risk_id is_history"
_BAND = "place_year_id risk_id is_history sex age_start age_end"

#: They read the exposure, relative risks, TMREL or shifts of the risk itself, without a slot for them.
_READING_OWN = (
    *("overlap", "secondhand_dose", "household_levels", "grid_cells", "temperature", "drinking"),
    *("mediator_shift", "paf_difference", "fractures", "sub_causes", "victims"),
)
#: They read the exposure of all of a place's groups for each of them.
_WHOLE_PLACE = ("drinking", "birth_grid", "temperature")
#: They pass what was found for one group on to another.
_CROSSING_GROUPS = ("victims", "birth_grid")
#: They read this year alone, though other mechanisms follow their indicators back.
_THIS_YEAR = ("occupations", "injury_ratio")
#: They start from the PAFs that other mechanisms found for the same risk.
_REALLOCATING = ("sub_causes", "victims", "birth_grid")
#: They read a cause's relative risks at other ages too.
_OTHER_AGES = ("victims", "cumulative_incidence")
_SHIFTING = ("mediator_shift", "bone_lead", "iq_shift", "paf_difference", "birth_grid")
#: These slots are only written, or only call for the mechanism.
_UNREAD_SLOTS = ("called_by", "gestation_risk", "weight_risk", "heat", "cold", "shifter", "ever")

_QUANTITIES = """
    select places.place_year_id, coalesce(given.year = places.year, true) as is_this_year,
        given.* exclude (year), given.record_id in (select record_id from read_records) as is_read
    from int_exposure_rows as given
    inner join int_place_years as places on given.location_id = places.location_id and places.is_computed
"""
_IN_TIME = "(node.is_history or link.is_this_year)"
_BAND_KEYS = "place_year_id risk_id sex age_start age_end"

LINEAGE = Lineage(
    relations={
        "mechanism_kinds": """
            select distinct mechanism, risk_id, kind from int_mechanism_results
            where kind in ('exposure', 'paf', 'missing')
        """,
        "mechanism_risks": "select distinct mechanism, risk_id from mechanism_kinds",
        "read_records": (
            "select unnest(record_ids) as record_id from int_mechanism_results where kind = 'used'",
            "select unnest(record_ids) as record_id from int_variant_results where kind = 'used'",
        ),
        "read_functions": """
            select function_id, risk_id, cause_id from int_risk_functions
            where record_ids[1] is null or record_ids[1] in (select record_id from read_records)
        """,
        "groups_or_all": """
            select group_id, sex, age_start, age_end from int_groups union all select 0, 'Both', 0, 125
        """,
        # What is found for an indicator, or for a part of a risk, goes by the wiring of the whole.
        "slots": """
            with wiring as (
                select wiring.*, risks.risk_id as wired_id, sources.risk_id as source_id
                from raw.wiring as wiring
                inner join stg_risks as risks on wiring.risk = risks.risk
                left join stg_risks as sources on wiring.source = sources.risk
            )
            select results.*, wiring.wired_id, wiring.source_id, wiring.slot,
                wiring.is_history = 'true' as is_history,
                max(wiring.slot) filter (where wiring.source_id = results.risk_id) over result as own_slot
            from mechanism_risks as results inner join wiring using (mechanism)
            window result as (partition by mechanism, results.risk_id)
            qualify wiring.wired_id = results.risk_id or mechanism = 'overlap'
                or not bool_or(wiring.wired_id = results.risk_id) over result
        """,
        "sources_read": (
            f"""
            select mechanism, risk_id, source_id, is_history and mechanism not in {_THIS_YEAR} as is_history
            from slots
            where slot not in {_UNREAD_SLOTS} and source_id is not null
                and (mechanism, slot) != ('iq_shift', 'bone')
                and (mechanism != 'smoking_doses' or slot = own_slot or case own_slot
                    when 'years_quit' then slot = 'cessation'
                    when 'pack_years' then slot in ('current', 'amount', 'initiation')
                    else slot in ('current', 'amount')
                end)
            """,
            f"""
            select mechanism, risk_id, risk_id as source_id, false as is_history from mechanism_risks
            where mechanism in {_READING_OWN}
            """,
            """
            select mechanism, risk_id, wired_id as source_id, false as is_history from slots
            where mechanism in ('drinking', 'temperature')
            """,
            """
            select results.*, unnest([sharing.risk_id, sharing.curve_risk_id]) as source_id,
                false as is_history
            from mechanism_risks as results
            inner join stg_shared_curves as own on results.risk_id in (own.risk_id, own.curve_risk_id)
            inner join stg_shared_curves as sharing on own.curve_risk_id = sharing.curve_risk_id
            where results.mechanism in ('grid_cells', 'birth_grid')
            """,
            """
            select distinct mechanism, risk_id, unnest([mediator_id, curves_id]) as source_id,
                false as is_history
            from int_shift_pathways
            """,
        ),
        "mechanism_reads": "select distinct * from sources_read where source_id is not null",
        # Each mechanism with itself, and with those whose results it reads.
        "mechanisms_within": f"""
            select *, mechanism as inner_mechanism, risk_id as inner_id from mechanism_risks
            union
            select reads.mechanism, reads.risk_id, earlier.mechanism, earlier.risk_id
            from mechanism_reads as reads
            inner join mechanism_kinds as earlier
                on reads.source_id = earlier.risk_id and earlier.kind = 'exposure'
            where reads.mechanism != earlier.mechanism
            union
            select results.*, earlier.mechanism, earlier.risk_id
            from mechanism_risks as results inner join mechanism_risks as earlier using (risk_id)
            where results.mechanism in {_REALLOCATING} and earlier.mechanism != 'victims'
        """,
    },
    steps=[
        Step(
            "found",
            FOUND,
            Among("int_derived_pafs", FOUND),
            Values(
                "PAF",
                "int_derived_pafs",
                on=FOUND,
                columns="place_year_id group_id cause_id measure=paf_measure val lower upper",
            ),
        ),
        Step("run", RUN, RESULTS),
        Step("inputs", RUN, RESULTS),
        Step("wanted", _WANTED),
        Step("wanted_band", _BAND),
    ],
    links=[
        Link(
            "paf",
            "found",
            "select *, false as is_generic from int_derived_pafs",
            on="place_year_id group_id cause_id paf_measure risk_id is_generic",
            to="mechanism",
            label="mechanism",
            exact="false",
        ),
        Link(
            "exposure", "run", "int_derived_exposure", EXPOSURE, "mechanism", label="mechanism", exact="false"
        ),
        Link("found", "run", "mechanism_risks", "risk_id mechanism"),
        Link(
            "run",
            "inputs",
            f"""
            select nested.*, groups.group_id, others.group_id as inner_group_id
            from mechanisms_within as nested
            cross join int_groups as groups
            inner join int_groups as others on groups.group_id = others.group_id
                or nested.mechanism = 'victims'
                or (nested.mechanism in {_CROSSING_GROUPS} and nested.mechanism != nested.inner_mechanism)
            """,
            on="group_id risk_id mechanism",
            to="group_id=inner_group_id risk_id=inner_id mechanism=inner_mechanism",
        ),
        Link(
            "inputs",
            "wanted",
            f"""
            select reads.*, groups.group_id, if(
                mechanism in {_WHOLE_PLACE}
                    or (mechanism = 'smoking_doses' and is_history), 0, groups.group_id
            ) as wanted_id
            from mechanism_reads as reads cross join int_groups as groups
            """,
            on="group_id risk_id mechanism",
            to="group_id=wanted_id risk_id=source_id is_history",
            subject="link.source_id",
        ),
        # A cohort has lived through every younger age.
        Link(
            "wanted",
            "wanted_band",
            f"""
            select bands.*, groups.group_id, {overlaps("bands", "groups")} as is_same_age
            from (
                select distinct risk_id, sex, age_start, age_end from int_exposure_rows
                where risk_id in (select source_id from mechanism_reads)
            ) as bands
            inner join groups_or_all as groups on {share_a_sex("bands", "groups")}
            """,
            on="group_id risk_id",
            to="sex age_start age_end",
            where="node.is_history or link.is_same_age",
            label="exposure",
        ),
        Link(
            "wanted_band",
            ROW,
            _QUANTITIES,
            on=_BAND_KEYS,
            to="record_id",
            where=f"link.is_read and not link.is_modelled and {_IN_TIME}",
        ),
        Link(
            "wanted_band",
            "exposure_model",
            _QUANTITIES,
            on=_BAND_KEYS,
            to="location_id series_key=category_key",
            where=f"link.is_modelled and {_IN_TIME}",
        ),
        Link(
            "wanted_band",
            ROW,
            f"select given.* replace (days.record_id as record_id) from stg_microenvironments as days"
            f" inner join ({_QUANTITIES}) as given on days.day_id = given.day_id",
            on=_BAND_KEYS,
            to="record_id",
            where=_IN_TIME,
            label="microenvironments",
        ),
        Link(
            "wanted",
            ROW,
            f"""
            select given.risk_id, groups.group_id, given.record_id
            from tmrel_rows as given inner join groups_or_all as groups on {overlaps("given", "groups")}
            where given.is_built_in or given.record_id in (select record_id from read_records)
            """,
            on="risk_id group_id",
            to="record_id",
            label="TMREL",
        ),
        Link(
            "wanted",
            "minimum",
            "select risk_id, group_id, unnest([group_id, 0]) as wanted_id from int_minimum_tmrels",
            on="risk_id group_id=wanted_id",
            to="group_id",
            label="TMREL",
        ),
        Link(
            "wanted",
            "weights",
            f"""
            select distinct weights.risk_id, weights.sex, groups.group_id
            from int_ensemble_weights as weights
            inner join groups_or_all as groups on {share_a_sex("weights", "groups")}
            where weights.record_id is null or weights.record_id in (select record_id from read_records)
            """,
            on="risk_id group_id",
            to="sex",
            label="ensemble weights",
        ),
        Link(
            "found",
            "function",
            """
            select reads.mechanism, reads.risk_id, reads.source_id,
                matches.group_id, matches.cause_id, matches.paf_measure, matches.function_id
            from mechanism_reads as reads
            inner join int_function_matches as matches on reads.source_id = matches.risk_id and matches.wins
            where matches.function_id in (select function_id from read_functions)
            """,
            on="mechanism risk_id group_id cause_id paf_measure",
            to="function_id",
            label="relative risk",
            subject="link.source_id",
        ),
        Link(
            "found",
            "function",
            f"""
            select reads.mechanism, reads.risk_id, reads.source_id, pairs.cause_id, functions.function_id
            from mechanism_reads as reads
            inner join int_pair_sources as pairs on reads.source_id = pairs.risk_id
            inner join read_functions as functions
                on pairs.risk_id = functions.risk_id and pairs.given_cause_id = functions.cause_id
            where reads.mechanism in {_OTHER_AGES}
            """,
            on="mechanism risk_id cause_id",
            to="function_id",
            label="relative risk",
            subject="link.source_id",
        ),
        # Drinking's TMREL is found from all of a group's curves. Babies survive by the risks of all their
        # causes, from birth on. Fractures have no burden of their own, and so no matches.
        Link(
            "inputs",
            "function",
            """
            select slots.mechanism, slots.risk_id, slots.source_id, matches.group_id, matches.function_id
            from slots inner join int_function_matches as matches on slots.source_id = matches.risk_id
            where slots.mechanism = 'drinking' and matches.wins
            union
            select slots.mechanism, slots.risk_id, slots.source_id, groups.group_id, functions.function_id
            from slots inner join read_functions as functions on slots.source_id = functions.risk_id
            inner join int_groups as groups on slots.mechanism = 'fractures' or groups.age_start < 1
            where (slots.mechanism, slots.slot) = ('birth_grid', 'grid') or (
                (slots.mechanism, slots.slot) = ('fractures', 'exposure')
                and functions.cause_id in (select cause_id
                    from stg_causes semi join reference.outcomes using (cause))
            )
            """,
            on="mechanism risk_id group_id",
            to="function_id",
            label="relative risk",
            subject="link.source_id",
        ),
        Link(
            "inputs",
            ROW,
            f"""
            select reads.mechanism, reads.risk_id, groups.group_id, given.mediator_id,
                coalesce(given.record_id, built_in.record_id) as record_id
            from stg_shifts as given
            inner join mechanism_reads as reads on given.risk_id = reads.source_id
            inner join int_groups as groups on {overlaps("given", "groups")}
            inner join stg_risks as risks on given.risk_id = risks.risk_id
            inner join stg_risks as mediators on given.mediator_id = mediators.risk_id
            left join seed_default_shifts as built_in
                on risks.risk = built_in.risk and mediators.risk = built_in.mediator
                and given.sex = coalesce(built_in.sex, 'Both')
                and given.age_start = coalesce(built_in.age_start, 0)
                and given.level is not distinct from built_in.level
            where reads.mechanism in {_SHIFTING}
                and (given.record_id is null or given.record_id in (select record_id from read_records))
            """,
            on="mechanism risk_id group_id",
            to="record_id",
            label="shifts",
            subject="link.mediator_id",
        ),
    ],
)
