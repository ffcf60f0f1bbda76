- name: sdi_has_its_inputs
  relation: intermediate.int_sdi_indices
  severity: warning
  rule: the covariates hold the Socio-demographic Index or its three inputs, but some of the study's countries have none.
  mend: Give `sdi`, or each of its inputs, for the whole population of each place and year. See docs/measures.md.
  query: >
    select concat_ws(', ', location, year) as detail from intermediate.int_place_years as places
    where is_computed and iso3 is not null
      and (select bool_or(component = 'sdi') or count(distinct component) = 3 from staging.stg_sdi_inputs)
      and not exists (
        select 1 from batch where batch.location_id = places.location_id and coalesce(batch.year = places.year, true)
      )
