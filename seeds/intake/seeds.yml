# Only the reader of input files uses these, so dbt does not load them.
seeds:
  - name: country_codes
    description: >-
      The two-letter code of each of GBD's countries.
    config:
      enabled: false
      column_types:
        iso2: varchar
        iso3: varchar
      meta:
        source: >-
          ISO 3166-1, as in pycountry 26.2.16.
        licence: Codes, taken as facts.
    columns:
      - name: iso2
        description: ISO 3166-1 alpha-2.
      - name: iso3
        description: ISO 3166-1 alpha-3.

  - name: other_places
    description: >-
      Places in other publishers' downloads that GBD's hierarchy lacks. One row per name.
    config:
      enabled: false
      column_types:
        kind: varchar
        name: varchar
        code: varchar
      meta:
        source: >-
          ISO 3166-1, as in pycountry 26.2.16; the rest are model-labelled.
        licence: Names, taken as facts.
    columns:
      - name: kind
        description: A `group` of countries, or a `territory`, which may be a former country.
      - name: name
        description: As the World Bank, the WHO, Our World in Data or ISO 3166 prints it.
      - name: code
        description: Its three-letter code, if it has one.

  - name: unit_conversions
    description: >-
      `amount` of `unit` is `standard_amount` of `standard_unit`. One row per risk and pair of units.
    config:
      enabled: false
      column_types:
        risk: varchar
        amount: double
        unit: varchar
        standard_amount: double
        standard_unit: varchar
        basis: varchar
      meta:
        source: >-
          The definitions of the units, and standard molar masses.
        licence: Facts.
    columns:
      - name: risk
        description: The risk or indicator that it holds for; null for any in the standard unit.
      - name: amount
        description: A quantity in `unit`.
      - name: unit
        description: As a file may give it.
      - name: standard_amount
        description: The same quantity in `standard_unit`.
      - name: standard_unit
        description: As in the seeds of risks and indicators.
      - name: basis
        description: The constants that it follows from, where it is not a matter of definition.

  - name: plausible_ranges
    description: >-
      The levels outside which a group's mean must be in another unit. One row per risk.
    config:
      enabled: false
      column_types:
        risk: varchar
        lowest: double
        highest: double
      meta:
        source: >-
          Model-labelled, and set well outside the means of any population.
        licence: MIT
    columns:
      - name: risk
        description: The risk. Those whose mechanisms check their own units are not here.
      - name: lowest
        description: In its built-in unit.
      - name: highest
        description: In its built-in unit.
