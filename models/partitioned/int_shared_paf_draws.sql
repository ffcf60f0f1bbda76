-- Ambient and household PM2.5 on one curve f. With ambient level A, and a share P of people exposed to
-- a household excess H:  mean RR = (1 - P) f(A) + P f(A + H),  and the joint PAF = 1 - 1 / mean RR.
-- It is divided in proportion to mean exposure: A for ambient, and P x H for household.
with terms as (
    select * from {{ ref('int_risk_terms') }}
    where excess_id is not null
),

exposures as (
    select * from {{ ref('int_exposure_draws') }}
),

-- For a mean, the draw is the level and the share is 1. For a band, the draw is the share.
people as (
    select
        terms.term_id,
        terms.curve_cell_id,
        terms.is_mean,
        terms.level,
        terms.excess_level,
        {{ each_draw('if(terms.is_mean, 1, base.{draw}) * excess.{draw}') }}
    from terms
    inner join exposures as base on terms.exposure_id = base.exposure_id
    inner join exposures as excess on terms.excess_id = excess.exposure_id
),

joint as (
    select
        people.curve_cell_id,
        {{ each_draw('1 - 1 / (1 + sum(people.{draw} * (risks.{draw} - 1)))') }}
    from {{ ref('int_relative_risk_draws') }} as risks
    inner join people on risks.term_id = people.term_id
    group by people.curve_cell_id
),

mean_exposures as (
    select
        cells.paf_id,
        cells.curve_cell_id,
        cells.role,
        {{ each_draw('sum(exposures.{draw} * if(groups.is_mean, 1, coalesce(groups.level, 0)))') }}
    from {{ ref('int_pair_cells') }} as cells
    inner join {{ ref('int_pair_cells') }} as parts
        on cells.curve_cell_id = parts.curve_cell_id and parts.role != 'joint' and cells.role in (parts.role, 'joint')
    inner join {{ ref('int_exposure_groups') }} as groups
        on
            parts.place_year_id = groups.place_year_id
            and parts.group_id = groups.group_id
            and parts.risk_id = groups.risk_id
    inner join exposures on groups.exposure_id = exposures.exposure_id
    where cells.curve_cell_id in (select terms.curve_cell_id from terms)
    group by cells.paf_id, cells.curve_cell_id, cells.role
)

select
    part.paf_id,
    {{ each_draw('joint.{draw} * part.{draw} / greatest(whole.{draw}, 1e-30)') }}
from mean_exposures as part
inner join mean_exposures as whole on part.curve_cell_id = whole.curve_cell_id and whole.role = 'joint'
inner join joint on part.curve_cell_id = joint.curve_cell_id
