- name: projection_rows_are_sound
  relations:
    - staging.stg_mortality_forecasts
    - staging.stg_mortality_drivers
    - staging.stg_projection_covariates
    - staging.stg_fertility
    - staging.stg_migration
    - staging.stg_lags
  rule: these rows cannot be used in a projection.
  mend: Correct them. docs/projection.md gives each table's units.
  query: >
    select record_id, rival_record_id, coalesce(flaw, 'two rows for the same thing disagree') as detail
    from batch where flaw is not null or rival_record_id is not null

- name: births_and_migrants_count_once
  relations: [staging.stg_fertility, staging.stg_migration]
  rule: these rows hold for some of the same people, whose births or migrants would be counted twice.
  mend: Give each place bands of sex and age that do not overlap, and the same ones in every year.
  query: >
    with bands as (select location_id, sex, age_start, age_end, min(record_id) as record_id from batch group by all)
    select one.record_id from bands as one inner join bands as other
      on one.location_id is not distinct from other.location_id and one.record_id != other.record_id
      and (one.sex = other.sex or 'Both' in (one.sex, other.sex))
      and one.age_start < other.age_end and other.age_start < one.age_end
