models:
  - name: mediation
    description: The mediation factors that joint PAFs use, for each cause in which both risks have a PAF.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, mediator, cause]}
    columns:
      - {name: risk, data_type: varchar, description: The risk whose effect is mediated.}
      - {name: mediator, data_type: varchar, description: The risk that the effect passes through.}
      - {name: cause, data_type: varchar, description: "{{ doc('cause') }}"}
      - {name: val, data_type: double, description: The share of the risk's excess risk that passes through it.}
      - {name: lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: upper, data_type: double, description: "{{ doc('upper') }}"}
      - name: origin
        data_type: varchar
        description: >
          `built in`; `supplied`; computed, as `crude and adjusted` or `pathway`; or `shift`, where the PAF itself
          comes from shifting the mediator.
      - {name: record_id, data_type: bigint, description: "{{ doc('record_id') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
