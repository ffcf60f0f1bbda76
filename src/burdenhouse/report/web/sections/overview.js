// The headline, and how to read the rest.

const GLOSSARY = [
  ["Attributable burden", "What would not have happened if exposure had been at the level of least risk, the TMREL."],
  ["Population attributable fraction (PAF)", "Attributable burden as a share of all the burden. It is negative where exposure protects."],
  ["DALYs", "Disability-adjusted life years: years of life lost (YLLs) plus years lived with disability (YLDs)."],
  ["Age-standardised rate", "The rate that a standard population would have. Use it to compare places or years."],
  ["All risk factors", "The risks in this study together, allowing for their overlap. Risks that it lacks are not counted."],
  [
    "Uncertainty",
    STUDY.run.draws
      ? `Estimates are means of ${counted(STUDY.run.draws, "draw")}, and brackets hold their 95% uncertainty intervals (UI).` +
        (holds("changes") ? " Those of a change hold no doubt about the trend of an input that came with only an interval." : "")
      : "This study took every input at its central value, so its burden has no intervals.",
  ],
];

function estimateTile(name, [estimate, interval], unit, detail) {
  return estimate !== NO_ESTIMATE && [name, [estimate, unit && html("small", {}, ` ${unit}`)], interval && ["95% UI ", html("span", {}, interval)], detail];
}

function headline(total, leader) {
  const [place, measure] = [placeWords(total.location, [total]), measureWord(total.measure)];
  const { year, sex, number, paf, lacks } = total;
  if (!isKnown(number)) return html("p", { class: "headline" }, `There is no estimate for ${place} in ${year}: exposure is missing.`);
  const [estimate, interval] = estimateParts(...estimateIn(total, "number"));
  const whole = /ages|causes/.test(lacks) ? `the ${measure} in the study's data` : `all ${measure}`;
  return html(
    "p",
    { class: "headline" },
    `In ${place} in ${year}, `,
    html("strong", {}, `${estimate} ${measure}`),
    interval && ` (${interval})`,
    sex !== "Both" && ` of ${sexWord(sex)}`,
    " were attributable to the study's risks",
    isKnown(paf) ? `: ${numberText(paf, { percent: true })} of ${whole}. ` : ". ",
    leader?.number > 0 && ["The leading risk was ", html("strong", {}, inSentence(leader.risk)), "."],
  );
}

async function overviewTiles(total, standardised) {
  const { location, year, sex, measure, risk } = total;
  const [keys, word] = [{ location, sex, risk }, measureWord(measure)];
  const second = measuresIn("burden").find((each) => each !== measure);
  const [other] = (await load("burden", second)).where({ ...keys, year, age: "All ages", cause: ALL_CAUSES }).rows();
  const [gain] = (await load("gains")).where({ ...keys, year, scenario: null }).rows();
  const changes = (await load("changes", measure)).where({ ...keys, to_year: year, age: "Age-standardized" }).rows();
  const change = d3.least(changes, (row) => row.from_year);
  const parts = (row, column, style) => estimateParts(...estimateIn(row, column), style);
  // The caution under the tiles speaks for the headline's own gaps.
  const tile = (row, name, texts, unit) => estimateTile(name, texts, unit, row.lacks !== total.lacks && lacksLine(row));
  return tiles([
    tile(total, `Attributable ${word}`, parts(total, "number")),
    other && tile(other, `Attributable ${measureWord(second)}`, parts(other, "number")),
    standardised && isKnown(standardised.rate_per_100k)
      ? tile(standardised, "Age-standardised rate", parts(standardised, "rate_per_100k"), `${word} per 100,000`)
      : tile(total, "Rate, all ages", parts(total, "rate_per_100k"), `${word} per 100,000`),
    change
      ? tile(change, `Change in that rate since ${change.from_year}`, changeParts(change))
      : tile(total, `Share of ${word} (PAF)`, parts(total, "paf", { percent: true })),
    gain && tile(gain, "Life expectancy lost", parts(gain, "gain"), "years"),
  ]);
}

async function drawHeadline(view) {
  const chosen = view.narrow(await view.measureOf("burden"), "location", "year", "sex");
  const allAges = chosen.where({ age: "All ages" });
  const together = chosen.where({ cause: ALL_CAUSES, risk: ALL_RISKS });
  const [total] = together.where({ age: "All ages" }).rows();
  const [metric, risks] = [new Metric("number", view.chosen.measure), RISKS.cut(allAges.distinct("risk"))];
  const ranked = metric.ranked(allAges.where({ cause: ALL_CAUSES, risk: (risk) => risks.includes(risk) }).rows());
  const shown = ranked.slice(0, 10);
  if (total) {
    const cautions = gapsIn([total]).cautions.map((caution) => html("p", { class: "caution" }, caution));
    const [standardised] = together.where({ age: "Age-standardized" }).rows();
    view.add(headline(total, ranked.length > 1 && ranked[0]), html("div", {}, await overviewTiles(total, standardised), cautions));
  }
  view.add(
    stackedFigure({
      title: `Leading risks for ${measureWord(metric.measure)} in ${placeWords(view.chosen.location, shown)}, ${view.chosen.year}`,
      subtitle: metric.subtitle(view.chosen),
      totals: shown,
      selection: allAges,
      causes: usualStack(stackLevels(allAges, ALL_CAUSES))?.names ?? [],
      by: "risk",
      metric,
      notes: [OVERLAP_NOTE, shownOf(shown, ranked, "risks")],
    }),
    card("How to read this report", null, terms(GLOSSARY)),
  );
}

SECTIONS.push({
  id: "overview",
  group: "Results",
  title: "Overview",
  tables: ["burden"],
  isShown: () => true,
  async draw(view) {
    if (holds("burden")) return drawHeadline(view);
    const others = shownSections.filter((section) => section.lead);
    const why = STUDY.limits.burden ? "This study's attributable burden is too large for a report." : "This study estimates no attributable burden.";
    view.add(
      html("p", { class: "headline" }, why),
      card("In this report", null, terms(others.map(({ id, title, lead }) => [linkTo(id, title), lead]))),
    );
  },
});
