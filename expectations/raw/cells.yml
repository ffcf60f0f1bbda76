- name: cell_intervals_are_sound
  relations: [raw.grid_cells, raw.daily_temperatures, raw.temperature_risks]
  rule: only one of `lower` and `upper` is given, or `val` is not between them.
  mend: Give both ends of the 95% interval in the same unit as `val`, or neither.
  query: >
    select record_id from batch
    where set_aside is null
      and ((lower is null) != (upper is null) or lower > upper or greatest(lower - val, val - upper) > 0.01 * abs(val))

- name: cell_populations_are_possible
  relations: [raw.grid_cells, raw.daily_temperatures]
  rule: "`population` is negative, or is more than any place has."
  mend: Correct it. If it is a raster's code for a missing value, remove the row.
  query: >
    select record_id, concat('population is ', population) as detail from batch
    where set_aside is null and not population between 0 and 1e13

- name: temperatures_are_in_celsius
  relation: raw.daily_temperatures
  rule: a daily mean is not from -90 to 55 °C, or an annual mean is not from -60 to 40 °C.
  mend: Convert kelvins or Fahrenheit to °C. If it is a code for a missing value, fill in that day.
  query: >
    select record_id from batch
    where set_aside is null and (least(val, lower) < -90 or greatest(val, upper) > 55 or not zone between -60 and 40)

- name: temperature_has_one_form
  relation: raw.daily_temperatures
  rule: a row needs both `cell` and `date`, or else a `zone` and neither of them; and `days` must be from 0 to 366.
  mend: Name the cell and the date, or give the annual mean temperature where those people live as `zone`.
  query: >
    select record_id from batch
    where set_aside is null and (
      (cell is null) != (date is null) or (cell is null and zone is null) or not days between 0 and 366
    )

- name: surface_is_a_ratio_in_celsius
  relation: raw.temperature_risks
  rule: a relative risk or its lower bound is not above 0, or `level` or `zone` is not a temperature in °C.
  mend: Give the ratio itself, not its logarithm, and convert kelvins or Fahrenheit to °C.
  query: select record_id from batch where least(val, lower) <= 0 or not level between -90 and 60 or not zone between -60 and 40
