const STAGES = [
  { column: "stage_one", label: "Stage 1: regression", colour: "#e69f00", shape: "dots" },
  { column: "stage_two", label: "Stage 2: smoothed", colour: "#009e73", shape: "dashes" },
  { column: "stage_three", label: "Stage 3: Gaussian process", colour: "#cc79a7", shape: "dashes" },
];
const OBSERVED = {
  direct: { label: "Observation", colour: INK, shape: "dot" },
  derived: { label: "Adjusted, split or wider observation", colour: INK, shape: "ring" },
  unused: { label: "Left out", colour: RED, shape: "cross" },
};

function kindOfObservation(row) {
  if (row.left_out) return OBSERVED.unused;
  const isAsReported = row.reported_sex === row.sex && row.reported_age === row.model_age && row.adjusted === row.reported;
  return isAsReported ? OBSERVED.direct : OBSERVED.derived;
}

/** An observation that lies in no one modelled band is shown beside each that it overlaps. */
const speaksOf = (observation, { sex, age }) =>
  [sex, "Both"].includes(observation.sex) && (observation.model_age ? observation.model_age === age : agesOverlap(observation.age, age));

function observationPoint(row, x, metric) {
  const y = row.model_input ?? row.adjusted ?? row.reported;
  const error = isKnown(row.reported_se) ? `, standard error ${numberText(row.reported_se, metric)}` : "";
  const tip = lines(
    `${row.source}, ${row.year}`,
    `Shown: ${numberText(y, metric)}`,
    `Reported for ${sexWord(row.reported_sex)} ${ageWords(row.reported_age)}: ${numberText(row.reported, metric)}${error}`,
    row.definition,
    row.left_out && `Left out: ${row.left_out}`,
    row.path + (row.row_number ? `, row ${row.row_number}` : ""),
  );
  return { x, y, tip, ...kindOfObservation(row) };
}

/** `cells` are a series' estimates along `across`, and `seen` pairs each observation with its place on that axis. */
function stagesFigure({ cells, seen, across, metric, ...heading }) {
  const when = (cell) => (across === "age" ? capital(ageWords(cell.age)) : String(cell.year));
  const stages = STAGES.filter(({ column }) => cells.some((cell) => isKnown(cell[column])));
  const tip = (cell) => lines(metric.tip(when(cell), cell), ...stages.map(({ column, label }) => `${label}: ${numberText(cell[column], metric)}`));
  const series = [
    { label: "Estimate", colour: BLUE, points: cells.map((cell) => pointOf(cell[across], metric.estimate(cell), tip(cell))) },
    ...stages.map((stage) => ({ ...stage, points: cells.map((cell) => pointOf(cell[across], [cell[stage.column]])) })),
  ];
  const scatter = seen.map(([row, x]) => observationPoint(row, x, metric));
  const x = across === "age" ? { ages: cells.map((cell) => cell.age) } : { years: true };
  const shown = ["val", "stage_one", "stage_two", "stage_three", "reported", "reported_se", "adjusted", "model_input"];
  return figure({
    ...heading,
    rows: [...cells.map((cell) => ({ role: "estimate", ...cell })), ...[...new Set(seen.map(([row]) => row))].map((row) => ({ role: "observation", ...row }))],
    styles: Object.fromEntries(shown.map((name) => [name, metric])),
    legend: [...legendOf(series), ...Object.values(OBSERVED).filter((kind) => scatter.some((point) => point.label === kind.label))],
    cautions: [!cells[0].place_has_data && "This place has no observations. Its estimates are borrowed from other places."],
    notes: [intervalNote(cells, metric.estimate, "Bands"), !scatter.length && "No observation falls here."],
    half: true,
    draw: (width) => lineChart(width, { series: series.map((each) => ({ ...each, isSmooth: true })), scatter, x, y: metric }),
  });
}

const modelTiles = (model, metric) =>
  tiles([
    ["Observations in the model", plain(model.observations), `from ${counted(model.surveys, "survey")} in ${counted(model.places, "place")}`],
    ["Method", model.model === "dismod" ? "Disease model" : "ST-GPR", model.model !== "dismod" && "spatiotemporal Gaussian process regression"],
    isKnown(model.held_out_rmse) && ["Error on held-out surveys", numberText(model.held_out_rmse * (metric.percent ? 100 : 1)), ["root mean square, ", metric.percent ? "in percentage points" : "in the exposure's unit"]],
    isKnown(model.held_out_coverage) && ["Held-out values in their 95% interval", numberText(model.held_out_coverage, { percent: true }), `of ${plain(model.held_out_count)}`],
  ]);

SECTIONS.push({
  id: "series",
  group: "Inputs",
  title: "Exposure models",
  lead: "How exposure was estimated from surveys: the observations, and each stage of the model.",
  tables: ["series", "observations"],
  isShown: () => holds("series"),
  async draw(view) {
    const ofSeries = view.narrow(await load("series"), "risk", "category");
    const { risk, category } = view.chosen;
    const all = (await load("observations")).where({ risk, category });
    const observed = all.distinct("location");
    const selection = view.narrow(ofSeries, { column: "location", preferred: (names) => names.find((name) => observed.includes(name)) }, "sex");
    const { location, sex } = view.chosen;
    const observations = all.where({ location }).rows();
    const lastSurvey = (years) => years.findLast((year) => observations.some((row) => row.year === year)) ?? d3.max(years);
    const overYears = d3.sort(view.narrow(selection, "age").rows(), (cell) => cell.year);
    const overAges = d3.sort(view.narrow(selection, { column: "year", preferred: lastSurvey }).rows(), (cell) => ageSpan(cell.age)[0]);
    const { age, year } = view.chosen;
    const metric = exposureQuantity(risk, category);
    const [model] = (await load("models")).where({ risk, category }).rows();
    view.add(
      stagesFigure({
        title: `${seriesWords(view.chosen)} in ${placeWords(location)}, ${yearSpan(overYears.map((cell) => cell.year))}`,
        subtitle: `${metric.unit} · ${sexWord(sex)} · ${ageWords(age)}`,
        cells: overYears,
        seen: observations.filter((row) => speaksOf(row, { sex, age })).map((row) => [row, row.year]),
        across: "year",
        metric,
      }),
      stagesFigure({
        title: `${seriesWords(view.chosen)} by age in ${placeWords(location)}, ${year}`,
        subtitle: `${metric.unit} · ${sexWord(sex)}`,
        cells: overAges,
        seen: overAges.flatMap((cell) => observations.filter((row) => row.year === year && speaksOf(row, cell)).map((row) => [row, cell.age])),
        across: "age",
        metric,
      }),
      model && modelTiles(model, metric),
    );
  },
});
