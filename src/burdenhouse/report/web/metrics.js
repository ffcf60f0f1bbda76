// The ways to show burden, and the choices that several sections share.

const METRICS = {
  number: { text: "Number", column: "number", age: "All ages", unit: (measure) => measure },
  rate: { text: "Rate", column: "rate_per_100k", age: "All ages", unit: (measure) => `${measure} per 100,000` },
  standardised: {
    text: "Age-standardised rate",
    column: "rate_per_100k",
    age: "Age-standardized",
    unit: (measure) => `${measure} per 100,000`,
  },
  paf: {
    text: "Share (PAF)",
    column: "paf",
    age: "All ages",
    percent: true,
    unit: (measure) => `Share of ${measureWord(measure)}`,
  },
};

class Metric {
  constructor(key, measure) {
    Object.assign(this, METRICS[key], { key, measure, unit: METRICS[key].unit(measure) });
  }

  value = (row) => row[this.column];
  estimate = (row) => estimateIn(row, this.column);
  print = (row) => estimateText(...this.estimate(row), this);
  tip = (heading, row) => lines(heading, `${this.unit}: ${this.print(row)}`, lacksLine(row));

  /** Largest first. Those with no estimate come last. */
  ranked(rows) {
    return d3.sort(rows, (a, b) => d3.descending(this.value(a) ?? -Infinity, this.value(b) ?? -Infinity));
  }

  /** Equal values share a rank, and a missing one has none. */
  rankAmong(rows, row) {
    if (!isKnown(this.value(row))) return null;
    return 1 + d3.sum(rows, (other) => isKnown(this.value(other)) && this.value(other) > this.value(row));
  }

  subtitle({ cause = ALL_CAUSES, sex }, ages = this.age === "All ages" ? "all ages" : "age-standardised") {
    const unit = this.key === "number" ? `Number of ${measureWord(this.measure)}` : this.unit;
    return [unit, causeWords(cause), sex && sexWord(sex), ages].filter(Boolean).join(" · ");
  }
}

/** The chosen metric, and the rows that hold it. `preferred` are in order of preference. */
function pickMetric(view, selection, preferred = ["number"], byAge = false) {
  const rowsOf = (key) => (byAge ? selection : selection.where({ age: METRICS[key].age }));
  const offered = Object.keys(METRICS).filter(
    (key) => key === "number" || (!(byAge && key === "standardised") && rowsOf(key).hasNumbers(METRICS[key].column)),
  );
  const options = asOptions(offered, (key) => METRICS[key].text);
  const key = view.pick("metric", options, preferred.find((each) => offered.includes(each)));
  return [new Metric(key, view.chosen.measure), rowsOf(key)];
}

/** The levels at which a hierarchy's members differ, each with its members. The last is the most detailed. */
function levelsOf(tree, names, from = 1) {
  const leaves = tree.cut(names);
  const broader = d3
    .range(from, d3.max(leaves, (name) => tree.level(name)))
    .map((level) => ({ value: String(level), names: tree.cut(names, level) }))
    .filter((level) => level.names.length > 0 && level.names.join() !== leaves.join());
  return [...broader, { value: "detailed", names: leaves }];
}

/** The risks at the chosen level. */
function pickRisks(view, selection) {
  const levels = levelsOf(RISKS, selection.distinct("risk"));
  const text = (value) => (value === "detailed" ? "Most detailed" : `Level ${value}`);
  const chosen = view.pick("level", asOptions(levels.map(({ value }) => value), text), "detailed");
  const { names } = levels.find(({ value }) => value === chosen);
  return (risk) => names.includes(risk);
}

/** The first of many ranked rows, or all of them. */
function pickFirst(view, rows, most = 20) {
  if (rows.length <= most) return rows;
  const options = [
    { value: "first", text: `Highest ${most}` },
    { value: "all", text: `All ${rows.length}` },
  ];
  return view.pick("show", options) === "all" ? rows : rows.slice(0, most);
}

const shownOf = (shown, all, things) => shown.length < all.length && `The highest ${shown.length} of ${all.length} ${things}.`;

/** Places of one kind, perhaps within a wider one. By default, the most numerous kind that has at most `most`. */
function pickPlaces(view, selection, most = Infinity) {
  const all = selection.distinct("location");
  const kinds = d3.groups(PLACES.sorted(all), kindOfPlace);
  const several = kinds.filter(([, names]) => names.length > 1);
  const offered = new Map(several.length ? several : [["All places", all]]);
  const usual = d3.greatest([...offered].filter(([, names]) => names.length <= most), ([, names]) => names.length);
  const kind = view.pick("kind", asOptions([...offered.keys()]), usual?.[0]);
  const members = offered.get(kind);
  const inside = (parent) => members.filter((name) => PLACES.isUnder(name, parent));
  const parents = [...new Set(members.flatMap((name) => PLACES.get(name).above))].filter(
    (parent) => inside(parent).length > 1 && inside(parent).length < members.length,
  );
  const within = view.pick("within", [{ value: "", text: "Anywhere" }, ...treeOptions(PLACES, parents)]);
  const names = new Set(within ? inside(within) : members);
  return { words: inSentence(kind) + (within ? ` in ${within}` : ""), has: (name) => names.has(name) };
}

/** Two years that the table compares. By default, the longest span. */
function pickPeriod(view, selection) {
  const periods = selection
    .distinct("from_year")
    .flatMap((from) => selection.where({ from_year: from }).distinct("to_year").map((to) => [from, to]));
  const texts = d3.sort(periods, ([from, to]) => from - to).map((years) => years.join("–"));
  const [from, to] = view.pick("period", asOptions(texts)).split("–").map(Number);
  return [from, to, selection.where({ from_year: from, to_year: to })];
}

const intervalNote = (rows, estimate, marks = "Lines and brackets") =>
  rows.some((row) => isKnown(estimate(row)[1])) && `${marks} are 95% uncertainty intervals.`;

const OVERLAP_NOTE = "Risks overlap, so they cannot be added up.";
