unit_tests:
  - name: a_parent_cause_keeps_what_its_children_leave
    model: int_disjoint_cells
    given:
      - input: ref('int_supplied_cells')
        rows:
          - {record_id: 1, val: 100, lower: 80, upper: 120}
          - {record_id: 2, val: 50, lower: 40, upper: 70}
          - {record_id: 3, val: 25}
          - {record_id: 4, val: 25}
      - input: ref('int_cause_overlaps')
        rows:
          - {whole_record_id: 1, part_val: 50}
          - {whole_record_id: 1, part_val: 25}
          - {whole_record_id: 3, part_val: 25}
    expect:
      rows:
        - {record_id: 1, val: 25, lower: 20, upper: 30}
        - {record_id: 2, val: 50, lower: 40, upper: 70}
        - {record_id: 4, val: 25, lower: null, upper: null}
