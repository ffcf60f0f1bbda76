version: 2

seeds:
  - name: lead_constants
    description: The constants of lead's methods. One row per constant.
    config:
      column_types: {name: varchar, val: double, lower: double, upper: double, unit: varchar, citation: varchar}
      meta:
        source: "GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, lead exposure."
        licence: CC BY 4.0
    columns:
      - name: name
        description: The constant. `preindustrial_blood_lead` is blood lead's TMREL too.
      - name: val
        description: Its value.
      - name: lower
        description: The low end of its 95% interval; null if it is certain.
      - name: upper
        description: The high end of its 95% interval; null if it is certain.
      - name: unit
        description: Its unit.
      - name: citation
        description: Where it comes from.

  - name: shift_unit_limits
    description: Limits that no population's mean passes, unless it is in another unit. One row per risk or indicator.
    config:
      column_types: {risk: varchar, lowest: double, highest: double, usual_slip: varchar}
      meta:
        source: Our own, set wide. They refuse inputs, and enter no result.
        licence: The project's.
    columns:
      - name: risk
        description: The risk or indicator.
      - name: lowest
        description: The lowest mean or TMREL that is accepted, in its own unit.
      - name: highest
        description: The highest.
      - name: usual_slip
        description: The units that a value outside them is likely to be in.

  - name: shift_curves
    description: >
      The indicators whose relative risks only shifts read, so that a cause can have a curve and keep its
      mediator's PAF of 1. One row per mediator.
    config:
      column_types: {mediator: varchar, indicator: varchar}
      meta:
        source: Our own.
        licence: The project's.
    columns:
      - name: mediator
        description: A risk that some causes are wholly due to.
      - name: indicator
        description: The name to give those causes' curves under.
