"""What the warehouse can say to each GATHER item, as paragraphs of Markdown."""

from collections.abc import Iterator, Sequence

from burdenhouse.export import markdown
from burdenhouse.export.bibliography import Bibliography
from burdenhouse.export.build import Build
from burdenhouse.export.markdown import listed, plain

Paragraphs = Iterator[str]

_HEADLINES = "from marts.attributable_burden where sex = 'Both' and age = 'All ages'"
_IS_USED = "record_id in (select record_id from audit.records where is_current and fate = 'used')"
_SET_ASIDE = """
    select path, reason, count(*) from audit.records where is_current
    and fate != 'used' group by all order by all
"""
_LEFT_OUT = """
    select risk, 'survey observations: ' || left_out, count(distinct observation_id)
    from marts.exposure_observations where left_out is not null group by all
    union all
    select cause, 'disease observations: ' || left_out, count(*)
    from marts.disease_observations where left_out is not null group by all
    union all
    select risk || ' on ' || cause, 'published results: trimmed by the fit', count(*)
    from marts.evidence_rows where is_trimmed group by all
    order by all
"""
_RAW_COLUMNS = (
    "select table_name, list(column_name) from duckdb_columns() where schema_name = 'raw' group by all"
)
# What an input table's used rows say of the people that they cover, where it has the column.
_COVERAGE = {
    "location": "count(distinct location)",
    "year": "min(year) || if(max(year) > min(year), '-' || max(year), '')",
    "sex": "string_agg(distinct coalesce(sex, 'Both'), ', ' order by coalesce(sex, 'Both'))",
    "age_start": "printf('%.3g', if(count(age_start) > 0, min(coalesce(age_start, 0)), null))"
    " || if(max(coalesce(age_end, 125)) = 125, ' and over', printf(' to under %.3g', max(age_end)))",
    "sample_size": "cast(sum(sample_size) as bigint)",
}
# Each step, after the relation and condition that show the study to have taken it, and its page.
_STEPS = (
    (
        "marts.exposure_observations",
        "is_tabulated",
        "Survey records were tabulated by their design",
        "exposure",
    ),
    (
        "marts.crosswalks",
        "true",
        "Observations by other definitions were adjusted to the reference",
        "exposure",
    ),
    ("marts.exposure_models", "true", "Exposure was modelled over places, years, ages and sexes", "st-gpr"),
    ("marts.exposure", "not is_modelled and mechanism is null", "Exposure was taken as supplied", "inputs"),
    (
        "marts.exposure",
        "mechanism is not null",
        "Some exposure was derived by its risk's own method",
        "risks",
    ),
    ("marts.evidence_scores", "true", "Relative risks were fitted to published results", "meta-regression"),
    ("marts.risk_curves", "not is_fitted", "Relative risks were taken as supplied or built in", "inputs"),
    ("marts.disease_models", "true", "Diseases were modelled from observations", "disease-model"),
    ("marts.burden", "origin != 'supplied'", "Burden was derived from deaths or prevalence", "burden"),
    ("raw.pafs", _IS_USED, "Some PAFs were taken as supplied", "inputs"),
    (
        *("marts.attributable_burden", "true"),
        "Each pair's PAF was applied to the burden of each place, year, sex and age, and the products summed",
        "methods",
    ),
    ("marts.mediation", "true", "Risks were combined with allowance for mediation", "methods"),
    ("marts.avoidable_burden", "true", "Exposure was changed as in each scenario", "scenarios"),
    ("marts.projected_burden", "true", "Mortality and population were projected", "projection"),
    ("marts.life_tables", "true", "Life tables were made from all-cause deaths", "life-tables"),
)
# Each uncertain input: its relation, its rows there, and those of them that are taken as certain.
_NO_BOUNDS = "lower is null or lower = upper"
_UNCERTAIN = (
    ("burden", "marts.burden", "number > 0", "number_lower is null or number_lower = number_upper"),
    ("exposure", "marts.exposure", "mechanism is null", _NO_BOUNDS),
    ("relative risks other than 1", "marts.risk_curves", "val != 1", _NO_BOUNDS),
    ("TMRELs", "marts.tmrel", "true", _NO_BOUNDS),
    ("mediation factors", "marts.mediation", "true", _NO_BOUNDS),
    ("supplied PAFs", "raw.pafs", _IS_USED, _NO_BOUNDS),
)
_OTHER_RESULTS = {
    "avoidable_burden": "avoidable burden",
    "projected_burden": "projected burden",
    "summary_exposure": "summary exposure values",
    "life_expectancy_gains": "gains in life expectancy",
    "exposure_series": "modelled exposure",
    "evidence_scores": "fitted relative risks",
    "disease_estimates": "modelled disease rates",
    "sdi": "the Socio-demographic Index",
}


class Facts:
    def __init__(self, build: Build, bibliography: Bibliography) -> None:
        self._build, self._bibliography = build, bibliography

    def scope(self) -> Paragraphs:
        build = self._build
        if measures := build.values(f"select distinct measure {_HEADLINES} order by all"):
            places = "from intermediate.int_place_years where is_computed"
            groups = "from intermediate.int_groups"
            lists = {
                "Risks": "select distinct risk from staging.stg_risks"
                " semi join intermediate.int_pair_groups using (risk_id) order by all",
                "Causes": "select distinct cause from staging.stg_causes"
                " semi join intermediate.int_pair_groups using (cause_id) order by all",
                "Places": f"select distinct location {places} order by all",
                "Years": f"select distinct year {places} order by all",
                "Sexes": f"select distinct sex {groups} order by all",
                "Ages": f"select age {groups} group by age, age_start, age_end order by age_start, age_end",
            }
            yield f"Burden attributable to risks, in {listed(measures)}."
            yield "\n".join(f"- {name}: {listed(build.values(query))}." for name, query in lists.items())
        if others := [words for mart, words in _OTHER_RESULTS.items() if build.has_rows(f"marts.{mart}")]:
            yield f"{'Also estimated' if measures else 'Estimated'}: {listed(others)}."

    def addresses(self) -> Paragraphs:
        rows = [(each.citation, each.url) for each in self._bibliography.sources if each.url and each.is_used]
        yield markdown.table(("source", "address"), rows) if rows else ""

    def exclusions(self) -> Paragraphs:
        ((used, rows),) = self._build.rows(
            "select count(*) filter (fate = 'used'), count(*) from audit.records where is_current"
        )
        yield f"The build used {used:,} of its {rows:,} input rows. `audit.records` has the fate of each."
        yield from self._table("Rows that were set aside:", ("file", "reason", "rows"), _SET_ASIDE)
        yield from self._table("What the models left out:", ("of", "what and why", "count"), _LEFT_OUT)

    def sources(self) -> Paragraphs:
        build, rows = self._build, []
        raw = dict(build.rows(_RAW_COLUMNS))
        for number, path, table, citation in build.rows(
            "select source_id, path, input_table, citation from audit.sources where is_current order by"
            " source_id"
        ):
            facts = ", ".join(sql if name in raw[table] else "null" for name, sql in _COVERAGE.items())
            used = f"from audit.records where is_current and fate = 'used' and source_id = {number}"
            ((count, places, *coverage),) = build.rows(
                f"select count(*), {facts} from raw.{table} semi join ({used}) using (record_id)"
            )
            if count:
                rows.append((path, table, citation or "NOT GIVEN", count, places or None, *coverage))
        header = ("file", "table", "citation", "rows used", "places", "years", "sexes", "ages", "sample size")
        yield "Each file that was used, and what its used rows name. A blank means all, or not stated."
        yield markdown.table(header, rows)

    def biases(self) -> Paragraphs:
        yield from self._table(
            "Definitions that were adjusted to the reference:",
            ("risk", "category", "definition", "scale", "difference", "standard error"),
            "select risk, category, definition, scale, beta, beta_se from marts.crosswalks order by all",
        )
        yield from self._table(
            "Signs of bias in the published results. An Egger's p below 0.05 suggests publication bias.",
            ("risk", "cause", "bias covariates selected", "Egger's p"),
            "select risk, cause, bias_covariates, egger_p from marts.evidence_scores order by all",
        )

    def other_inputs(self) -> Paragraphs:
        yield "These built-in tables were used, unchanged:"
        yield self._bibliography.built_in_text()

    def licences(self) -> Paragraphs:
        rows = [
            (file.path, source.licence or "NOT GIVEN", file.sha256)
            for source in self._bibliography.sources
            for file in source.files
            if file.used_rows
        ]
        yield "The hashes let a reader confirm that a file is the one that was read."
        yield markdown.table(("file", "licence", "SHA-256"), rows)

    def overview(self) -> Paragraphs:
        taken = [(step, page) for *rows, step, page in _STEPS if self._build.has_rows(*rows)]
        yield (
            "The study follows the comparative risk assessment of GBD 2021. Its steps, with the manual's"
            " pages:"
        )
        yield "\n".join(f"{number}. {step} (docs/{page}.md)." for number, (step, page) in enumerate(taken, 1))

    def formulas(self) -> Paragraphs:
        if self._build.has_rows("marts.attributable_burden"):
            yield (
                "- PAF = 1 - 1 / mean RR, where each relative risk is measured from the theoretical"
                " minimum-risk"
                " exposure level (TMREL), or from the reference category.\n"
                "- Attributable burden = PAF x burden, in each place, year, sex, age and cause.\n"
                "- The PAF of several risks = 1 - product(1 - PAF), after each excess risk has been"
                " multiplied by"
                " (1 - mediation factor) for each of its mediators among them.\n"
                "- Totals are sums of counts. Their rates and PAFs are derived from those sums."
            )
        yield "docs/methods.md in burdenhouse's manual has each formula and every departure from these works:"
        yield "\n".join(f"- {plain(work)}" for work, _ in self._bibliography.methods)

    def models(self) -> Paragraphs:
        yield from self._table(
            "Relative risks that were fitted:",
            ("risk", "cause", "form", "studies", "results", "trimmed", "fallbacks"),
            "select risk, cause, form, study_count, row_count, trimmed_count, notes from"
            " marts.evidence_scores"
            " order by all",
        )
        yield from self._table(
            "Exposure that was modelled:",
            ("risk", "category", "model", "scale", "first stage", "surveys", "observations"),
            "select risk, category, model, scale, stage_one, surveys, observations from marts.exposure_models"
            " order by all",
        )
        yield from self._table(
            "Diseases that were modelled:",
            ("cause", "measure", "surveys", "observations", "converged"),
            "select cause, measure, surveys, observations, is_converged from marts.disease_models order"
            " by all",
        )

    def performance(self) -> Paragraphs:
        yield from self._table(
            "Exposure that was predicted with its survey held out. Coverage is of 95% intervals.",
            ("risk", "category", "values", "root mean square error", "coverage"),
            "select risk, category, held_out_count, held_out_rmse, held_out_coverage from"
            " marts.exposure_models"
            " where held_out_count > 0 order by all",
        )
        yield from self._table(
            "The strength of the evidence:",
            ("risk", "cause", "score", "stars"),
            "select risk, cause, score, stars from marts.evidence_scores order by all",
        )
        ((passed, checks),) = self._build.rows(
            "select count(*) filter (success), count(*) from audit.checks where is_current"
        )
        yield (
            f"{passed:,} of {checks:,} checks on the inputs and results passed."
            + " The others are the warnings under item 18." * (passed < checks)
            + " They test consistency, and not accuracy. The build ran no sensitivity analysis."
        )

    def uncertainty(self) -> Paragraphs:
        build = self._build
        if not build.draws:
            yield "None was accounted for: each input was taken at its central value."
            return
        yield (
            f"The calculation was repeated in {build.draws:,} stratified draws of the inputs, with the seed"
            f" {build.seed}. An estimate is their mean, and its interval runs from their 2.5% to their"
            " 97.5% point."
            " All places share a draw of a relative risk and of a TMREL. An input that is known only by its"
            " interval moves as one over the years, so a change's interval holds no doubt about that"
            " input's trend."
        )
        counts = [
            (
                name,
                *build.rows(f"select count(*), count(*) filter ({certain}) from {relation} where {kind}")[0],
            )
            for name, relation, kind, certain in _UNCERTAIN
        ]
        rows = [(name, count - certain, certain) for name, count, certain in counts if count]
        yield "The inputs' values, counted once for each row of the mart that shows them:"
        yield markdown.table(("input", "values with an interval", "values taken as certain"), rows)
        yield (
            "Not accounted for: the population, the reference life table, a supplied standard deviation"
            " between"
            " people, the shape of an exposure's distribution, and whether each pair is causal."
        )

    def code(self) -> Paragraphs:
        yield f"The estimates were made by {self._bibliography.software}"
        yield from self._table(
            "The study has dbt models of its own:",
            ("file", "SHA-256"),
            "select path, sha256 from audit.model_files where is_current order by all",
        )

    def files(self) -> Paragraphs:
        yield "`burdenhouse export DIR marts` writes every result as CSV, with its columns described."

    def intervals(self) -> Paragraphs:
        if not self._build.draws:
            yield "**This build has no intervals, and does not meet the item.** Build it again with draws."
            return
        yield (
            "The marts give 95% uncertainty intervals, in the columns that end in `lower` and `upper`. The"
            " decomposition has none, and a change has one only where draws were kept."
        )

    def earlier_builds(self) -> Paragraphs:
        earlier = self._build.values(
            "select run_id from audit.runs where status = 'built' and not is_current"
        )
        if earlier:
            yield (
                f"The warehouse records {len(earlier):,} earlier build{'s' * (len(earlier) > 1)}."
                f" `burdenhouse diff DIR --from {max(earlier)}` shows what has changed since the last."
            )

    def limitations(self) -> Paragraphs:
        build = self._build
        if build.is_simulated:
            yield "Some or all of the inputs are simulated."
        yield from self._table(
            "Some all-age totals lack some of their parts, and cover only what is known:",
            ("they lack", "totals"),
            f"select lacks, count(*) {_HEADLINES} and not is_complete group by all order by all",
        )
        unsurveyed = "from marts.exposure where is_modelled and not place_has_data"
        if places := build.values(f"select distinct location {unsurveyed} order by all"):
            yield (
                "These places have modelled exposure, for some risk, with no data of their own:"
                f" {listed(places)}."
            )
        if build.has_rows("marts.burden", "origin = 'deaths by code'"):
            yield "Deaths with ill-defined codes were not redistributed."
        if build.has_rows("marts.burden", "origin like '%prevalence'"):
            yield "YLDs that were derived from prevalence have no correction for comorbidity."
        if build.has_rows("marts.attributable_burden"):
            yield (
                "`All risk factors` means the study's risks alone. Risks are taken to be independent of each"
                " other within a place, year, sex and age, and to multiply, apart from mediation."
            )
        if warnings := build.values(
            "select message from audit.checks where is_current and not success order by all"
        ):
            yield "The build's warnings:"
            yield "\n".join(f"- {plain(warning)}" for warning in warnings)

    def _table(self, caption: str, header: Sequence[str], query: str) -> Paragraphs:
        if rows := self._build.rows(query):
            yield caption
            yield markdown.table(header, rows)
