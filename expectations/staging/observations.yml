- name: observed_share_is_a_fraction
  relation: staging.stg_observations
  rule: a share, or its bound or standard error, is not between 0 and 1.
  mend: Write 45% as 0.45. If this is a mean exposure, leave `category` blank.
  query: >
    select record_id, concat(label, ' has ', val) as detail from batch
    where (series_key != '' or risk_id in (select risk_id from staging.stg_risks where is_share))
      and not is_outlier and not is_tabulated and (val < 0 or greatest(val, se, upper / 2) > 1)

- name: observed_mean_fits_its_scale
  relation: staging.stg_observations
  rule: a mean is negative on the log scale, or is not between 0 and 1 on the logit scale.
  mend: Correct it, or choose another `scale` or `crosswalk_scale` under `exposure_models` in study.yml.
  query: >
    select record_id, concat(risk, ' has ', val) as detail
    from batch inner join staging.stg_exposure_models using (risk_id)
    where series_key = '' and not is_outlier
      and ((val < 0 and (scale != 'plain' or crosswalk_scale != 'plain')) or (val > 1 and 'logit' in (scale, crosswalk_scale)))

- name: observed_place_is_a_country_or_in_one
  relation: staging.stg_observations
  rule: these observations are for a region, or for the world.
  mend: Exposure is modelled for countries and their divisions. Remove the rows, or mark them in `outlier`.
  query: >
    select record_id, location as detail
    from batch anti join staging.stg_national_places using (location_id)
    inner join staging.stg_locations using (location_id)
    where not is_outlier

- name: observed_risk_has_one_form
  relation: staging.stg_observations
  rule: a risk has categories beside a mean or tails, or has just one tail and no mean.
  mend: Keep the categories, or the mean with any tails, or two or more tails. `above` or `below` makes a row a tail.
  query: >
    select min(record_id) as record_id, max(record_id) as rival_record_id, risk as detail
    from (select *, coalesce(above, below) is not null as is_tail from batch where not is_outlier)
    inner join staging.stg_risks using (risk_id)
    group by risk
    having count(distinct is_tail or series_key = '') > 1 or (bool_and(is_tail) and count(distinct series_key) = 1)

- name: observed_spread_can_be_fitted
  relation: staging.stg_observations
  rule: a risk has SDs or tails, but some of its means or thresholds are not above 0.
  mend: The ensemble's families need positive values. Add a constant to the exposure, its TMREL and its curves.
  query: >
    select record_id from batch
    where not is_outlier
    qualify bool_or(sd > 0 or coalesce(above, below) is not null) over (partition by risk_id)
      and (coalesce(above, below) <= 0 or (series_key = '' and val < 0))

- name: category_has_one_level
  relation: staging.stg_observations
  rule: a category has different levels in different rows.
  mend: Its share is modelled, but its `level` is one number. Give the same in each row, or in just one.
  query: >
    select arg_min(record_id, level) as record_id, arg_max(record_id, level) as rival_record_id, min(label) as detail
    from batch where not is_outlier group by risk_id, series_key having min(level) < max(level)

- name: observed_risk_has_a_row_in_use
  relation: staging.stg_observations
  rule: all of a series' observations are marked as outliers.
  mend: Unmark some, or remove the series.
  query: >
    select record_id from batch qualify bool_and(is_outlier) over (partition by risk_id, series_key)

- name: survey_has_answers
  relation: staging.stg_survey_people
  rule: nobody in a survey has an answer, a weight, an age and a sex.
  mend: Match the column of measurements to `val`, or that of categories to `category`, under `columns` in study.yml.
  query: >
    select min(record_id) as record_id, concat_ws(', ', risk, source, location, year) as detail from batch
    group by risk, source, location, year, definition having count(left_out) = count(*)

- name: survey_has_one_form
  relation: staging.stg_survey_people
  rule: everyone in a survey names the same category, or only some of its `val` have a category beside them.
  mend: Give each person's `category`, or their measurement in `val`, or one `category` with 1 or 0 in `val`.
  query: >
    select min(record_id) as record_id, concat_ws(', ', risk, source, location, year) as detail from batch
    where left_out is null
    group by risk, source, location, year, definition
    having count(category) not in (0, count(*)) or (count(val) = 0 and count(distinct lower(category)) = 1)

- name: surveys_describe_their_design
  relation: staging.stg_survey_people
  severity: warning
  rule: some surveys lack part of their design. They are taken as unweighted, unclustered, of all ages or of both sexes.
  mend: In the file's entry in study.yml, match `survey_weight`, `psu`, `age` and `sex`, or give `sex` as a constant.
  query: >
    select concat_ws(', ', risk, source, location, year) || ': no ' || concat_ws(', ',
      if(bool_and(weight = 1), 'weights', null), if(count(distinct (stratum, psu)) = count(*), 'sampling units', null),
      if(count(age) = 0, 'ages', null), if(bool_and(sex = 'Both'), 'sex', null)) as detail
    from batch group by risk, source, location, year having not ends_with(detail, ': no ')

- name: surveys_name_the_same_categories
  relation: staging.stg_survey_tabulations
  severity: warning
  rule: some surveys lack a category that the risk's others have. It is taken as not asked about, and not as 0.
  mend: "`recode` the categories alike. If nobody was in it, say so with a row of 0 in `exposure_observations`."
  query: >
    select concat_ws(', ', risk, source, location, year) as detail from batch where category is not null
    group by risk, source, location, year
    having count(distinct lower(category)) < (
      select count(distinct lower(category)) from batch as every where every.risk = batch.risk
    )

- name: surveyed_ages_are_years
  relation: staging.stg_survey_people
  rule: some ages look like codes for a missing value, or like months where the risk is one of young children.
  mend: Blank codes under `recode` in study.yml. Match ages in months to `age_months`, in place of `age`.
  query: >
    with oldest as (
      select risk, source, max(age) filter (where age < 97) as oldest from batch group by risk, source
    ),
    of_children as (
      select members.risk from staging.stg_risks as members
      inner join staging.stg_risks as owners on coalesce(members.owner_id, members.risk_id) = owners.risk_id
      inner join reference.default_relative_risks as defaults on owners.risk = defaults.risk
      group by members.risk having max(coalesce(defaults.age_end, 125)) <= 5
    )
    select record_id, concat(risk, ': age ', age) as detail from batch inner join oldest using (risk, source)
    where left_out is null and ((age in (97, 98, 99) and oldest < 80) or (age >= 20 and risk in (from of_children)))

- name: observed_shares_can_hold_together
  relation: staging.stg_observations
  rule: one group's observed shares sum to more than 1, or are far from the `total` of 1 in study.yml.
  mend: Categories must not overlap. For shares such as overweight and obese, use `above`, or subtract the inner one.
  query: >
    with shares as (
      select batch.*, risk, total, count(distinct series_key) over (partition by risk_id) as categories
      from batch inner join staging.stg_exposure_models using (risk_id)
      where series_key not in ('', coalesce(lower(total), '')) and coalesce(above, below) is null and not is_outlier
    )
    select record_id, concat(risk, ' sums to ', round(sum(val) over people, 3)) as detail from shares
    window people as (partition by risk_id, location_id, year, source, departure, sex, age_start, age_end)
    qualify max(val) over people <= 1 and (sum(val) over people > 1.05
      or (try_cast(total as double) = 1 and count(*) over people = categories and sum(val) over people < 0.9))

- name: definition_is_not_part_of_the_reference
  relation: staging.stg_observations
  rule: a definition names only some of the reference's parts, so it cannot be told from the reference.
  mend: Name the part in which it differs, as in `current + any frequency` beside `current + daily`.
  query: >
    select record_id, concat(definition, ', beside ', reference) as detail
    from batch inner join staging.stg_exposure_models using (risk_id)
    where departure = '' and not is_outlier and lower(definition) not in ('', 'reference')
      and len(string_split(definition, '+')) < len(string_split(reference, '+'))

- name: measurements_hold_no_codes
  relation: staging.stg_survey_people
  rule: some measurements look like codes for a missing value, and lie far from all the others.
  mend: "Blank them in the file's entry in study.yml, as in `recode: {val: {999: null}}`."
  query: >
    with people as (
      select *, regexp_full_match(cast(val as varchar), '-[1-9]\.0|-?(7+|8+|9+)[0-9]\.(0|9+[0-9]?)') as is_like_code
      from batch where category is null and val is not null
    ),
    ranges as (
      select risk, source, min(val) as lowest, max(val) as highest from people where not is_like_code
      group by risk, source having count(*) >= 30
    )
    select record_id, concat(risk, ': ', val, ', where the others run from ', lowest, ' to ', highest) as detail
    from people inner join ranges using (risk, source)
    where is_like_code and (val > 1.25 * highest or (val < 0 and lowest >= 0))

- name: supplied_crosswalk_is_for_one_part
  relation: staging.stg_crosswalks
  rule: a supplied crosswalk is for the reference definition, or for several parts at once.
  mend: Give each part of a definition its own row, such as `self-report` and `urban`.
  query: select record_id from batch where departure = '' or contains(departure, ' + ')

- name: sd_corrections_are_sound
  relation: staging.stg_sd_corrections
  rule: corrections of an SD overlap, or one is not above 0 and at most 1.
  mend: Give each sex and age once. 1 leaves the SD as it was observed.
  query: >
    select record_id from batch
    where val <= 0 or val > 1 or exists (
      select 1 from batch as other
      where other.risk_id = batch.risk_id and other.record_id != batch.record_id
        and (other.sex = batch.sex or 'Both' in (other.sex, batch.sex))
        and other.age_start < batch.age_end and batch.age_start < other.age_end
    )

- name: total_is_a_category
  relation: staging.stg_exposure_models
  rule: "`total` in study.yml is neither 1 nor one of the risk's observed categories, beside others."
  mend: Write 1 if the categories describe everyone, or name the category that the others add up to.
  query: >
    select concat(risk, ': ', total) as detail from batch
    where total is not null and not exists (
      select 1 from staging.stg_observations as observed where observed.risk_id = batch.risk_id
      having count(distinct series_key) > 1 and (try_cast(total as double) = 1 or bool_or(series_key = lower(total)))
    )
