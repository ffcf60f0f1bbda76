- name: scenario_rows_are_sound
  relation: staging.stg_scenario_rows
  rule: these rows of a scenario cannot be an exposure.
  mend: Write them as in the `exposure` table, with shares from 0 to 1 and both ends of an interval or neither.
  query: >
    select * from (
      select record_id, rival_record_id, case
        when rival_record_id is not null then 'two rows for the same people disagree'
        when (lower is null) != (upper is null) then 'only one of `lower` and `upper` is given'
        when greatest(lower - val, val - upper) > 0.01 * abs(val) or lower > upper
          then '`val` is not between `lower` and `upper`'
        when if(category is null, level is not null, coalesce(sd, 0) != 0)
          then '`level` goes with a `category`, and `sd` with a mean'
        when (category is not null or is_share) and (least(val, lower) < 0 or greatest(val, upper) > 1.005)
          then 'a share is not between 0 and 1'
        when sd < 0 or (sd > 0 and (val <= 0 or lower < 0)) then 'a spread needs an `sd` and a mean above 0'
        when sum(val) filter (where category is not null)
          over (partition by scenario, risk_id, location_id, year, sex, age_start, age_end) > 1.005
          then 'the shares of one group of people sum to more than 1'
      end as detail
      from batch inner join staging.stg_risks using (risk_id)
    ) where detail is not null
