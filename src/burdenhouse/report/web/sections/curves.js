const RATIO = { ratio: true };
const RELATIVE_RISK = quantity("val", "Relative risk", { ...RATIO, zero: false });
const TMREL_COLOUR = "#009e73";

const withUnit = (name, unit) => (unit ? `${name} (${unit})` : name);
const amount = (value, unit) => [plain(Number(value.toPrecision(3))), unit].filter(Boolean).join(" ");
const pairWords = ({ risk, cause }) => `${risk} and ${inSentence(cause)}`;

/** A row of `rowChart` for a relative risk. */
function ratioItem(label, estimate, { colour = BLUE, note } = {}) {
  const text = estimateText(...estimate, RATIO);
  const tip = lines(label, `Relative risk: ${text}`, note);
  return { label, text, tip, lower: estimate[1], upper: estimate[2], dots: [{ x: estimate[0], colour, tip }] };
}

/** The TMREL's range for these people, if they all have the same. */
async function tmrelOf({ risk, sex, age }) {
  const isTheirs = { risk, sex: (each) => [each, sex].includes("Both") || each === sex, age: (each) => agesOverlap(each, age) };
  const rows = (await load("tmrels")).where(isTheirs).rows();
  return rows.every(({ lower, upper }) => lower === rows[0].lower && upper === rows[0].upper) && isKnown(rows[0]?.lower) && rows[0];
}

/** A curve that does much of its rising in the first tenth of its range opens on that tenth. */
function pickRange(view, rows) {
  const [first, last] = [rows[0], rows.at(-1)];
  const near = rows.filter((row) => row.level - first.level <= (last.level - first.level) / 10);
  const rise = (row) => Math.abs(row.val - first.val);
  if (near.length < 5 || rise(near.at(-1)) <= 0.4 * rise(last)) return rows;
  const options = [near, rows].map((some, value) => ({ value, text: `Up to ${amount(some.at(-1).level)}` }));
  return [near, rows][view.pick("range", options)];
}

async function curveFigure(view, all, heading) {
  const rows = pickRange(view, all);
  const { unit } = rows[0];
  const beyond = rows.length < all.length ? `The curve goes on to ${amount(all.at(-1).level, unit)}.` : "The curve is flat past its ends.";
  const tmrel = await tmrelOf(view.chosen);
  const points = rows.map((row) => pointOf(row.level, estimateIn(row, "val"), RELATIVE_RISK.tip(`At ${amount(row.level, unit)}`, row)));
  const ends = tmrel ? [tmrel.lower, tmrel.upper] : [];
  const under = (_, [low, high]) => [
    Plot.rect(tmrel ? [tmrel] : [], { x1: "lower", x2: "upper", y1: low, y2: high, fill: TMREL_COLOUR, fillOpacity: 0.25 }),
    Plot.ruleX(ends, { stroke: TMREL_COLOUR, strokeOpacity: 0.5 }),
  ];
  const range = tmrel && [...new Set(ends)].map((end) => amount(end)).join(" to ");
  const chart = { series: [{ colour: BLUE, points }], x: { unit: withUnit("Exposure", unit), zero: false }, y: RELATIVE_RISK, under, spanning: { x: ends, y: [1] } };
  return figure({
    ...heading,
    rows,
    legend: [
      { label: "Relative risk", colour: BLUE, shape: "line" },
      tmrel && { label: `Level of least risk (TMREL): ${range} ${unit ?? ""}`, colour: TMREL_COLOUR, opacity: 0.3 },
    ],
    notes: [intervalNote(rows, RELATIVE_RISK.estimate, "Bands"), beyond, "A PAF measures it from its value at the TMREL.", ...heading.notes],
    draw: (width) => lineChart(width, chart),
  });
}

function ratiosFigure(rows, label, heading) {
  const items = rows.map((row) => ratioItem(label(row), estimateIn(row, "val")));
  return figure({
    ...heading,
    rows,
    notes: [intervalNote(rows, RELATIVE_RISK.estimate), ...heading.notes],
    draw: (width) => rowChart(width, items, { unit: "Relative risk", log: true }),
  });
}

SECTIONS.push({
  id: "curves",
  group: "Inputs",
  title: "Risk curves",
  lead: "The relative risks that the study uses: how much an exposure raises the risk of each outcome.",
  tables: ["curves"],
  isShown: () => holds("curves"),
  async draw(view) {
    const curves = await load("curves");
    const fullest = (risks) => d3.greatest(risks, (risk) => curves.where({ risk }).length);
    const pair = view.narrow(curves, { column: "risk", preferred: fullest }, { column: "cause", key: "outcome" });
    const measure = view.pick("applies", asOptions(pair.distinct("measure"), (name) => capital(name ?? "all measures")));
    const ofSex = view.narrow(pair.where({ measure }), "sex");
    const all = ofSex.rows();
    // A slope is one number, so every age's fits in one chart.
    const isSlope = all.every((row) => isKnown(row.per));
    const rows = isSlope ? all : view.narrow(ofSex, "age").rows();
    const origins = rows.map((row) => (row.is_fitted ? "Fitted to published results: see Evidence." : row.citation ? `Source: ${row.citation.replace(/\.$/, "")}.` : "Supplied by the study."));
    const heading = (what) => ({
      title: pairWords(view.chosen),
      subtitle: [`Relative risk ${what}`, measure, sexWord(view.chosen.sex), !isSlope && ageWords(view.chosen.age)].filter(Boolean).join(" · "),
      notes: [...new Set(origins)],
      styles: { val: RATIO },
    });
    const slopes = d3.sort(rows.filter((row) => isKnown(row.per)), (row) => ageSpan(row.age)[0]);
    const categories = largestFirst(rows.filter((row) => row.category !== null), "val");
    const points = d3.sort(rows.filter((row) => row.category === null && isKnown(row.level)), (row) => row.level);
    const step = ({ per, unit }) => `per ${amount(Math.abs(per), unit ?? (Math.abs(per) === 1 ? "unit" : "units"))} ${per < 0 ? "less" : "more"}`;
    const hasOneStep = new Set(slopes.map(step)).size === 1;
    const slopeLabel = (row) => capital(ageWords(row.age)) + (hasOneStep ? "" : `, ${step(row)}`);
    view.add(
      points.length > 0 && (await curveFigure(view, points, heading("by exposure"))),
      slopes.length > 0 && ratiosFigure(slopes, slopeLabel, heading(hasOneStep ? step(slopes[0]) : "per step of exposure")),
      categories.length > 0 && ratiosFigure(categories, (row) => row.category, heading("by category of exposure")),
    );
  },
});
