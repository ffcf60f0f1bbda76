- name: cut_means_are_in_their_units
  relation: staging.stg_cut_means
  rule: this mean or `sd` is outside the range that its unit allows.
  mend: Give z-scores as they are, not multiplied by 100, and zinc in mg a day.
  query: >
    select record_id, concat(risk, ' needs a mean of ', least_mean, ' to ', most_mean, ' and an SD of ', least_sd,
      ' to ', most_sd) as detail
    from batch where val not between least_mean and most_mean or sd not between least_sd and most_sd

- name: growth_overlap_has_no_rivals
  relation: staging.stg_growth_overlap
  rule: these rows are for the same children, but their values disagree.
  mend: Keep one of each pair, or fill in the sex or age that tells them apart.
  query: select record_id, rival_record_id from batch where rival_record_id is not null

- name: growth_overlap_has_possible_values
  relation: staging.stg_growth_overlap
  rule: a share is negative, an interaction is not above 0, or a category is unknown.
  mend: The categories are none, mild, moderate and severe. Give an interaction as a ratio, with 1 for none.
  query: >
    select record_id from batch
    where val < 0 or interaction <= 0
      or not list_has_all(['none', 'mild', 'moderate', 'severe'], [stunting, wasting, underweight])

- name: growth_overlap_holds_everyone
  relation: staging.stg_growth_overlap
  rule: the shares of one sex and age do not sum to 1.
  mend: List every combination that has children, with the one in which all three are none.
  query: >
    select record_id, concat('they sum to ', round(sum(val) over children, 4)) as detail from batch
    window children as (partition by sex, age_start, age_end)
    qualify abs(sum(val) over children - 1) > 0.005
