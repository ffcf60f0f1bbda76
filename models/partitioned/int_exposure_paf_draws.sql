-- PAF = 1 - 1 / mean RR, with mean RR = 1 + the sum of share x (RR - 1) over the groups of people.
-- People in no listed category have RR 1, so they add nothing and shares are never scaled up.
-- Around a mean, the share is 1 and RR is the mean over the spread.
-- On a shared curve, a group is also a share of the excess exposure: for PM2.5 with ambient level A and
-- a share P of people at a household excess H, mean RR = (1 - P) x RR(A) + P x RR(A + H).
with terms as (
    select
        paf_id,
        term_id,
        if(is_mean, null, exposure_id) as share_id,
        excess_id
    from {{ ref('int_risk_terms') }}
)

{{ per_draw(
    rows='terms',
    key='paf_id',
    formula='1 - 1 / (1 + sum(share * excess_share * (relative_risk - 1)))',
    inputs={
        'relative_risk': ['term_id', ['int_relative_risk_draws']],
        'share': ['share_id', ['int_exposure_draws']],
        'excess_share': ['excess_id', ['int_exposure_draws']],
    }
) }}
