"""The last part of each query: from the nodes that were reached to the rows that users see."""

from collections.abc import Sequence

from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE
from burdenhouse.trace import following
from burdenhouse.trace.graph import ROW, VALUE_COLUMNS, Mart, Role, Step
from burdenhouse.trace.lineage import LINKS, STEPS
from burdenhouse.trace.relations import as_query
from burdenhouse.trace.seeds import FIRST_SEED_ID, Seed
from burdenhouse.warehouse.layout import sql_text

#: A change to any of these rows can move anything.
NAMING_LABEL = "hierarchies and names"
_NAMING_ROWS = " union all ".join(
    f"select record_id from raw.{table} where set_aside is null"
    for table in ("locations", "causes", "risks", "names")
)
_LABELS = [NAMING_LABEL, *sorted({link.label for link in LINKS} - {""})]
LABEL_NUMBERS = {label: number for number, label in enumerate(_LABELS, start=1)}

_ROLE = f"{[role.name.lower() for role in Role]}[found.role + 1] as role"
# What moves the estimate moves its interval too.
_SAYS_MORE = f"found.role != {Role.INTERVAL:d} or min(found.role) over same != {Role.ESTIMATE:d}"
_DIGIT = f"((chain >> shift) & {2**following.LABEL_BITS - 1})::integer"
_CHAINS = f"""
    chains as (
        select chain, coalesce(list_aggregate(list_transform(
            range({following.LABEL_BITS * (following.MOST_LABELS - 1)}, -1, -{following.LABEL_BITS}),
            lambda shift: [{", ".join(map(sql_text, _LABELS))}][{_DIGIT}]
        ), 'string_agg', ' > '), '') as labels
        from (select distinct chain from found)
    )
"""
_PATH = "branches.risk, chains.labels as chain, coalesce(subjects.risk, diseases.cause) as subject"
_PATH_JOINS = """
    inner join chains on found.chain = chains.chain
    left join stg_risks as branches on found.branch_id = branches.risk_id
    left join stg_risks as subjects on found.subject_id = subjects.risk_id
    left join stg_causes as diseases on -found.subject_id = diseases.cause_id
"""
# No rows would say that it rests on nothing.
_IF_NONE_IS_CHOSEN = """
    union all by name
    select error('No row of the mart meets the condition.') as chain
    from (select count(*) as matched from chosen) where matched = 0
"""


def files(seeds: Sequence[Seed]) -> str:
    columns = "source_id, path, sha256, citation, licence"
    texts = (map(sql_text, (seed.path, seed.sha256, seed.citation, seed.licence)) for seed in seeds)
    rows = ", ".join(f"({seed.source_id}, {', '.join(own)})" for seed, own in zip(seeds, texts, strict=True))
    return f"""
        files as (
            select {columns}, input_table, url, is_simulated from raw.sources
            union all by name from (values {rows}) as seeds ({columns})
        )
    """


def sources(seeds: Sequence[Seed]) -> str:
    chapters = (f"select record_id, citation from ({seed.rows})" for seed in seeds if seed.cites_rows)
    return f"""
        , found as materialized (
            select branch_id, chain, subject_id, role, record_id,
                bool_or(is_exact) as is_exact, bool_and(is_borrowed) as is_borrowed
            from at_{ROW} group by all
            union all
            select null, {LABEL_NUMBERS[NAMING_LABEL]}, null, 0, record_id, false, false
            from ({_NAMING_ROWS})
        ),
        {_CHAINS}, {files(seeds)}
        select {_PATH}, {_ROLE}, found.is_exact, found.is_borrowed, files.input_table, files.path,
            found.record_id % {ROWS_PER_SOURCE} as row_number,
            if(files.source_id < {FIRST_SEED_ID}, found.record_id, null) as record_id,
            files.source_id >= {FIRST_SEED_ID} as is_built_in, files.sha256, files.citation,
            chapters.citation as row_citation, files.url, files.licence,
            coalesce(files.is_simulated, false) as is_simulated
        from found {_PATH_JOINS}
        inner join files on found.record_id // {ROWS_PER_SOURCE} = files.source_id
        left join ({" union all ".join(chapters)}) as chapters on found.record_id = chapters.record_id
        window same as (partition by found.record_id) qualify {_SAYS_MORE}
        {_IF_NONE_IS_CHOSEN}
    """


#: Each step's `values_at` go between these two.
BEFORE_VALUES = f"""
    , found as materialized (
        select 0::hugeint as chain, 0 as branch_id, 0 as subject_id, 0 as role, '' as quantity,
            {", ".join(f"null::{kind} as {name}" for name, kind in VALUE_COLUMNS.items())}
        where false
"""
AFTER_VALUES = f"""
    ), {_CHAINS}
    select {_PATH}, {_ROLE}, found.quantity, places.location,
        coalesce(found.year, places.year) as year,
        coalesce(groups.sex, found.sex) as sex,
        coalesce(groups.age_start, found.age_start) as age_start,
        coalesce(groups.age_end, found.age_end) as age_end,
        causes.cause, nullif(found.measure, 'all') as measure, nullif(found.category, '') as category,
        found.level, found.per, found.sd, found.val, found.lower, found.upper
    from found {_PATH_JOINS}
    left join int_place_years as places on found.place_year_id = places.place_year_id
    left join int_groups as groups on found.group_id = groups.group_id
    left join stg_causes as causes on found.cause_id = causes.cause_id
    {_IF_NONE_IS_CHOSEN}
"""


def values_at(step: Step) -> str:
    assert step.values
    on, columns = map(following.columns_of, (step.values.on, step.values.columns))
    return f"""
        union all by name
        select distinct node.chain, node.branch_id, node.subject_id, node.role,
            {sql_text(step.values.quantity)} as quantity,
            {", ".join(f"held.{column} as {name}" for name, column in columns.items())}
        from at_{step.name} as node
        inner join ({as_query(step.values.relation)}) as held
            on {" and ".join(f"node.{key} = held.{column}" for key, column in on.items())}
        where node.role != {Role.INTERVAL:d}
    """


def estimates(mart: Mart) -> str:
    ids = dict(zip(STEPS[mart.step].keys.split(), mart.ids.split(", "), strict=True))
    keys, own_keys = ", ".join(ids), ", ".join(f"own_{key}" for key in ids)
    # Its own subquery keeps the planner from hashing the mart, which may have millions of rows.
    keyed = ", ".join(f"{value} as own_{key}" for key, value in ids.items())
    return f"""
        , found as materialized ({following.SEEMING_FEW} (
            select {keys}, role, bool_or(is_exact) as is_exact, bool_and(is_borrowed) as is_borrowed
            from at_{mart.step} as found group by {keys}, role
            window same as (partition by {keys}) qualify {_SAYS_MORE}
        ){following.AS_NODES})
        select mart.* exclude ({own_keys}), {_ROLE}, found.is_exact and {mart.exact} as is_exact,
            found.is_borrowed
        from (select mart.*, {keyed} from marts.{mart.name} as mart {mart.joins}) as mart
        inner join found on {" and ".join(f"found.{key} = mart.own_{key}" for key in ids)}
        union all
        select mart.*, 'estimate', false, false from marts.{mart.name} as mart
        cross join (
            select count(*) as named from chosen semi join ({_NAMING_ROWS}) using (record_id) having named > 0
        )
    """


def no_estimates(mart: Mart) -> str:
    return f"select *, '' as role, false as is_exact, false as is_borrowed from marts.{mart.name}"
