- name: microenvironments_make_a_day
  relation: staging.stg_microenvironments
  rule: these rows cannot give a level of exposure.
  mend: >-
    Give each sex and age a whole day. For household PM2.5 write `excess`, which is what was measured less the ambient
    level at that site: ambient exposure is added to it later. For any other risk write `concentration`.
  query: >
    select * from (
      select record_id, rival_record_id, case
        when rival_record_id is not null then 'two rows for the same people and microenvironment disagree'
        when role = 'excess' and (excess is null or concentration is not null)
          then 'this risk takes `excess`, and no `concentration`'
        when role is distinct from 'excess' and (concentration is null or excess is not null)
          then 'this risk takes `concentration`, and no `excess`'
        when (lower is null) != (upper is null) then 'only one of `lower` and `upper` is given'
        when least(val, lower, share_of_day) < 0 then 'a value is below 0'
        when val not between lower and upper then 'the value is not between `lower` and `upper`'
        when abs(sum(share_of_day) over (partition by day_id) - 1) > 0.005
          then concat('`share_of_day` sums to ', round(sum(share_of_day) over (partition by day_id), 3), ', not 1')
        when exists (
          select 1 from batch as other
          where other.risk_id = batch.risk_id and other.category_key = batch.category_key
            and other.location_id is not distinct from batch.location_id and other.day_id != batch.day_id
            and (other.sex = batch.sex or 'Both' in (other.sex, batch.sex))
            and other.age_start < batch.age_end and batch.age_start < other.age_end
            and not (other.sex in (batch.sex, 'Both') and other.age_start <= batch.age_start and batch.age_end <= other.age_end)
            and not (batch.sex in (other.sex, 'Both') and batch.age_start <= other.age_start and other.age_end <= batch.age_end)
        ) then 'two days hold for some people, and neither is the more specific'
      end as detail
      from batch left join staging.stg_shared_curves using (risk_id)
    ) where detail is not null
