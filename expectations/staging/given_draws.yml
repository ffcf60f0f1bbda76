- name: rows_have_enough_draws
  relation: staging.stg_given_draws
  rule: these rows have fewer draws than the study takes.
  mend: Set `draws` in study.yml to no more than the file has.
  query: >
    select record_id, concat('they have ', draws_given, ', and it takes ', settings.draws) as detail
    from batch, staging.stg_draw_settings as settings where draws_given < settings.draws

- name: given_draws_are_possible
  relation: staging.stg_given_draws
  rule: some draws are impossible for what they are draws of.
  mend: Burden is 0 or more, a relative risk is above 0, a share is from 0 to 1, and a PAF is at most 1.
  query: >
    select record_id, concat('they run from ', list_min(batch.draws), ' to ', list_max(batch.draws)) as detail
    from batch left join staging.stg_exposure as exposure using (record_id) left join staging.stg_risks using (risk_id)
    where case input_table
      when 'burden' then list_min(batch.draws) < 0
      when 'relative_risks' then list_min(batch.draws) <= 0
      when 'pafs' then list_max(batch.draws) > 1
      else (category is not null or is_share) and (list_min(batch.draws) < 0 or list_max(batch.draws) > 1.005)
    end
