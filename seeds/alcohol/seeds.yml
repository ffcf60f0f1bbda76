version: 2

seeds:
  - name: drinking_constants
    description: The printed constants of the drinking mechanism. One row per risk.
    config:
      column_types:
        risk: varchar
        sd_per_mean: double
        female_sd_per_mean_excess: double
        highest_dose: double
        grams_per_litre: double
        youngest_age: double
        citation: varchar
      meta:
        source: GBD 2021 Risk Factors Collaborators, Lancet 2024; 403, 2162-203, appendix 1.
        licence: CC BY 4.0.
    columns:
      - {name: risk, description: A risk in `risks`.}
      - {name: sd_per_mean, description: "The SD of grams a day between male drinkers, over their mean."}
      - {name: female_sd_per_mean_excess, description: What is added to `sd_per_mean` for women.}
      - {name: highest_dose, description: The grams a day up to which risk is integrated.}
      - {name: grams_per_litre, description: The density of pure alcohol.}
      - {name: youngest_age, description: "Below it, people with no share of drinkers are abstainers."}
      - {name: citation, description: Where the appendix prints them.}
