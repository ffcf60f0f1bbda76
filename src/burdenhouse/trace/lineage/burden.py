"""From a cell of burden to the rows that it is made of."""

from burdenhouse.trace.graph import ROW, Lineage, Link, Role, Shared, Step, Values

HAS_DRAWS = "select draws from stg_draw_settings where draws > 0"
CELL = "place_year_id group_id cause_id measure"
BURDEN_ROW = "place_year_id cause_id measure band_id"

TERMS = """
    select terms.*, bands.group_id
    from int_burden_terms as terms inner join cell_bands as bands using (sex, age_start, age_end)
"""
#: Every supplied cell, with those that their parts leave nothing of.
CELLS = """
    select terms.place_year_id, bands.group_id, terms.cause_id, terms.measure, terms.in_dalys, terms.cell_id,
        kept.cell_id is not null as is_kept,
        coalesce(kept.val, 0) < 0.02 * terms.val as is_spent
    from int_burden_terms as terms
    inner join cell_bands as bands using (sex, age_start, age_end)
    left join int_disjoint_cells as kept on terms.cell_id = kept.cell_id
    where terms.sign = 1
"""
_CHILDREN: Shared = {
    "through": f"""
        select wholes.*, parts.group_id as part_group_id, parts.cause_id as part_id,
            parts.measure as part_measure
        from int_cause_overlaps as nested
        inner join ({TERMS}) as wholes on nested.whole_cell_id = wholes.cell_id
        inner join ({TERMS}) as parts on nested.part_cell_id = parts.cell_id
    """,
    "on": CELL,
    "to": "group_id=part_group_id cause_id=part_id measure=part_measure",
    "label": "causes taken out of it",
}

LINEAGE = Lineage(
    relations={
        # A band that no cell is left in has no group, and takes a negative id.
        "cell_bands": """
            select bands.*,
                coalesce(groups.group_id, -row_number() over (order by sex, age_start, age_end))::integer
                as group_id
            from (select distinct sex, age_start, age_end from int_tilings where role = 'cell') as bands
            left join int_groups as groups using (sex, age_start, age_end)
        """,
    },
    steps=[
        Step("shown_burden", CELL),
        Step("drawn_cell", CELL),
        Step("drawn_series", "place_year_id cause_id measure"),
        Step(
            "burden_cell", CELL, values=Values("burden", "int_burden_cells", CELL, f"{CELL} val lower upper")
        ),
        Step("supplied_cell", CELL),
        Step("burden_row", BURDEN_ROW),
    ],
    links=[
        Link("shown_burden", "supplied_cell", label="burden"),
        Link("shown_burden", "supplied_cell", **_CHILDREN),
        Link(
            "shown_burden",
            "drawn_cell",
            f"select *, 'YLDs' as measure from int_yld_intervals where exists ({HAS_DRAWS})",
            on=CELL,
            label="burden",
            role=Role.INTERVAL,
        ),
        Link("drawn_cell", "burden_cell"),
        # An all-age interval reorders the draws of its series' cells, by the widths of them all.
        Link(
            "drawn_cell",
            "drawn_series",
            """
            select place_year_id, cause_id, intervals.measure, series.measure as drawn_measure
            from int_all_age_intervals as intervals
            inner join int_burden_series as series using (place_year_id, cause_id)
            where series.measure = intervals.measure
                or (series.derived_from = 'life table' and intervals.measure = 'Deaths')
            """,
            on="place_year_id cause_id measure=drawn_measure",
            to="measure",
            label="correlation between ages",
            role=Role.INTERVAL,
            exact="false",
        ),
        Link("drawn_series", ROW, "int_all_age_intervals", "place_year_id cause_id measure", "record_id"),
        Link("drawn_series", "burden_cell", "int_burden_cells", "place_year_id cause_id measure", "group_id"),
        Link("burden_cell", "supplied_cell"),
        # Where the children have the parent's PAF, they cancel.
        Link("burden_cell", "supplied_cell", **_CHILDREN, exact="false"),
        # So may a row that is taken out of a wider one, beside its own cell.
        Link(
            "supplied_cell",
            "burden_row",
            f"""
            select terms.*, subtracted.band_id is not null as is_subtracted,
                if(terms.derived_from = 'life table', 'Deaths', terms.measure) as row_measure
            from ({TERMS}) as terms
            left join (select distinct {BURDEN_ROW.replace(" ", ", ")} from int_burden_terms where sign = -1)
                as subtracted using ({BURDEN_ROW.replace(" ", ", ")})
            """,
            on=CELL,
            to="measure=row_measure band_id",
            exact="not link.is_subtracted",
        ),
        Link(
            "burden_row", ROW, "int_burden_rows", BURDEN_ROW, "record_id", where="link.derived_from is null"
        ),
        Link(
            "burden_row",
            "people",
            """
            select given.* from int_rate_population
            inner join int_burden_rows as given using (place_year_id, sex, age_start, age_end)
            where given.metric = 'Rate'
            """,
            on=BURDEN_ROW,
            to="sex age_start age_end",
            label="population",
        ),
    ],
)
