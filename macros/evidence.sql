{# A table of published results, each as ln RR with its standard error. Repeated rows are all kept. #}
{% macro published_results(table) -%}
    select
        results.* exclude (risk, cause, ln_rr, ln_rr_se, set_aside),
        risks.risk_id,
        causes.cause_id,
        coalesce(results.ln_rr, if(results.rr > 0, ln(results.rr), null)) as ln_rr,
        coalesce(
            results.ln_rr_se,
            if(results.rr_lower > 0 and results.rr_upper > 0, ln(results.rr_upper / results.rr_lower), null)
            / (2 * {{ z_95() }})
        ) as ln_rr_se
    from {{ source('raw', table) }} as results
    inner join {{ ref('stg_risks') }} as risks on results.risk = risks.risk
    inner join {{ ref('stg_causes') }} as causes on results.cause = causes.cause
{%- endmacro %}

{#
    A fitted point's relative risk at an age: 1 + (RR - 1) x factor, or on the log scale RR ^ factor.
    A PAF takes the excess over the TMREL. A curve is shown with the excess over its lowest point.
#}
{% macro attenuated(ln_rr) -%}
    if(
        attenuation.scale = 'excess',
        greatest(1 + (exp({{ ln_rr }} - lowest_ln_rr) - 1) * attenuation.val, 0.001),
        exp(({{ ln_rr }}) * coalesce(attenuation.val, 1))
    )
{%- endmacro %}
