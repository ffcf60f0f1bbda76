version: 2

seeds:
  - name: locations
    description: The GBD 2021 location hierarchy. One row per place.
    config:
      column_types:
        location: varchar
        name: varchar
        parent: varchar
        level: integer
        iso3: varchar
        gbd_id: integer
        sort_order: integer
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, table S4. Country codes
          and ids: country-converter 1.3.2 (Stadler 2017). Region and super-region ids: public GBD analysis
          code.
        licence: >-
          CC BY 4.0. The codes and ids are facts; country-converter, whose code is not used, is GPL-3.0.
    columns:
      - name: location
        description: Unique label and key. It is `name`, with a suffix in brackets where names collide.
      - name: name
        description: The GBD Results Tool's spelling.
      - name: parent
        description: The `location` above; null for Global.
      - name: level
        description: "0 Global, 1 super-region, 2 region, 3 country or territory, 4-6 subnational."
      - name: iso3
        description: ISO 3166-1 alpha-3 code; countries and territories only.
      - name: gbd_id
        description: GBD location id; null for subnational places.
      - name: sort_order
        description: Position in a depth-first walk of the hierarchy, from 1.

  - name: risks
    description: The GBD 2021 risk hierarchy, with the unit and direction of each risk. One row per risk.
    config:
      column_types:
        risk: varchar
        parent: varchar
        gbd_id: integer
        unit: varchar
        harmful: varchar
        monotone: varchar
        sort_order: integer
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, table S1 and the risk
          chapters. Ids: gbd-mapping 4.1.6, Institute for Health Metrics and Evaluation.
        licence: CC BY 4.0; ids BSD-3-Clause.
    columns:
      - name: risk
        description: Name and key.
      - name: parent
        description: The `risk` above; null for All risk factors.
      - name: gbd_id
        description: GBD risk (REI) id.
      - name: unit
        description: Unit of exposure; null for categorical risks and for those with several units.
      - name: harmful
        description: "The side of the TMREL that does harm: `high`, `low` or `both`."
      - name: monotone
        description: "Shape imposed on a fitted curve: `increasing`, `decreasing`, or null for none."
      - name: sort_order
        description: Position in a depth-first walk of the hierarchy, from 1.

  - name: causes
    description: >-
      The GBD 2021 cause hierarchy, with the ages and sexes at which each cause can occur. One row per cause.
    config:
      column_types:
        cause: varchar
        parent: varchar
        gbd_id: integer
        sex: varchar
        yll_age_start: double
        yll_age_end: double
        yld_age_start: double
        yld_age_end: double
        sort_order: integer
      meta:
        source: gbd-mapping 4.1.6, Institute for Health Metrics and Evaluation
        licence: BSD-3-Clause
    columns:
      - name: cause
        description: Key, in the GBD Results Tool's spelling.
      - name: parent
        description: The `cause` above; null for All causes. Siblings are disjoint.
      - name: gbd_id
        description: GBD cause id.
      - name: sex
        description: "`Male` or `Female` where only one sex is affected; otherwise null."
      - name: yll_age_start
        description: First age with deaths and YLLs, in years; null for a cause that does not kill.
      - name: yll_age_end
        description: Age at which deaths and YLLs stop, exclusive; 125 for an open end.
      - name: yld_age_start
        description: First age with YLDs, in years; null for a cause without them.
      - name: yld_age_end
        description: Age at which YLDs stop, exclusive; 125 for an open end.
      - name: sort_order
        description: Position in a depth-first walk of the hierarchy, from 1.

  - name: age_groups
    description: GBD age group ids and the ages they cover. One row per id; the bands overlap.
    config:
      column_types:
        gbd_id: integer
        age: varchar
        age_start: double
        age_end: double
      meta:
        source: >-
          Public code of the Institute for Health Metrics and Evaluation; the ids of wide bands are
          model-labelled.
        licence: Identifiers and ages, taken as facts.
    columns:
      - name: gbd_id
        description: GBD age group id and key.
      - name: age
        description: Label.
      - name: age_start
        description: First age, in years (days / 365); null for Age-standardized and Birth.
      - name: age_end
        description: Age at which the band stops, exclusive; 125 for an open end.

  - name: standard_population
    description: The WHO world standard population for 2000-2025. One row per age band.
    config:
      column_types:
        age_start: double
        age_end: double
        val: double
      meta:
        source: >-
          Ahmad et al., Age standardization of rates: a new WHO standard, GPE Discussion Paper 31, World
          Health Organization, 2001
        licence: Published figures, taken as facts.
    columns:
      - name: age_start
        description: First age, in years.
      - name: age_end
        description: Age at which the band stops, exclusive; 125 for an open end.
      - name: val
        description: >-
          Percent of the population as published. Rounding makes the sum 100.035, so divide by the sum.

  - name: risk_outcome_pairs
    description: >-
      The risk-outcome pairs of GBD 2021. One row per printed risk label and cause, so a (risk, cause) can
      occur twice.
    config:
      column_types:
        risk: varchar
        cause: varchar
        risk_as_printed: varchar
        status: varchar
      meta:
        source: "GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, table S7"
        licence: CC BY 4.0
    columns:
      - name: risk
        description: A `risk` in the risks seed.
      - name: cause
        description: A `cause` in the causes seed.
      - name: risk_as_printed
        description: The appendix's own label, which may name only a part of the risk.
      - name: status
        description: "`kept` from GBD 2019, or `added` in GBD 2021."

  - name: mediated_pairs
    description: >-
      Pairs whose effect passes through another risk in GBD 2021. One row per printed risk label, mediator and
      cause.
    config:
      column_types:
        risk: varchar
        mediator: varchar
        cause: varchar
        risk_as_printed: varchar
        status: varchar
      meta:
        source: "GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, table S8"
        licence: CC BY 4.0
    columns:
      - name: risk
        description: A `risk` in the risks seed.
      - name: mediator
        description: The `risk` that carries part of the effect.
      - name: cause
        description: A `cause` in the causes seed.
      - name: risk_as_printed
        description: The appendix's own label, which may name only a part of the risk.
      - name: status
        description: "`kept` from GBD 2019, or `added` in GBD 2021."

  - name: mediation_factors
    description: >-
      The share of a risk's excess risk that passes through a mediator. One row per risk, mediator and cause.
    config:
      column_types:
        risk: varchar
        mediator: varchar
        cause: varchar
        val: double
        lower: double
        upper: double
      meta:
        source: "GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, table S6"
        licence: CC BY 4.0
    columns:
      - name: risk
        description: A `risk` in the risks seed.
      - name: mediator
        description: The `risk` that carries part of the effect.
      - name: cause
        description: A `cause` in the causes seed. A parent stands for each cause under it.
      - name: val
        description: Mediation factor, from 0 to 1.
      - name: lower
        description: Lower 95% bound as printed; it can be below 0.
      - name: upper
        description: Upper 95% bound as printed; it can be above 1.

  - name: tmrels
    description: >-
      Theoretical minimum risk exposure levels, each a uniform range. One row per risk, sex and age band.
    config:
      column_types:
        risk: varchar
        sex: varchar
        age_start: double
        age_end: double
        lower: double
        upper: double
        note: varchar
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, table S9 and the risk
          chapters
        licence: CC BY 4.0
    columns:
      - name: risk
        description: A `risk` in the risks seed.
      - name: sex
        description: "`Male` or `Female`; null for both."
      - name: age_start
        description: First age, in years; null for all ages.
      - name: age_end
        description: Age at which the row stops, exclusive; null for all ages.
      - name: lower
        description: Lower end, in the risk's unit.
      - name: upper
        description: Upper end, in the risk's unit.
      - name: note
        description: How the printed value was read, where that needed a decision.

  - name: pafs_of_one
    description: Pairs in which the whole of the cause is due to the risk by definition. One row per pair.
    config:
      column_types:
        risk: varchar
        cause: varchar
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, general methods and the
          risk chapters
        licence: CC BY 4.0
    columns:
      - name: risk
        description: A `risk` in the risks seed.
      - name: cause
        description: A `cause` in the causes seed.

  - name: shared_curves
    description: Risks that are read off another risk's curves and add up to it. One row per risk.
    config:
      column_types:
        risk: varchar
        curve_risk: varchar
        role: varchar
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, ambient and household
          air pollution chapters
        licence: CC BY 4.0
    columns:
      - name: risk
        description: A `risk` in the risks seed.
      - name: curve_risk
        description: The `risk` that holds the curves and the TMREL.
      - name: role
        description: "`base` for the exposure everyone has; `excess` for exposure added to it."

  - name: name_crosswalks
    description: Other names for places, causes and risks. One row per kind and alias.
    config:
      column_types:
        kind: varchar
        alias: varchar
        name: varchar
      meta:
        source: >-
          Labels in GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1; short and
          official country names in country-converter 1.3.2 and pycountry 26.2.16; the rest are model-labelled.
        licence: CC BY 4.0 for the labels of the appendix; the rest are names, taken as facts.
    columns:
      - name: kind
        description: "`location`, `cause` or `risk`."
      - name: alias
        description: A name that differs from the key by more than case, accents, punctuation and spacing.
      - name: name
        description: The key in the seed of that kind.

  - name: overlapping_groups
    description: >-
      Labels in GBD downloads that overlap the hierarchies, and are set aside to avoid double counting. One
      row per kind and name.
    config:
      column_types:
        kind: varchar
        name: varchar
        gbd_id: integer
      meta:
        source: >-
          Causes: gbd-mapping 4.1.6, Institute for Health Metrics and Evaluation. Locations: model-labelled.
        licence: BSD-3-Clause for the causes; the rest are names, taken as facts.
    columns:
      - name: kind
        description: "`location` or `cause`."
      - name: name
        description: The GBD Results Tool's label.
      - name: gbd_id
        description: GBD id; null for locations.

  - name: sd_corrections
    description: >-
      What a modelled SD is multiplied by, to leave out each person's variation from day to day. One row per
      risk and age band.
    config:
      column_types:
        risk: varchar
        age_start: double
        age_end: double
        val: double
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, systolic blood
          pressure, table 7. The factor for ages 25-29 also stands for younger ones.
        licence: CC BY 4.0.
    columns:
      - name: risk
        description: The `risk`.
      - name: age_start
        description: The first age in the band.
      - name: age_end
        description: The age at which the band ends.
      - name: val
        description: The SD of usual levels over the SD of single readings.

  - name: outcomes
    description: >-
      Outcomes that have relative risks but no burden of their own. Their PAFs are reallocated to causes. One row
      per outcome.
    config:
      column_types:
        cause: varchar
      meta:
        source: GBD 2021 Risk Factors Collaborators, Lancet 2024; 403 2162-203, appendix 1, bone mineral density.
        licence: CC BY 4.0.
    columns:
      - name: cause
        description: The outcome's name, which stands wherever a cause's does.
