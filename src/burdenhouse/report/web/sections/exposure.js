/** A category's value is a share of people, and any other is a mean. */
function exposureQuantity(risk, category) {
  const { unit } = RISKS.get(risk);
  if (category !== null || unit === "share of people") return quantity("val", "Share of people", { percent: true });
  return quantity("val", unit ? `Mean, ${unit}` : "Mean", { zero: false });
}

const seriesWords = ({ risk, category }) => (category === null ? risk : `${risk} (${category})`);

async function summaryExposureFigure({ location, year }) {
  const ofPlace = (await load("sevs")).where({ location, year, sex: "Both" });
  const age = ofPlace.where({ age: "Age-standardized" }).hasNumbers("sev") ? "Age-standardized" : "All ages";
  const rows = largestFirst(ofPlace.where({ age }).rows(), "sev");
  return (
    rows.length > 0 &&
    barsFigure({
      title: `Summary exposure value of each risk in ${placeWords(location, rows)}, ${year}`,
      subtitle: `Risk-weighted exposure · both sexes · ${age === "All ages" ? "all ages at risk" : "age-standardised"}`,
      rows,
      label: (row) => row.risk,
      metric: quantity("sev", "Summary exposure value", { percent: true }),
      notes: ["The value is 0% if nobody has excess risk, and 100% if everyone has the highest that is found in this study. So it cannot be compared with another study's."],
    })
  );
}

const distinctValues = (rows) => new Set(rows.map((row) => row.val)).size;

/** Exposure that is the same at every age and in both sexes is a bar for each category. */
function uniformExposureFigure({ location, risk, year }, byCategory) {
  const all = byCategory.flatMap(([, rows]) => rows);
  const ages = sortedAges(all.map((row) => row.age));
  const metric = exposureQuantity(risk, all[0].category);
  const span = ages[0] === ages.at(-1) ? ageWords(ages[0]) : `ages ${ageText(ages[0])} to ${ageText(ages.at(-1))}`;
  const sexes = new Set(all.map((row) => row.sex));
  const sex = sexes.size > 1 ? "Both" : all[0].sex;
  return barsFigure({
    title: `${risk} in ${placeWords(location)}, ${year ?? "all years"}`,
    subtitle: `${metric.unit} · ${sexWord(sex)} · ${span}`,
    rows: largestFirst(byCategory.map(([, [row]]) => ({ ...row, sex, age: span })), "val"),
    label: (row) => row.category ?? "Mean",
    metric: { ...metric, zero: true },
    styles: { val: metric },
    notes: ["It is the same for all of these people."],
  });
}

/** Places side by side, if each has one value of this exposure for all its people. */
async function exposureByPlaceFigures(view, selection) {
  const byPlace = d3.groups(selection.rows(), (row) => row.location);
  if (byPlace.length < 2 || selection.distinct("category").length > 1 || byPlace.some(([, rows]) => distinctValues(rows) > 1)) return [];
  const ranked = largestFirst(byPlace.map(([, [{ sex, age, ...row }]]) => row), "val");
  const metric = { ...exposureQuantity(ranked[0].risk, ranked[0].category), zero: true };
  const shown = pickFirst(view, ranked);
  const heading = (what) => ({ title: `${seriesWords(ranked[0])} ${what}, ${ranked[0].year ?? "all years"}`, subtitle: metric.unit, styles: { val: metric } });
  return [
    STUDY.borders && (await mapFigure(ranked, metric, heading("by country"))),
    barsFigure({ ...heading("by place"), rows: shown, label: (row) => row.location, metric, notes: [shownOf(shown, ranked, "places")] }),
  ];
}

function exposureByAgeFigure(view, selection) {
  const rows = view.narrow(selection, "category").rows();
  const { location, risk, category, year } = view.chosen;
  const metric = exposureQuantity(risk, category);
  const groups = d3
    .sort(d3.groups(rows, (row) => row.sex), ([sex]) => sex)
    .map(([sex, some]) => ({ label: capital(sexWord(sex)), colour: sex === "Both" ? INK : SEX_COLOURS[sex], rows: some }));
  const origin = rows.some((row) => row.is_modelled) && "modelled from observations";
  return linesFigure({
    title: `${seriesWords(view.chosen)} by age in ${placeWords(location)}, ${year ?? "all years"}`,
    subtitle: [metric.unit, groups.length === 1 && sexWord(rows[0].sex), origin].filter(Boolean).join(" · "),
    groups,
    across: "age",
    metric,
    styles: { val: metric },
  });
}

SECTIONS.push({
  id: "exposure",
  group: "Inputs",
  title: "Exposure",
  lead: "How exposed people are to each risk, as the study uses it.",
  tables: ["exposure", "sevs"],
  isShown: () => holds("exposure"),
  async draw(view) {
    const everywhere = await load("exposure");
    const ofPlace = view.narrow(everywhere, "location");
    const mostVaried = (risks) => d3.greatest(risks, (risk) => distinctValues(ofPlace.where({ risk }).rows()));
    const selection = view.narrow(ofPlace, { column: "risk", preferred: mostVaried }, "year");
    const byCategory = d3.groups(selection.rows(), (row) => row.category);
    const [[, first]] = byCategory;
    const isAlike = ([category, rows]) =>
      (category === null) === (first[0].category === null) &&
      rows.length === first.length &&
      rows.every(({ val, lower, upper }) => val === rows[0].val && lower === rows[0].lower && upper === rows[0].upper);
    const isUniform = byCategory.every(isAlike);
    const { risk, year } = view.chosen;
    view.add(
      isUniform ? uniformExposureFigure(view.chosen, byCategory) : exposureByAgeFigure(view, selection),
      ...(isUniform ? await exposureByPlaceFigures(view, everywhere.where({ risk, year })) : []),
      await summaryExposureFigure(view.chosen),
    );
  },
});
