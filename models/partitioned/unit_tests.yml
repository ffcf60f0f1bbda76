# Each case has two draws, and numbers that are exact in binary and can be checked by hand.
unit_tests:
  - name: people_in_no_category_have_a_relative_risk_of_one
    description: Draw 1 has mean RR 1 + 0.25 x 2 + 0.5 x 1 = 2. Draw 2 has 1 + 0.25 x 8 + 0.25 x 4 = 4.
    model: int_exposure_paf_draws
    overrides: &two_draws {vars: {draws: 2}}
    given:
      - input: ref('int_risk_terms')
        rows:
          - {term_id: 1, paf_id: 1, exposure_id: 1, is_mean: false}
          - {term_id: 2, paf_id: 1, exposure_id: 2, is_mean: false}
      - input: ref('int_relative_risk_draws')
        format: sql
        rows: select * from (values (1, [3, 9]), (2, [2, 5])) as given (id, draws)
      - input: ref('int_exposure_draws')
        format: sql
        rows: select * from (values (1, [0.25, 0.25]), (2, [0.5, 0.25])) as given (id, draws)
    expect:
      format: sql
      rows: select 1 as id, [0.5, 0.75]::float[] as draws

  - name: a_shared_paf_is_divided_by_mean_exposure
    description: Ambient is 30. Household is 0.25 x 40 = 10, then 0.75 x 40 = 30.
    model: int_shared_paf_draws
    overrides: *two_draws
    given:
      - input: ref('int_pair_cells')
        rows:
          - {paf_id: 2, joint_paf_id: 1, risk_id: 8, role: base, place_year_id: 1, group_id: 1, is_known: true, has_excess: true}
          - {paf_id: 3, joint_paf_id: 1, risk_id: 9, role: excess, place_year_id: 1, group_id: 1, is_known: true, has_excess: true}
      - input: ref('int_exposure_groups')
        rows:
          - {exposure_id: 1, risk_id: 8, is_mean: true, place_year_id: 1, group_id: 1}
          - {exposure_id: 2, risk_id: 9, is_mean: false, level: 40, place_year_id: 1, group_id: 1}
      - input: ref('int_exposure_paf_draws')
        format: sql
        rows: select 1 as id, [0.5, 0.5] as draws
      - input: ref('int_exposure_draws')
        format: sql
        rows: select * from (values (1, [30, 30]), (2, [0.25, 0.75])) as given (id, draws)
    expect:
      format: sql
      rows: select * from (values (2, [0.375, 0.25]::float[]), (3, [0.125, 0.25]::float[])) as expected (id, draws)

  - name: mediation_shrinks_the_excess_risk
    description: >
      A PAF of 0.8 is an excess risk of 4. A quarter of that is 1, a PAF of 0.5, which with another 0.5 gives
      0.75. Wholly mediated, it adds nothing to the other.
    model: int_joint_paf_draws
    overrides: *two_draws
    given:
      - input: ref('int_joint_pafs')
        format: sql
        rows: "select -1 as paf_id, [{'paf_id': 1, 'pathway_id': 1}, {'paf_id': 2, 'pathway_id': null}] as members"
      - input: ref('int_exposure_paf_draws')
        format: sql
        rows: select 1 as id, [0.8, 0.8] as draws
      - input: ref('int_supplied_paf_draws')
        format: sql
        rows: select 2 as id, [0.5, 0.5] as draws
      - input: ref('int_shared_paf_draws')
        rows: []
      - input: ref('int_unmediated_draws')
        format: sql
        rows: select 1 as id, [0.25, 0] as draws
    expect:
      format: sql
      rows: select -1 as id, [0.75, 0.5]::float[] as draws

  - name: dalys_and_parent_causes_sum_their_cells
    model: int_cause_totals
    given:
      - input: ref('int_place_draws')
        rows:
          - {cell_id: 0, cause_id: 2, measure: YLLs, in_dalys: true, number: 10, is_known: true, lacks_exposure: false}
          - {cell_id: 1, cause_id: 3, measure: YLDs, in_dalys: true, number: 0, is_known: false, lacks_exposure: true}
          - {cell_id: 2, cause_id: 3, measure: DALYs, in_dalys: false, number: 4, is_known: true, lacks_exposure: false}
      - input: ref('int_cause_ancestry')
        rows:
          - {cause_id: 2, ancestor_id: 1}
          - {cause_id: 3, ancestor_id: 1}
    expect:
      rows:
        - {cause_id: 1, measure: YLLs, number: 10, is_known: true, lacks_exposure: false}
        - {cause_id: 1, measure: YLDs, number: 0, is_known: false, lacks_exposure: true}
        - {cause_id: 1, measure: DALYs, number: 14, is_known: true, lacks_exposure: true}
