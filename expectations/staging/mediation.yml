- name: mediation_factor_has_one_source
  relation: staging.stg_mediation_effects
  rule: these rows give the same mediation factor in different ways.
  mend: Keep one row for each risk, mediator and cause, in `mediation` or in `mediation_effects`.
  query: >
    select record_id, rival_record_id from batch where rival_record_id is not null
    union all
    select batch.record_id, supplied.record_id
    from batch inner join staging.stg_mediation as supplied using (risk_id, mediator_id, cause_id)
    where not is_built_in
