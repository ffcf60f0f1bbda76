- name: shift_is_a_slope_or_a_curve
  relation: raw.shifts
  rule: a shift for the same people has only one point, or has both points and a slope.
  mend: Give one row with `per`, or two or more with `level`, such as a shift of 0 at the TMREL.
  query: >
    select record_id from batch
    window people as (
      partition by risk, mediator, coalesce(sex, 'Both'), coalesce(age_start, 0), coalesce(age_end, 125)
    )
    qualify count(distinct level) over people = 1 or (count(level) over people > 0 and count(per) over people > 0)

- name: shift_joins_two_quantities
  relation: raw.shifts
  rule: a risk shifts itself, or its shift is not under the indicator that its mechanism reads.
  mend: Name the mediator. Beside Blood lead or Bone lead, give lead's shifts under those names.
  query: >
    select record_id from batch
    where risk = mediator or risk in (select risk from raw.wiring where mechanism = 'bone_lead')

- name: shifts_fit_the_burden
  relation: intermediate.int_shift_matches
  rule: these shifts are finer than the burden, or several hold for the same people and none is the most specific.
  mend: Add a row for exactly the burden's group.
  query: >
    select distinct unnest(record_ids) as record_id, concat('the burden has ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_groups as groups using (group_id)
    where fault is not null

- name: shifted_levels_are_in_their_unit
  relation: intermediate.int_shift_pathways
  rule: a mean, a TMREL or a whole curve is outside what its unit allows.
  mend: Convert it, with its `sd` and bounds.
  query: >
    select distinct record_id, concat(risk, ' is in ', unit, ', not ', usual_slip) as detail
    from (
      select record_id, risk_id, if(category is null, val, level) as level from intermediate.int_quantities
      union all select record_id, risk_id, upper from staging.stg_tmrel
      union all
      select record_ids[1], risk_id, levels[-1] from intermediate.int_risk_functions
      where risk_id in (select risk_id from staging.stg_risks where owner_id is not null)
    )
    inner join staging.stg_risks using (risk_id) inner join reference.shift_unit_limits using (risk)
    where level not between lowest and highest and (owner_id is not null or risk_id in (select source_id from batch))

- name: shift_inputs_are_used
  relation: intermediate.int_shift_pathways
  severity: warning
  rule: some shifts, or relative risks of their indicators, reach no PAF.
  mend: >-
    A shift needs its risk's exposure, its mediator's curves, and a cause with burden that the risk has no relative
    risks for. Lead reads shifts, not relative risks: give those under Lead exposure.
  query: >
    select min(record_id) as record_id, detail
    from (
      select record_id, concat(risk, ' towards ', mediator) as detail from raw.shifts
      union all
      select record_id, concat('relative risks of ', risk) from raw.relative_risks
      where risk in (
        select source from raw.wiring where mechanism in ('bone_lead', 'iq_shift', 'paf_difference')
        union select indicator from reference.shift_curves
      )
    )
    group by detail
    having not bool_or(
      record_id in (select unnest(record_ids) from intermediate.int_mechanism_results where kind = 'used')
    )

- name: shifted_pairs_are_wholly_mediated
  relation: intermediate.int_shift_pathways
  severity: warning
  rule: these mediation factors are not applied to a PAF that comes from a shift, since all of that is mediated.
  mend: Remove them, or give the pair's own relative risks.
  query: >
    select distinct factors.record_id, concat(risk, ' and ', cause) as detail
    from batch
    inner join intermediate.int_cause_ancestry as ancestry on batch.cause_id = ancestry.cause_id
    inner join (
      select record_id, risk_id, cause_id from staging.stg_mediation where not is_built_in and val < 1
      union all select record_id, risk_id, cause_id from intermediate.int_computed_mediation
    ) as factors on batch.risk_id = factors.risk_id and ancestry.ancestor_id = factors.cause_id
    inner join staging.stg_risks as risks on batch.risk_id = risks.risk_id
    inner join staging.stg_causes as causes on batch.cause_id = causes.cause_id
