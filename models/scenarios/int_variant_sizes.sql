-- About how many cells of draws each place's variants add, which a build divides its work by.
with by_variant as (
    select
        variant_id,
        count(*) as pairs,
        count(distinct [group_id, cause_id, ancestor_id]) as impacts
    from {{ ref('int_variant_pairs') }}
    inner join {{ ref('int_risk_ancestry') }} using (risk_id)
    group by variant_id
)

select
    variants.place_year_id,
    -- A reported impact is applied to each of a cause's three measures.
    cast(sum(if(variants.is_reported, 3 * by_variant.impacts, by_variant.pairs)) as bigint) as cells
from {{ ref('int_variants') }} as variants
inner join by_variant using (variant_id)
group by variants.place_year_id
union all
select * from {{ ref('int_projected_sizes') }}
