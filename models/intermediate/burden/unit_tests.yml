unit_tests:
  - name: a_parent_cause_keeps_what_its_children_leave
    model: int_disjoint_cells
    given:
      - input: ref('int_supplied_cells')
        rows:
          - {cell_id: 1, val: 100, lower: 80, upper: 120}
          - {cell_id: 2, val: 50, lower: 40, upper: 70}
          - {cell_id: 3, val: 25}
          - {cell_id: 4, val: 25}
      - input: ref('int_cause_overlaps')
        rows:
          - {whole_cell_id: 1, part_val: 50}
          - {whole_cell_id: 1, part_val: 25}
          - {whole_cell_id: 3, part_val: 25}
    expect:
      rows:
        - {cell_id: 1, val: 25, lower: 20, upper: 30}
        - {cell_id: 2, val: 50, lower: 40, upper: 70}
        - {cell_id: 4, val: 25, lower: null, upper: null}
