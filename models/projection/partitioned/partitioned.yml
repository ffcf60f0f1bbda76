models:
  - {name: int_projected_draws, config: {tags: [summed]}}
  - {name: int_projected_estimates, config: {tags: [stored]}}
