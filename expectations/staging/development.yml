- name: sdi_inputs_are_in_their_units
  relation: staging.stg_sdi_inputs
  rule: the Socio-demographic Index, or one of its inputs, is outside the range of its unit.
  mend: Give it in the unit that is named, or give the covariate another name.
  query: >
    select record_id, concat(component, ' must be ', unit) as detail
    from batch inner join reference.sdi_components using (component)
    where is_usable and val not between "least" and most

- name: sdi_inputs_agree
  relation: staging.stg_sdi_inputs
  rule: these rows give the Socio-demographic Index, or one of its inputs, twice, and their values disagree.
  mend: Keep one of each pair.
  query: select record_id, rival_record_id from batch where rival_record_id is not null
