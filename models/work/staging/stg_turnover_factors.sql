-- What turns the share exposed in an average past year into the share ever exposed. One row per risk and band.
with needed as (
    select
        factors.record_id,
        risks.risk_id,
        {{ band_or_all('factors') }},
        factors.shortest_latency,
        factors.longest_latency,
        factors.val,
        factors.lower,
        factors.upper
    from {{ source('raw', 'turnover_factors') }} as factors
    inner join {{ ref('stg_risks') }} as risks using (risk)
    where factors.set_aside is null
)

{{ one_row_per(
    'needed',
    ['risk_id', 'sex', 'age_start', 'age_end'],
    ['val', 'lower', 'upper', 'shortest_latency', 'longest_latency']
) }}
