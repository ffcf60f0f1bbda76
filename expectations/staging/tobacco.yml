- name: tobacco_supply_duplicates_agree
  relation: staging.stg_tobacco_supply
  rule: these rows are for the same place, year and source, but their values disagree.
  mend: Keep one of each pair, add them up if they are different products, or give each its own `source`.
  query: select record_id, rival_record_id from batch where rival_record_id is not null

- name: tobacco_supply_is_per_adult
  relation: staging.stg_tobacco_supply
  rule: this supply cannot be in cigarettes a year per person aged 15 or over.
  mend: >-
    Divide a total by the population aged 15 or over, multiply a daily figure by 365, and write kilograms as grams.
    If it is right but not to be used, set `outlier` to yes.
  query: >
    select record_id, concat(source, ' has ', val) as detail from batch where not is_marked
    qualify val > 36500 or max(val) over (partition by location_id, source) < 10

- name: tobacco_supply_is_for_a_country_or_part
  relation: staging.stg_tobacco_supply
  rule: this supply is for a group of countries.
  mend: Give it for each country, or for its divisions.
  query: select record_id from batch where location_id in (select sort_order from reference.locations where level < 3)

- name: smoking_indicators_are_plausible_means
  relation: staging.stg_tobacco_means
  rule: this indicator has a category, or a mean that no population has.
  mend: Leave `category` blank, and give the mean among smokers in the indicator's unit.
  query: >
    select record_id, concat(risk, ' must be a mean from ', lowest, ' to ', highest) as detail from batch
    where category is not null or val not between lowest and highest
