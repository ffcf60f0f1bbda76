- name: cells_are_given_once
  relation: staging.stg_grid_cells
  rule: a cell is given more than once for one risk, place and year.
  mend: Keep one row, or give each cell its own label.
  query: >
    select min(record_id) as record_id, max(record_id) as rival_record_id from batch
    group by risk_id, location_id, year, cell having count(*) > 1

- name: cells_have_years_or_none
  relation: staging.stg_grid_cells
  rule: a place's cells for one risk are partly for one year and partly for all years.
  mend: Fill in `year` on all of them, or on none.
  query: >
    select min(record_id) filter (where year is null) as record_id from batch
    group by risk_id, location_id having count(year) between 1 and count(*) - 1

- name: cells_have_people
  relation: staging.stg_grid_cells
  rule: none of a place's cells has any people.
  mend: Give each cell's population, or remove the place's rows.
  query: select min(record_id) as record_id from batch group by risk_id, location_id, year having max(population) = 0

- name: cell_exposure_is_possible
  relation: staging.stg_grid_cells
  rule: an exposure is over a million in size, or is negative for a risk whose TMREL is not.
  mend: Correct it. If it is a raster's code for a missing value, remove the row.
  query: >
    select record_id, concat('val is ', val) as detail from batch
    where greatest(abs(val), abs(lower), abs(upper)) > 1e6
      or (val < 0 and risk_id in (
        select risk_id from staging.stg_tmrel inner join staging.stg_risks using (risk_id)
        where harmful = 'high' group by risk_id having min(lower) >= 0
      ))

- name: cells_are_of_a_risk
  relation: staging.stg_grid_cells
  rule: these cells are for an indicator, which has no PAF to take in them.
  mend: Give its mean in `exposure`.
  query: select record_id from batch where risk_id in (select risk_id from staging.stg_risks where owner_id is not null)

- name: days_are_given_once
  relation: staging.stg_daily_temperatures
  rule: a cell's date, or a zone's temperature, is given more than once for one place and year.
  mend: Keep one row. Without `cell` and `date`, add up the person-days at each temperature.
  query: >
    select min(record_id) as record_id, max(record_id) as rival_record_id from batch
    group by location_id, year, cell, date, if(cell is null, (zone, val), null) having count(*) > 1

- name: days_have_one_layout
  relation: staging.stg_daily_temperatures
  rule: a place's days are partly for one year and partly for all years, or partly by cell and partly not.
  mend: Fill in `year` on all of its rows or on none, and give each year in one form.
  query: >
    select min(record_id) as record_id from batch
    group by location_id having count(year) between 1 and count(*) - 1
    union
    select min(record_id) from batch
    group by location_id, year having count(cell) between 1 and count(*) - 1

- name: cells_have_a_year_of_days
  relation: staging.stg_daily_temperatures
  rule: a cell does not have 360 to 366 days, but its PAF is applied to a whole year's burden.
  mend: Give the whole of one year. If a row stands for several days, put their number in `days`.
  query: >
    select min(record_id) as record_id, concat('cell ', cell, ' has ', sum(day_count)) as detail from batch
    where cell is not null group by location_id, year, cell having not sum(day_count) between 360 and 366.001

- name: surface_points_agree
  relation: staging.stg_temperature_risks
  rule: these rows are for the same cause, zone and temperature, but their values disagree.
  mend: Keep one of each pair.
  query: select record_id, rival_record_id from batch where rival_record_id is not null

- name: surfaces_have_the_same_points
  relation: staging.stg_temperature_risks
  rule: some causes lack a zone and temperature that these rows have, or a zone has only one temperature.
  mend: Give every cause the same zones, and in each zone the same two or more levels.
  query: >
    select record_id, concat('zone ', zone, ', level ', level) as detail from batch
    qualify count(*) over (partition by zone, level) < (select count(distinct cause_id) from batch)
      or count(*) over (partition by zone, cause_id) = 1
