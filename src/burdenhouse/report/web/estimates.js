// Figures of any estimate with its interval, from rows as the marts have them.

const MOST_LINES = 6;

/** The bands in order, with one more wherever they leave ages out, so that no line runs across those. */
function agesWithGaps(labels) {
  return sortedAges(labels).flatMap((age, at, ages) => {
    const [end, start] = [at && ageSpan(ages[at - 1])[1], ageSpan(age)[0]].map(Math.round);
    return at && start > end ? [start > end + 1 ? `${end}-${start - 1}` : String(end), age] : [age];
  });
}

function daggers(series) {
  const marked = series.flatMap((each) => each.points.filter((point) => point.isMarked));
  return () => Plot.text(marked, { x: "x", y: "y", text: () => "†", dy: -11, fill: CAUTION });
}

/** Lines of an estimate over years or ages. `groups` are {label, colour, rows}, and `metric` is like a `Metric`. */
function linesFigure({ groups, across, metric, cautions = [], notes = [], ...rest }) {
  const rows = groups.flatMap((group) => group.rows);
  const gaps = gapsIn(rows);
  const steps = [...new Set(rows.map((row) => row[across]))];
  const order = across === "age" ? agesWithGaps(steps) : d3.sort(steps);
  const series = groups.map((group) => {
    const sorted = d3.sort(group.rows, (row) => order.indexOf(row[across]));
    const heading = (row) => `${group.label}, ${across === "age" ? ageWords(row.age) : row.year}`;
    const points = order.map((step) => {
      const row = sorted.find((each) => each[across] === step);
      if (!row) return pointOf(step, []);
      return { ...pointOf(step, metric.estimate(row), metric.tip(heading(row), row)), isMarked: Boolean(gaps.mark(row)) };
    });
    return { ...group, rows: sorted, points };
  });
  const x = across === "age" ? { ages: order } : { years: true };
  return figure({
    ...rest,
    rows: series.flatMap((each) => each.rows),
    legend: series.length > 1 ? legendOf(series) : [],
    cautions: [...gaps.cautions, ...cautions],
    notes: [
      intervalNote(rows, metric.estimate, "Bands"),
      series.some((each) => each.points.some((point) => !isKnown(point.y))) && "A line stops where it has no estimate.",
      ...notes,
    ],
    draw: (width) => lineChart(width, { series, x, y: metric, under: daggers(series) }),
  });
}

/** Bars of an estimate, one for each row. */
function barsFigure({ rows, label, metric, isStrong = () => false, notes = [], ...rest }) {
  const gaps = gapsIn(rows);
  const items = rows.map((row) => ({
    ...barItem(label(row), metric.estimate(row), metric, metric.tip(label(row), row), isStrong(row) ? GREY : BAR),
    mark: gaps.mark(row),
    strong: isStrong(row),
  }));
  return figure({
    ...rest,
    rows,
    cautions: gaps.cautions,
    notes: [intervalNote(rows, metric.estimate), ...notes],
    draw: (width) => rowChart(width, items, metric),
  });
}

/** What the figures need of a `Metric`, for any other column. */
function quantity(column, unit, style = {}) {
  const estimate = (row) => estimateIn(row, column);
  const tip = (heading, row) => lines(heading, `${unit}: ${estimateText(...estimate(row), style)}`, lacksLine(row));
  return { ...style, unit, value: (row) => row[column], estimate, tip };
}

const largestFirst = (rows, column) => d3.sort(rows, (row) => -(row[column] ?? -Number.MAX_VALUE));

/** The risks with the largest `peak`, as groups for `linesFigure`. */
function leadingLines(rows, peak) {
  const leading = d3.sort(d3.groups(rows, (row) => row.risk), ([, some]) => -(peak(some) ?? -Number.MAX_VALUE));
  return leading.slice(0, MOST_LINES).map(([label, some], at) => ({ label, colour: LINE_COLOURS[at], rows: some }));
}
