"""The published works that the methods follow, and the marts that show each to have been used."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Work:
    key: str
    #: BibTeX's entry type and fields.
    kind: str
    fields: dict[str, str]
    #: The marts that have rows if the study followed it, and for what. None: every study does.
    uses: dict[str | None, str]

    def __str__(self) -> str:
        fields = self.fields
        authors = fields["author"].replace(",", "").replace(" and others", " et al").replace(" and ", ", ")
        where = f"{fields.get('journal') or fields['publisher']} {fields['year']}"
        where += f"; {fields['volume']}: {fields['pages'].replace('--', '-')}" if "volume" in fields else ""
        doi = f" doi:{fields['doi']}" if "doi" in fields else ""
        return f"{authors.strip('{}')}. {fields['title']}. {where}.{doi}"


GBD_2021 = Work(
    "gbd2021risks",
    "article",
    {
        "author": "{GBD 2021 Risk Factors Collaborators}",
        "title": "Global burden and strength of evidence for 88 risk factors in 204 countries and 811"
        " subnational locations, 1990-2021: a systematic analysis for the Global Burden of Disease Study"
        " 2021",
        "journal": "Lancet",
        "year": "2024",
        "volume": "403",
        "pages": "2162--2203",
        "doi": "10.1016/S0140-6736(24)00933-4",
    },
    {
        None: "comparative risk assessment",
        "exposure_models": "modelling exposure from surveys",
        "disease_models": "the disease model",
        "summary_exposure": "summary exposure values",
        "sdi": "the Socio-demographic Index",
    },
)
GATHER = Work(
    "stevens2016gather",
    "article",
    {
        "author": "Stevens, GA and Alkema, L and Black, RE and others",
        "title": "Guidelines for Accurate and Transparent Health Estimates Reporting: the GATHER statement",
        "journal": "Lancet",
        "year": "2016",
        "volume": "388",
        "pages": "e19--e23",
        "doi": "10.1016/S0140-6736(16)30388-9",
    },
    {},
)
METHODS = (
    GBD_2021,
    Work(
        "zheng2021trimmed",
        "article",
        {
            "author": "Zheng, P and Barber, R and Sorensen, RJD and Murray, CJL and Aravkin, AY",
            "title": "Trimmed constrained mixed effects models: formulations and algorithms",
            "journal": "Journal of Computational and Graphical Statistics",
            "year": "2021",
            "volume": "30",
            "pages": "544--556",
        },
        {"evidence_scores": "meta-regression of relative risks", "crosswalk_pairs": "crosswalks"},
    ),
    Work(
        "zheng2022proof",
        "article",
        {
            "author": "Zheng, P and Afshin, A and Biryukov, S and others",
            "title": "The Burden of Proof studies: assessing the evidence of risk",
            "journal": "Nature Medicine",
            "year": "2022",
            "volume": "28",
            "pages": "2038--2044",
            "doi": "10.1038/s41591-022-01973-2",
        },
        {"evidence_scores": "evidence scores and stars"},
    ),
    Work(
        "kuhn2016beyond",
        "article",
        {
            "author": "Kuhn, R and Rothman, DS and Turner, S and Solórzano, J and Hughes, B",
            "title": "Beyond attributable burden: estimating the avoidable burden of disease associated with"
            " household air pollution",
            "journal": "PLOS ONE",
            "year": "2016",
            "doi": "10.1371/journal.pone.0149669",
        },
        {"projected_burden": "projection of avoidable burden"},
    ),
    Work(
        "preston2001demography",
        "book",
        {
            "author": "Preston, SH and Heuveline, P and Guillot, M",
            "title": "Demography: measuring and modeling population processes",
            "publisher": "Blackwell",
            "year": "2001",
        },
        {"life_tables": "life tables", "projected_population": "projection of the population"},
    ),
)
