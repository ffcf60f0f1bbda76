// The two kinds of chart that most sections use: labelled rows, and lines.

const [INK, MUTED, GRID, GREY, CAUTION] = ["#1a2733", "#55636f", "#e3e8ec", "#c3cad0", "#8a5a00"];
// Both palettes were made to be told apart with any colour blindness: Okabe and Ito's, and Paul Tol's "muted".
const LINE_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const FILL_COLOURS = ["#88ccee", "#cc6677", "#ddcc77", "#44aa99", "#aa4499", "#999933", "#332288", "#117733", "#882255"];
const [BLUE, RED] = LINE_COLOURS;
const BAR = "#6fb1d8";
const SEX_COLOURS = { Both: BLUE, Female: RED, Male: BLUE };
const DASHES = { dashes: "6,3", dots: "2,3" };

const isNarrow = (width) => width < 620;

function plot(options) {
  const chart = Plot.plot({ color: { type: "identity" }, r: { type: "identity" }, ...options });
  chart.querySelector("style").remove();
  return filled(chart, { "font-family": FONT, "font-size": 13, color: INK }, []);
}

/** An axis for values. Large ones are in thousands or millions, as its label says. */
function valueAxis(values, { unit, percent = false, zero = true, log = false }, room) {
  const ticks = Math.min(room, 8);
  let [low, high] = d3.extent([...values.filter((value) => isKnown(value) && (!log || value > 0)), ...(zero && !log ? [0] : [])]);
  if (low === undefined) [low, high] = [1, 1];
  if (low === high) [low, high] = low === 0 ? [0, 1] : d3.extent([low * 0.9, low * 1.1]);
  if (log) return { type: "log", domain: [low / 1.03, high * 1.03], ticks: logTicks(low, high, ticks), tickFormat: plain, label: `${unit} (log scale)` };
  const size = Math.max(-low, high);
  const scales = [[1e9, "billions"], [1e6, "millions"], [1e4, "thousands", 1e3]];
  const [least, word, divisor = least] = percent ? [0.01, "%"] : (scales.find(([from]) => size >= from) ?? [1]);
  const scale = d3.scaleLinear([low, high], [0, 1]).nice(Math.max(12, ticks * 2));
  return {
    type: "linear",
    domain: scale.domain(),
    ticks: scale.ticks(ticks),
    tickFormat: (value) => plain(value / divisor),
    label: word ? `${unit} (${word})` : unit,
  };
}

function logTicks(low, high, count) {
  if (high / low < 2.5) return d3.ticks(low, high, Math.min(count, 6));
  const perDecade = count / Math.log10(high / low);
  const steps = perDecade > 5 ? [1, 1.5, 2, 3, 5, 7] : perDecade > 2 ? [1, 2, 5] : [1];
  const powers = d3.range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1);
  return d3.cross(powers, steps, (power, step) => step * 10 ** power).filter((tick) => tick >= low && tick <= high);
}

/**
 * A row for each item: its `label` and `mark`, its `segments` {from, to, colour, tip}, a line over `lower` to
 * `upper`, its `dots` {x, colour, tip} and its `text`. On a phone the label and text go above the rest.
 */
function rowChart(width, items, axis) {
  const narrow = isNarrow(width);
  const weight = (item) => (item.strong ? 700 : 400);
  const labelWidth = (item) => textWidth(item.label + (item.mark ?? ""), 13.5, weight(item));
  const valueWidth = (item) => 14 + textWidth(item.text, 13, weight(item));
  const [left, right] = narrow ? [14, 16] : [Math.min(d3.max(items, labelWidth) + 16, width * 0.3), d3.max(items, valueWidth)];
  const label = (item) => {
    const room = (narrow ? width - left : left - 12) - textWidth(item.mark ?? "");
    return wrapped(item.label, room, { size: 13.5, weight: weight(item), most: narrow ? 1 : 2 }).join("\n") + (item.mark ?? "");
  };
  const step = items.some((item) => label(item).includes("\n")) || items.length < 8 ? 33 : 27;
  const [top, half] = [42, narrow ? 7 : 9];
  let bottom = top;
  const rows = items.map((item) => {
    if (!narrow) {
      const y = bottom + step / 2;
      bottom += step;
      return { ...item, y, labelY: y, textY: y };
    }
    const labelY = bottom + 13;
    const textY = labelWidth(item) + valueWidth(item) > width - left ? labelY + 16 : labelY;
    bottom = textY + 30;
    return { ...item, y: textY + 17, labelY, textY };
  });
  const height = bottom + 4;
  const each = (name) => rows.flatMap((row) => (row[name] ?? []).map((part) => ({ ...part, y: row.y })));
  const [segments, dots] = [each("segments"), each("dots").filter((dot) => isKnown(dot.x))];
  const spans = rows.filter((row) => isKnown(row.lower) && isKnown(row.upper));
  const origin = axis.log ? 1 : 0;
  const values = [origin, ...segments.map((part) => part.to), ...dots.map((dot) => dot.x), ...spans.flatMap((row) => [row.lower, row.upper])];
  const x = valueAxis(values, axis, Math.max(2, Math.floor((width - left - right) / 75)));
  const texts = (options) =>
    [false, true].map((strong) =>
      Plot.text(rows.filter((row) => Boolean(row.strong) === strong), { fontWeight: strong ? 700 : 400, title: "tip", ...options }),
    );
  // On a phone, lines down the whole chart would run through the labels.
  const uprights = (at, stroke) =>
    narrow
      ? Plot.ruleX(d3.cross(at, rows), { x: ([tick]) => tick, y1: ([, row]) => row.y - 10, y2: ([, row]) => row.y + 10, stroke })
      : Plot.ruleX(at, { stroke });
  const whisker = (style) => Plot.ruleY(spans, { y: "y", x1: "lower", x2: "upper", pointerEvents: "none", ...style });
  const cap = (end) => Plot.ruleX(spans, { x: end, y1: (row) => row.y - 3.5, y2: (row) => row.y + 3.5, stroke: INK });
  return plot({
    width,
    height,
    marginLeft: left,
    marginRight: right,
    marginTop: top,
    marginBottom: 4,
    x: { type: x.type, domain: x.domain, axis: null },
    y: { type: "identity", axis: null },
    marks: [
      Plot.axisX(x.ticks, { anchor: "top", tickFormat: x.tickFormat, tickSize: 0, fill: MUTED, label: null }),
      Plot.text([x.label], { frameAnchor: "top-left", dy: 2 - top, dx: -4, fill: MUTED, fontWeight: 600 }),
      uprights(x.ticks, GRID),
      Plot.rect(segments, { x1: "from", x2: "to", y1: (part) => part.y - half, y2: (part) => part.y + half, fill: "colour", stroke: "white", strokeWidth: 0.5, title: "tip" }),
      uprights([origin], MUTED),
      whisker({ stroke: "white", strokeOpacity: 0.55, strokeWidth: 3.4 }),
      whisker({ stroke: INK, strokeWidth: 1.2 }),
      cap("lower"),
      cap("upper"),
      Plot.dot(dots, { x: "x", y: "y", r: 4.4, fill: "colour", stroke: "white", strokeWidth: 0.8, title: "tip" }),
      texts({ text: label, y: "labelY", fontSize: 13.5, frameAnchor: "left", ...(!narrow && { textAnchor: "end", dx: -10 }) }),
      texts({ text: "text", y: "textY", fill: narrow ? MUTED : INK, frameAnchor: "right", dx: right - 1 }),
    ],
  });
}

/** A row of `rowChart` with one bar. A missing estimate has none. */
function barItem(label, [value, lower, upper], style, tip, colour = BAR) {
  const segments = isKnown(value) ? [{ from: 0, to: value, colour, tip }] : [];
  return { label, segments, lower, upper, tip, text: estimateText(value, lower, upper, style) };
}

function pointOf(x, [y, lower, upper], tip) {
  return { x, y, lower, upper, tip };
}

const legendOf = (series) => series.map(({ label, colour, shape = "line" }) => ({ label, colour, shape }));

/** `x` is {ages}, {years}, or a `valueAxis`'s options. */
function acrossAxis(x, values, room) {
  if (x.ages) {
    const every = Math.ceil((x.ages.length * 17) / room);
    const tilted = d3.max(x.ages, (age) => textWidth(age) + 8) * x.ages.length > room;
    const depth = tilted ? 0.75 * d3.max(x.ages, (age) => textWidth(age)) : 0;
    const ticks = x.ages.filter((_, at) => at % every === 0);
    return { type: "point", domain: x.ages, ticks, tickFormat: ageText, tickRotate: tilted ? -50 : 0, depth, label: "Age (years)" };
  }
  const count = Math.max(2, Math.floor(room / 70));
  if (!x.years) return valueAxis(values, x, count);
  const [first, last] = d3.extent(values);
  const years = [...new Set(values)];
  const isCrowded = years.length > count || d3.pairs(d3.sort(years)).some(([a, b]) => ((b - a) / (last - first)) * room < 40);
  const ticks = isCrowded ? d3.ticks(first, last, count).filter(Number.isInteger) : years;
  return { type: "linear", domain: first === last ? [first - 1, last + 1] : [first, last], ticks, tickFormat: String, inset: 16, label: "Year" };
}

/**
 * Each of `series` has a `colour`, `points` (see `pointOf`) and perhaps a `shape` or `isSmooth`, for no dots.
 * A missing value breaks its line.
 * `scatter` are observations {x, y, shape, colour, r, tip}. `under(x, y)` gives marks to lie beneath the rest.
 */
function lineChart(width, { series, scatter = [], x, y, under = () => [], spanning = {} }) {
  const points = [...series.flatMap((each) => each.points), ...scatter];
  const height = isNarrow(width) ? 310 : 360;
  const up = valueAxis([...points.flatMap((point) => [point.y, point.lower, point.upper]), ...(spanning.y ?? [])], y, 5);
  const left = 12 + d3.max([0, ...up.ticks], (tick) => textWidth(up.tickFormat(tick)));
  const across = acrossAxis(x, [...points.map((point) => point.x), ...(spanning.x ?? [])], width - left - 16);
  const bottom = 44 + (across.depth ?? 0);
  // A point with no neighbour makes no line or band.
  const lone = (some) => some.filter((_, at) => !isKnown(some[at - 1]?.y) && !isKnown(some[at + 1]?.y));
  const band = ({ points: some, colour }) => [
    Plot.areaY(some, { x: "x", y1: "lower", y2: "upper", fill: colour, fillOpacity: series.length > 3 ? 0.1 : 0.17 }),
    Plot.ruleX(lone(some), { x: "x", y1: "lower", y2: "upper", stroke: colour, strokeOpacity: 0.25, strokeWidth: 8 }),
  ];
  const line = ({ points: some, colour, shape, isSmooth }) => [
    Plot.line(some, { x: "x", y: "y", stroke: colour, strokeWidth: shape ? 1.6 : 2.2, strokeDasharray: DASHES[shape] }),
    Plot.dot(shape || isSmooth || some.length > 25 ? lone(some) : some, { x: "x", y: "y", r: 3, fill: colour }),
  ];
  const observed = (shape, style) =>
    Plot.dot(scatter.filter((point) => point.shape === shape), { x: "x", y: "y", r: (point) => point.r ?? 3.6, title: "tip", pointerEvents: "all", ...style });
  const isBounded = (each) => each.points.some((point) => isKnown(point.lower));
  return plot({
    width,
    height,
    marginLeft: left,
    marginRight: 16,
    marginTop: 30,
    marginBottom: bottom,
    x: { type: across.type, domain: across.domain, inset: across.inset ?? (x.ages ? 0 : 6), axis: null },
    y: { type: up.type, domain: up.domain, reverse: y.reverse, axis: null },
    marks: [
      Plot.ruleY(up.ticks, { stroke: (tick) => (tick === (y.log ? 1 : 0) ? MUTED : GRID) }),
      Plot.axisY(up.ticks, { tickFormat: up.tickFormat, tickSize: 0, tickPadding: 6, fill: MUTED, label: null }),
      Plot.axisX(across.ticks, { tickFormat: across.tickFormat, tickRotate: across.tickRotate, tickSize: 4, stroke: GREY, fill: MUTED, label: null }),
      Plot.text([up.label], { frameAnchor: "top-left", dx: -left, dy: -28, fill: MUTED, fontWeight: 600 }),
      Plot.text([across.label], { frameAnchor: "bottom", dy: bottom - 4, fill: MUTED, fontWeight: 600 }),
      under(across.domain, up.domain),
      series.filter(isBounded).map(band),
      series.map(line),
      Plot.dot(series.flatMap((each) => each.points.filter((point) => point.tip)), { x: "x", y: "y", r: 9, fill: "none", stroke: "none", pointerEvents: "all", title: "tip" }),
      observed("dot", { fill: "colour", fillOpacity: 0.7, stroke: "white", strokeWidth: 0.6 }),
      observed("ring", { fill: "white", stroke: "colour" }),
      observed("cross", { symbol: "times", r: 5, stroke: "colour", strokeWidth: 1.8 }),
    ],
  });
}

/** Segments end to end from 0: those above it to the right, and those below to the left. */
function endToEnd(parts) {
  const ends = { above: 0, below: 0 };
  return parts
    .filter((part) => isKnown(part.value) && part.value !== 0)
    .map((part) => {
      const side = part.value > 0 ? "above" : "below";
      return { ...part, from: ends[side], to: (ends[side] += part.value) };
    });
}
