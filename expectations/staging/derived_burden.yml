- name: codes_can_be_read
  relation: staging.stg_coded_deaths
  rule: "`code` is not one ICD-10 code."
  mend: Write one such as J06.9 or J069. Remove totals over codes, and give deaths from a range of codes in `burden`.
  query: >
    select record_id, code_as_given as detail from batch
    where length(code) > 7 or not regexp_full_match(code, '[A-Z]\d\d[\dA-Z]*')

- name: coded_deaths_are_not_negative
  relation: staging.stg_coded_deaths
  rule: "`val` is negative."
  mend: Correct it. If it is a code for a missing value, remove the row.
  between: {column: val, min_value: 0}

# Two rows that agree may be a copy or two deaths, and either guess could be wrong.
- name: coded_deaths_are_not_repeated
  relation: staging.stg_coded_deaths
  rule: these rows are for the same place, year, sex, age and code.
  mend: Add them up if they count different deaths, and otherwise keep one.
  query: >
    select record_id from batch qualify count(*) over (partition by location, year, sex, age_start, age_end, code) > 1

- name: code_totals_equal_their_parts
  relation: staging.stg_coded_deaths
  rule: this row is a total of finer rows of its code, but they add up to something else.
  mend: Share out any deaths of unknown age or sex among the finer rows, or remove the total.
  query: >
    select wide.record_id, concat(wide.code_as_given, ' has ', wide.val, ' against ', sum(fine.val)) as detail
    from batch as wide inner join batch as fine using (location, year, code)
    where wide.is_total and not fine.is_total and wide.sex in (fine.sex, 'Both')
      and wide.age_start <= fine.age_start and fine.age_end <= wide.age_end
    group by wide.record_id, wide.code_as_given, wide.val
    having abs(sum(fine.val) - wide.val) > 0.5

- name: codes_are_not_subtotals
  relation: staging.stg_coded_deaths
  severity: warning
  rule: these codes have as many deaths as their subdivisions, or more, and are added to them.
  mend: If they are subtotals, remove them, or those deaths are counted twice.
  query: >
    with codes as (
      select location, year, code, left(code, 3) as category, sum(val) as val, min(record_id) as record_id
      from batch where not is_total group by all
    )
    select wide.record_id, wide.code as detail
    from codes as wide inner join codes as fine using (location, year, category)
    where starts_with(fine.code, wide.code) and fine.code != wide.code
    group by wide.record_id, wide.code, wide.val
    having sum(fine.val) > 0 and wide.val > 0
      and wide.val >= sum(fine.val) filter (where length(fine.code) = length(wide.code) + 1) - 0.5

- name: codes_have_a_cause
  relation: staging.stg_coded_deaths
  severity: warning
  rule: the codes of these deaths belong to no cause, so they are left out. They are not shared among the causes.
  mend: Add their codes to `cause_codes`. A row for `All causes` with A00-Z99 keeps them in the total.
  query: >
    with deaths as (
      select *, code not in (select code from staging.stg_code_matches) as has_no_cause
      from batch semi join (
        select location, year from staging.stg_place_years
        union all select location, year from batch anti join staging.stg_burdened_places using (location, year)
      ) using (location, year)
      where not is_total and val > 0
    ),
    largest as (
      select code, sum(val) as val from deaths where has_no_cause group by code order by val desc, code limit 5
    )
    select record_id, (
      select concat(cast(sum(val) filter (where has_no_cause) as bigint), ' of ', cast(sum(val) as bigint),
        ' deaths, such as those of ', (select string_agg(code, ', ' order by val desc, code) from largest)) from deaths
    ) as detail
    from deaths where has_no_cause

- name: code_ranges_can_be_read
  relation: staging.stg_cause_codes
  rule: "`code` is neither an ICD-10 code nor a range from one to a later one."
  mend: Write such as J36, I20-I25 or J00-J02.8, with commas between several.
  query: select record_id, code as detail from batch where first_code is null or first_code > last_code

- name: codes_are_for_causes
  relation: staging.stg_cause_codes
  rule: this is an outcome of some risks, but no cause of death.
  mend: Give the codes to the underlying cause.
  query: >
    select record_id, cause as detail from batch inner join staging.stg_causes using (cause_id)
    where cause in (select cause from reference.outcomes)

- name: one_code_range_is_narrowest
  relation: staging.stg_code_matches
  rule: these rows give one code to two causes, and neither range lies inside the other.
  mend: Take the code out of one of them.
  query: select record_id, rival_record_id, code as detail from batch where rival_record_id is not null

- name: coded_deaths_share_their_bands
  relation: staging.stg_deaths_by_cause
  rule: these deaths go into one cause, but their bands overlap, so they cannot be added up by age and sex.
  mend: Give all codes by the same ages and sexes.
  query: >
    select unnest(one.record_ids) as record_id
    from batch as one inner join batch as other using (location, year, cause_id)
    where (one.sex = other.sex or 'Both' in (one.sex, other.sex))
      and one.age_start < other.age_end and other.age_start < one.age_end
      and (one.sex != other.sex or one.age_start != other.age_start or one.age_end != other.age_end)

- name: burden_inputs_agree
  relations:
    - staging.stg_reference_life_table
    - staging.stg_prevalence
    - staging.stg_severity_splits
    - staging.stg_disability_weights
  rule: these rows are for the same thing, but their values disagree.
  mend: Keep one of each pair, or fill in the column that tells them apart.
  query: select record_id, rival_record_id from batch where rival_record_id is not null

- name: life_table_is_whole
  relation: staging.stg_reference_life_table
  rule: the life table does not run from birth to age 80 or more, in steps of at most 10 years.
  mend: Add the missing ages.
  query: >
    select record_id from batch window ages as (partition by sex order by age)
    qualify age - coalesce(lag(age) over ages, -10) > 10 or (age < 80 and lead(age) over ages is null)

- name: life_expectancy_is_possible
  relation: staging.stg_reference_life_table
  rule: life expectancy is not above 0, falls by more than a year for each year of age, or runs past age 125.
  mend: Give the years that are left to live at each age, not the age at death.
  query: >
    select record_id from batch window ages as (partition by sex order by age)
    qualify life_expectancy <= 0 or age + life_expectancy > 125
      or age + life_expectancy < lag(age + life_expectancy) over ages - 0.5

- name: splits_and_weights_are_fractions
  relations: [staging.stg_severity_splits, staging.stg_disability_weights]
  rule: "`val` and its bounds are not between 0 and 1 in the order lower, val, upper, or only one bound is given."
  mend: Write 45% as 0.45, and give both ends of the 95% interval or neither.
  query: >
    select record_id from batch
    where least(val, lower) < 0 or greatest(val, upper) > 1 or lower > val or val > upper
      or (lower is null) != (upper is null)

- name: splits_sum_to_one
  relation: staging.stg_severity_splits
  rule: the shares of a severity split do not sum to 1.
  mend: Add the other sequelae. Give cases without symptoms a sequela too, with a weight of 0.
  query: >
    select record_id, concat(cause, ' sums to ', round(sum(val) over split, 4)) as detail
    from batch where record_id is not null window split as (partition by cause, part)
    qualify abs(sum(val) over split - 1) > 0.00501

- name: sequelae_have_weights
  relation: staging.stg_severity_splits
  rule: this sequela has no disability weight.
  mend: Add it to `disability_weights`, or spell it as it is there.
  query: >
    select record_id, concat(cause, ', ', sequela) as detail
    from batch anti join staging.stg_disability_weights using (cause, sequela) where record_id is not null

- name: prevalence_has_a_known_measure
  relation: raw.prevalence
  rule: "`measure` is neither point prevalence nor another of GBD's measures, which are set aside."
  mend: Write Prevalence, or leave it blank. For a period, give `recall_days`. Lifetime prevalence gives no YLDs.
  query: >
    select record_id, measure as detail from batch anti join staging.stg_prevalence_rows using (record_id)
    where set_aside is null and (
      contains(lower(measure), 'prevalen')
      or not regexp_matches(lower(measure), '^\d+$|death|daly|yll|yld|years|incidence|mortality|expectancy|exposure')
    )

# GBD's smallest counts can have a few huge draws, which lift the mean above the upper bound.
- name: prevalence_is_possible
  relation: staging.stg_prevalence
  rule: this prevalence is negative, is more than everyone, lies outside its interval or has only one bound.
  mend: Without `metric`, write 45% as 0.45. Give both ends of the 95% interval in the same unit, or neither.
  query: >
    select record_id from batch
    where metric != 'Percent' and (
      least(val, lower) < 0 or (metric = 'Rate' and before_conversion > 100500) or lower > upper
      or (lower is null) != (upper is null) or greatest(lower - val, val - upper) > 0.01 * val + 0.5
    )

- name: period_prevalence_can_be_converted
  relation: staging.stg_prevalence
  rule: period prevalence needs `recall_days` of 1 or more, and `duration_days` above 0.
  mend: Give both. For point prevalence, leave both blank.
  query: >
    select record_id from batch
    where (recall_days is null) != (duration_days is null) or recall_days < 1 or duration_days <= 0

- name: prevalence_is_not_only_percent
  relation: staging.stg_prevalence
  rule: this prevalence is given only as Percent, which in GBD's downloads is a share of all causes' cases.
  mend: Download it as Number or Rate. For a share of people, leave `metric` blank and write 45% as 0.45.
  query: >
    select record_id from batch semi join staging.stg_sequelae using (cause_id, part)
    qualify bool_and(metric = 'Percent') over (partition by location, year, cause_id, part)

- name: prevalent_sequelae_have_weights
  relation: staging.stg_prevalence
  rule: this sequela has neither a disability weight nor a whole severity split.
  mend: Give it one of them, or spell it as it is in those tables.
  query: >
    select record_id, concat(cause, ', ', part, ' (known are: ' || known || ')') as detail
    from batch anti join staging.stg_sequelae using (cause_id, part)
    left join (
      select cause, string_agg(sequela, '; ' order by sequela) as known from staging.stg_disability_weights
      where sequela != '' group by cause
    ) using (cause)
    where part != ''

- name: sequelae_can_be_added
  relation: staging.stg_prevalence
  rule: these rows of one cause hold the same cases twice, or its sequelae differ in their ages, sexes or metrics.
  mend: Give either a whole or its sequelae, and all of those in the same way, with 0 where there are no cases.
  query: >
    select record_id, cause as detail from (
      select *, list(distinct part) over (partition by location, year, cause_id) as parts,
        count(*) over (partition by location, year, cause_id, sex, age_start, age_end, metric) as parts_here
      from batch where metric != 'Percent'
    ) as given
    where parts_here < len(parts) or (len(parts) > 1 and list_contains(parts, '')) or exists (
      select 1 from staging.stg_severity_splits as splits
      where splits.cause = given.cause and splits.sequela = given.part and splits.part != splits.sequela
        and list_contains(given.parts, splits.part)
    )

- name: prevalent_causes_have_weights
  relation: staging.stg_prevalence
  severity: warning
  rule: these causes have prevalence, but no severity split or disability weight, so it gives no YLDs.
  mend: Add them to `severity_splits` and `disability_weights`, or give the prevalence of each `sequela`.
  query: >
    select record_id, cause as detail from batch anti join staging.stg_sequelae using (cause_id, part)
    anti join (select location, year, cause from raw.burden where measure = 'YLDs') using (location, year, cause)
    where part = ''
