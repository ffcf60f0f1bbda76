- name: projected_people_are_not_negative
  relation: marts.projected_population
  rule: more people leave a place than it has.
  mend: Check the sign and the size of the rows in `migration`, which are people in one year.
  query: >
    select concat(location, ', from ', min(year)) as detail from batch where population < 0 group by location
