-- Who can have each cause's burden. A measure that the cause cannot have has no row.
-- Outside these limits, a row that a download leaves out is a zero and no gap.
with limits as (
    select
        causes.cause_id,
        measures.measure,
        causes.sex,
        case measures.measure
            when 'YLDs' then causes.yld_age_start
            when 'DALYs' then least(causes.yll_age_start, causes.yld_age_start)
            else causes.yll_age_start
        end as age_start,
        case measures.measure
            when 'YLDs' then causes.yld_age_end
            when 'DALYs' then greatest(causes.yll_age_end, causes.yld_age_end)
            else causes.yll_age_end
        end as age_end
    from {{ ref('stg_causes') }} as causes
    cross join (values ('Deaths'), ('YLLs'), ('YLDs'), ('DALYs')) as measures (measure)
)

select * from limits
where age_start is not null
