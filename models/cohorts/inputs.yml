sources:
  - name: raw
    schema: raw
    tables:
      - name: persistence
        description: Of those first exposed in some year, the share who are exposed `years_later`.
        config:
          meta:
            required: risk years_later val
            optional: lower upper
            kinds: {years_later: number}
            unused: a duplicate
