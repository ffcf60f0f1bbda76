const STUDY_LEGEND = { label: "A study's result", colour: MUTED, shape: "dot" };
const TRIMMED_LEGEND = { label: "Trimmed as an outlier", colour: RED, shape: "cross" };
const STUDY_STYLES = { rr: RATIO, val: RATIO, fitted_rr: RATIO };

const stars = (count) => html("span", { class: "stars", role: "img", "aria-label": `${count} of 5 stars` }, "★".repeat(count) + "☆".repeat(5 - count));
const ratingWords = (score) => `${counted(score.stars, "star")} of 5 · ${counted(score.study_count, "study", "studies")}`;

function comparison(row, unit) {
  const range = (lower, upper) => (!isKnown(upper) ? `${amount(lower)}+` : [...new Set([amount(lower), amount(upper)])].join("–"));
  if (row.alt_risk_cat) return `${row.alt_risk_cat} against ${row.ref_risk_cat}`;
  if (!isKnown(row.alt_risk_lower)) return "";
  return `${range(row.alt_risk_lower, row.alt_risk_upper)} against ${range(row.ref_risk_lower, row.ref_risk_upper)} ${unit ?? ""}`;
}

function studyPoint(row, x, y, unit) {
  const result = `Relative risk: ${estimateText(...estimateIn(row, "rr"), RATIO)}`;
  const tip = lines(`Study ${row.study_id}`, comparison(row, unit), result, row.is_trimmed && TRIMMED_LEGEND.label, `${row.path}, row ${row.row_number}`);
  return { x, y, tip, ...(row.is_trimmed ? TRIMMED_LEGEND : STUDY_LEGEND) };
}

function fitFigure(score, fit, studies, unit) {
  const middle = (lower, upper) => (lower + (upper ?? lower)) / 2;
  const curve = d3.scaleLinear(fit.map((row) => row.level), fit.map((row) => row.val)).clamp(true);
  const placed = studies.map((row) => ({
    ...row,
    level: middle(row.alt_risk_lower, row.alt_risk_upper),
    plotted_rr: Number((row.rr * curve(middle(row.ref_risk_lower, row.ref_risk_upper))).toPrecision(5)),
  }));
  const precision = (row) => 1 / Math.log(row.rr_upper / row.rr_lower);
  const radius = d3.scaleSqrt([0, d3.max(placed, precision)], [1.5, 6.5]);
  const scatter = placed.map((row) => ({ ...studyPoint(row, row.level, row.plotted_rr, unit), r: radius(precision(row)) }));
  const tip = (row) => lines(`At ${amount(row.level, unit)}`, `Relative risk: ${estimateText(row.val, row.outer_lower, row.outer_upper, RATIO)}`);
  const series = [
    { label: "Fitted curve", colour: BLUE, points: fit.map((row) => pointOf(row.level, [row.val, row.outer_lower, row.outer_upper], tip(row))) },
    { label: "Burden of proof", colour: INK, shape: "dashes", points: fit.map((row) => pointOf(row.level, [row.burden_of_proof])) },
  ];
  const under = () => Plot.areaY(fit, { x: "level", y1: "inner_lower", y2: "inner_upper", fill: BLUE, fillOpacity: 0.22 });
  return figure({
    title: `${pairWords(score)}: the fit`,
    subtitle: `Relative risk by exposure · ${ratingWords(score)}`,
    rows: [...placed.map((row) => ({ role: "study", ...row })), ...fit.map((row) => ({ role: "curve", ...row }))],
    styles: STUDY_STYLES,
    legend: [...legendOf(series), STUDY_LEGEND, score.trimmed_count > 0 && TRIMMED_LEGEND],
    notes: [
      "The outer band is the 95% interval with the differences between studies, and the inner one without. It is before any attenuation by age.",
      "A result lies at the middle of its exposure, or the start of an open range, times the curve at its reference. Larger dots are more precise.",
    ],
    half: true,
    draw: (width) => lineChart(width, { series, scatter, under, x: { unit: withUnit("Exposure", unit), zero: false }, y: { unit: "Relative risk", log: true } }),
  });
}

function forestFigure(score, fit, studies) {
  const pooled = fit.map((row) => ({ ...ratioItem(`Fitted: ${row.category}`, [row.val, row.outer_lower, row.outer_upper]), strong: true }));
  const results = studies.map((row) => {
    const label = [`Study ${row.study_id}`, comparison(row)].filter(Boolean).join(": ") + (row.is_trimmed ? " (trimmed)" : "");
    return ratioItem(label, estimateIn(row, "rr"), { colour: row.is_trimmed ? RED : MUTED, note: `${row.path}, row ${row.row_number}` });
  });
  return figure({
    title: `${pairWords(score)}: the fit`,
    subtitle: `Relative risk · ${ratingWords(score)}`,
    rows: [...fit.map((row) => ({ role: "fit", ...row })), ...studies.map((row) => ({ role: "study", ...row }))],
    styles: STUDY_STYLES,
    legend: [{ label: "Fitted", colour: BLUE, shape: "dot" }, STUDY_LEGEND, score.trimmed_count > 0 && { ...TRIMMED_LEGEND, shape: "dot" }],
    notes: ["Lines and brackets are 95% intervals. The fit's include the differences between studies."],
    draw: (width) => rowChart(width, [...pooled, ...results], { unit: "Relative risk", log: true }),
  });
}

function funnelFigure(score, studies, unit, half) {
  const scatter = studies.map((row) => studyPoint(row, row.residual, row.residual_sd, unit));
  const widest = 1.05 * (d3.max(studies, (row) => row.residual_sd) ?? 1);
  const reach = 1.96 * widest;
  const under = () => [
    Plot.areaX([0, widest], { y: (sd) => sd, x1: (sd) => -1.96 * sd, x2: (sd) => 1.96 * sd, fill: BLUE, fillOpacity: 0.1 }),
    Plot.ruleX([0], { stroke: MUTED }),
  ];
  const axes = { x: { unit: "Residual (ln relative risk)" }, y: { unit: "Standard deviation of the residual", reverse: true } };
  return figure({
    title: `${pairWords(score)}: funnel plot`,
    subtitle: `Each result less the fit · ${counted(score.row_count, "result")}`,
    rows: studies,
    styles: STUDY_STYLES,
    legend: [STUDY_LEGEND, score.trimmed_count > 0 && TRIMMED_LEGEND],
    cautions: [isKnown(score.egger_p) && score.egger_p < 0.05 && "Egger's test suggests publication bias."],
    notes: [
      "About 95% of results should lie in the funnel, evenly on both sides.",
      isKnown(score.egger_p) && `Egger's test for publication bias: p = ${numberText(score.egger_p)}.`,
    ],
    half,
    draw: (width) => lineChart(width, { series: [], scatter, under, ...axes, spanning: { x: [-reach, reach], y: [widest] } }),
  });
}

function scoresCard(scores, chosen) {
  const opener = ({ risk, cause }) => {
    const click = (event) => {
      event.preventDefault();
      choose({ risk, outcome: cause });
      scrollTo(0, 0);
    };
    return html("a", { href: "#evidence", click }, cause);
  };
  const numeric = (title, cell) => ({ title, cell, kind: "number" });
  const columns = [
    { title: "Risk", cell: (row) => row.risk },
    { title: "Outcome", cell: opener },
    { title: "Rating", cell: (row) => stars(row.stars) },
    numeric("Score", (row) => (isKnown(row.score) ? numberText(row.score) : "none")),
    numeric("Studies", (row) => row.study_count),
    numeric("Results", (row) => row.row_count),
    numeric("Trimmed", (row) => row.trimmed_count),
    { title: "Form", cell: (row) => row.form.replace("_", "-") },
    { title: "Bias covariates", cell: (row) => row.bias_covariates ?? "none" },
  ];
  const meaning =
    "The score is the mean ln relative risk of the most cautious curve that fits the evidence. No star is no significant effect;" +
    " one is a score up to 0; two, three and four reach an excess risk of 15%, 50% and 85%; five is more.";
  const isChosen = (row) => row.risk === chosen.risk && row.cause === chosen.cause;
  return card("Strength of the evidence", meaning, table("Evidence scores", columns, largestFirst(scores, "score"), isChosen));
}

SECTIONS.push({
  id: "evidence",
  group: "Inputs",
  title: "Evidence",
  lead: "Relative risks that were fitted to published results, and how strong that evidence is by the Burden of Proof.",
  tables: ["scores", "fits", "studies"],
  isShown: () => holds("scores") && holds("fits") && holds("studies"),
  async draw(view) {
    const scores = await load("scores");
    const [score] = view.narrow(scores, "risk", { column: "cause", key: "outcome" }).rows();
    const pair = { risk: score.risk, cause: score.cause };
    const fit = d3.sort((await load("fits")).where(pair).rows(), (row) => row.level);
    const studies = (await load("studies")).where(pair).rows();
    const { unit } = RISKS.get(score.risk);
    const isCurve = isKnown(fit[0].level);
    view.add(
      score.notes && html("p", { class: "caution" }, score.notes),
      isCurve ? fitFigure(score, fit, studies, unit) : forestFigure(score, fit, studies),
      funnelFigure(score, studies, unit, isCurve),
      scoresCard(scores.rows(), pair),
    );
  },
});
