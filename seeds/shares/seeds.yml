version: 2

seeds:
  - name: nested_shares
    description: How people are divided, step by step, into a risk's categories. One row per risk and part.
    config:
      column_types:
        risk: varchar
        whole: varchar
        part: varchar
        indicator: varchar
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, chapters on unsafe
          water, unsafe sanitation and suboptimal breastfeeding.
        licence: CC BY 4.0
    columns:
      - name: risk
        description: The risk.
      - name: whole
        description: "`everyone`, or another row's part."
      - name: part
        description: A part of the whole. One that is not divided further is a category.
      - name: indicator
        description: The part's share of the whole. Blank for the rest; with no such row, the shares are rescaled.

  - name: share_limits
    description: The people whom a derived exposure or a direct share is defined for. One row per subject.
    config:
      column_types:
        subject: varchar
        sex: varchar
        age_start: double
        age_end: double
        citation: varchar
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, the chapters cited.
        licence: CC BY 4.0
    columns:
      - name: subject
        description: A risk or an indicator. One that is not listed has no limits.
      - name: sex
        description: Male, Female or Both.
      - name: age_start
        description: The first age, in years.
      - name: age_end
        description: The age at which it ends.
      - name: citation
        description: The chapter and section.

  - name: category_cuts
    description: The categories that are cut from a distribution. One row per risk and category.
    config:
      column_types:
        risk: varchar
        category: varchar
        level_lower: double
        level_upper: double
        prevalence: varchar
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, chapters on child
          growth failure and zinc deficiency.
        licence: CC BY 4.0
    columns:
      - name: risk
        description: The risk.
      - name: category
        description: It holds the people below its level who are in no lower category.
      - name: level_lower
        description: The level is uniform from this. Blank for the highest category.
      - name: level_upper
        description: The top of that range.
      - name: prevalence
        description: The indicator that gives the share of everyone below the level.

  - name: cut_distributions
    description: The distributions that categories are cut from. One row per indicator.
    config:
      column_types:
        indicator: varchar
        family: varchar
        origin: double
        least_mean: double
        most_mean: double
        least_sd: double
        typical_sd: double
        most_sd: double
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, chapters on child
          growth failure and zinc deficiency. They print none of these settings, which are ours.
        licence: CC BY 4.0
    columns:
      - name: indicator
        description: The indicator that holds the mean.
      - name: family
        description: The distribution, where the study has no ensemble weights.
      - name: origin
        description: The level that the families, which need positive values, count from.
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
