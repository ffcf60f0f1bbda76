version: 2

seeds:
  - name: birth_margins
    description: The two margins of the grid of gestation and birthweight. One row per indicator.
    config:
      column_types:
        indicator: varchar
        threshold: double
        tmrel_lower: double
        tmrel_upper: double
        family: varchar
        least_mean: double
        most_mean: double
        least_sd: double
        typical_sd: double
        most_sd: double
        most_shift: double
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, chapter on low
          birthweight and short gestation, for the thresholds and the TMREL. The rest are ours.
        licence: CC BY 4.0
    columns:
      - name: indicator
        description: The indicator that holds the mean.
      - name: threshold
        description: The level that its prevalence is counted below.
      - name: tmrel_lower
        description: The start of the TMREL block.
      - name: tmrel_upper
        description: The end of the TMREL block.
      - name: family
        description: The distribution, where the study has no ensemble weights.
      - name: least_mean
        description: A mean below this is taken for a slip of unit.
      - name: most_mean
        description: So is one above this.
      - name: least_sd
        description: The narrowest spread that is accepted or fitted.
      - name: typical_sd
        description: Where the search for an SD starts.
      - name: most_sd
        description: The widest spread that is accepted or fitted.
      - name: most_shift
        description: A shift larger than this is taken for a slip of unit.

  - name: birth_constants
    description: The single numbers of the grid of gestation and birthweight. One row per constant.
    config:
      column_types:
        constant: varchar
        val: double
        citation: varchar
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, the chapters cited.
        licence: CC BY 4.0
    columns:
      - name: constant
        description: Its name.
      - name: val
        description: Its value.
      - name: citation
        description: The chapter and section.
