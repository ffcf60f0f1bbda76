seeds:
  - name: indicators
    description: >-
      The quantities that mechanisms read or derive, which are named wherever a risk is. One row for each.
    config:
      column_types:
        indicator: varchar
        risk: varchar
        unit: varchar
        harmful: varchar
        is_share: boolean
      meta: &chapters
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, in each risk's chapter.
          The names and wording are model-labelled.
        licence: CC BY 4.0.
    columns:
      - name: indicator
        description: Its name.
      - name: risk
        description: The risk that it belongs to.
      - name: unit
        description: Its unit.
      - name: harmful
        description: The side of a TMREL that does harm.
      - name: is_share
        description: True if it is a share of people, from 0 to 1.

  - name: wiring
    description: >-
      What fills each slot of each risk's mechanisms. One row per risk, mechanism, slot and source.
    config:
      column_types:
        part: varchar
        risk: varchar
        mechanism: varchar
        slot: varchar
        source: varchar
        category: varchar
        cause: varchar
        input_table: varchar
        calls: boolean
        is_history: boolean
      meta: *chapters
    columns:
      - name: part
        description: The part of the project that holds the mechanism.
      - name: risk
        description: The risk whose exposure or PAF it gives.
      - name: mechanism
        description: The mechanism.
      - name: slot
        description: What the mechanism calls this input or output.
      - name: source
        description: The risk or indicator in the slot. Null for the risk itself.
      - name: category
        description: One category of that source.
      - name: cause
        description: The cause in the slot.
      - name: input_table
        description: The table whose rows call for the mechanism, in place of the source's being named anywhere.
      - name: calls
        description: True if a study that has this source calls for the mechanism.
      - name: is_history
        description: True if the source is needed in years that the study does not report.

  - name: risk_methods
    description: >-
      How each of the most detailed risks gets its PAF, in words. One row per risk.
    config:
      column_types:
        risk: varchar
        mechanism: varchar
        inputs: varchar
        also_built_in: varchar
        page: varchar
      meta: *chapters
    columns:
      - name: risk
        description: The risk.
      - name: mechanism
        description: Its chapter's method.
      - name: inputs
        description: What a study supplies for it, beside burden.
      - name: also_built_in
        description: What is built in for it, other than relative risks, a TMREL and PAFs of 1.
      - name: page
        description: The page of the manual that describes the method.
