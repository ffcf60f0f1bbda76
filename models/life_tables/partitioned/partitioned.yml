models:
  - {name: int_life_tables, config: {tags: [stored]}}
  - {name: int_life_gains, config: {tags: [stored]}}
