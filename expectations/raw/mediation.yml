- name: mediation_effect_has_one_form
  relation: raw.mediation_effects
  rule: a mediation factor needs either an adjusted relative risk or a whole pathway.
  mend: Give `adjusted_rr`, perhaps with `correlation`. Or else give `mediator_rr`, its `per` (not 0) and `shift`.
  query: >
    select record_id from batch
    where if(
      adjusted_rr is null,
      mediator_rr + shift + nullif(per, 0) is null or correlation is not null,
      coalesce(mediator_rr, shift, per) is not null
    )

- name: mediation_effects_are_possible
  relation: raw.mediation_effects
  rule: a relative risk is not above 0, `rr` is 1, `correlation` is outside -1 to 1, or a risk is its own mediator.
  mend: Give ratios, not their logarithms. A risk with an `rr` of 1 has no excess risk to mediate.
  query: >
    select record_id from batch
    where least(rr, rr_lower, adjusted_rr, adjusted_rr_lower, mediator_rr, mediator_rr_lower) <= 0
      or rr = 1 or abs(correlation) > 1 or risk = mediator

- name: mediation_effects_are_inside_their_intervals
  relation: raw.mediation_effects
  rule: a value lies outside its interval, or only one end of that is given.
  mend: Give both ends of the 95% interval, the lower first, or neither.
  query: >
    select record_id, name as detail
    from (
      select record_id, unnest(['rr', 'adjusted_rr', 'mediator_rr', 'shift']) as name,
        unnest([rr, adjusted_rr, mediator_rr, shift]) as val,
        unnest([rr_lower, adjusted_rr_lower, mediator_rr_lower, shift_lower]) as low,
        unnest([rr_upper, adjusted_rr_upper, mediator_rr_upper, shift_upper]) as high
      from batch
    )
    where coalesce(low, high) is not null and not coalesce(low <= val and val <= high, false)
