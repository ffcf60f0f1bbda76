sources:
  - name: raw
    schema: raw
    tables:
      - name: grid_cells
        description: The exposure and the people of each grid cell.
        config:
          meta:
            required: risk location cell population val
            optional: year lower upper
            kinds: {cell: text, population: number}
            is_exposure: true
            unused: no burden in its place and year, or nobody lives there
      - name: daily_temperatures
        description: Daily mean temperature in °C, by cell and date, or as person-days in each temperature zone.
        config:
          meta:
            required: location population val
            optional: year cell date zone days lower upper
            kinds: {cell: text, date: text, population: number, zone: number, days: number}
            is_exposure: true
            unused: no burden in its place and year, nobody lives there, or no relative risks
      - name: temperature_risks
        description: Each cause's relative risk by daily mean temperature (`level`) and annual mean (`zone`).
        config:
          meta:
            required: cause zone level val
            optional: lower upper
            kinds: {zone: number}
            unused: no burden of its cause, no people in its zone, or a duplicate
