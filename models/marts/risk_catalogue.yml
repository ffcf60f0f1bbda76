models:
  - name: risk_catalogue
    description: >
      Every one of the most detailed risks of GBD 2021, with its method, the inputs that it needs and what is
      built in. It is the same in every study.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk]}
    columns:
      - name: risk
        data_type: varchar
        description: "{{ doc('risk') }}"
      - name: parent
        data_type: varchar
        description: The risk above it.
      - name: unit
        data_type: varchar
        description: "{{ doc('unit') }}"
      - name: mechanism
        data_type: varchar
        description: How its chapter of the GBD 2021 appendix finds its PAF.
      - name: inputs
        data_type: varchar
        description: What a study supplies for that, beside burden.
      - name: built_in_relative_risks
        data_type: "varchar[]"
        description: The causes that have relative risks built in.
      - name: has_built_in_tmrel
        data_type: boolean
        description: True if a TMREL is built in.
      - name: pafs_of_one
        data_type: "varchar[]"
        description: The causes that are wholly due to it.
      - name: also_built_in
        data_type: varchar
        description: Anything else that is built in.
      - name: page
        data_type: varchar
        description: The page of the manual that describes the method.
