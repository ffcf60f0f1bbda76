// Bars of burden, divided by cause.

const OTHER_CAUSES = "Other causes";
// Numbers are stored to five figures, so a remainder within this share of its parts is rounding.
const ROUNDING = 2e-4;

/** The ways to divide a cause into causes that do not overlap. */
function stackLevels(selection, cause) {
  const names = selection.distinct("cause").filter((name) => CAUSES.isUnder(name, cause));
  return names.length ? levelsOf(CAUSES, names, CAUSES.level(cause) + 1) : [];
}

/** The finest that the palette mostly covers, or else GBD's level 2. */
const usualStack = (levels) =>
  levels.findLast((level) => level.names.length <= 2 * FILL_COLOURS.length || Number(level.value) <= 2) ?? levels[0];

function pickStack(view, selection, cause) {
  const levels = stackLevels(selection, cause);
  const text = (value) => (value === "detailed" ? "Detailed cause" : `Cause, level ${value}`);
  const chosen = view.pick("stack", asOptions(levels.map(({ value }) => value), text), usualStack(levels)?.value);
  return levels.find(({ value }) => value === chosen)?.names ?? [];
}

/** A total's parts, with the length of each in the bar. What they leave of it is one more part. */
function partsOf(total, rows, metric) {
  if (!isKnown(metric.value(total))) return [];
  // A cause's own PAF is a share of that cause. In the bar it must be a share of the whole.
  const column = metric.key === "paf" ? "number" : metric.column;
  const factor = metric.key === "paf" ? total.paf / total.number : 1;
  const known = rows.filter((row) => isKnown(row[column]));
  const rest = total[column] - d3.sum(known, (row) => row[column]);
  const parts = known.map((row) => ({ row, cause: row.cause, value: factor * row[column] }));
  if (Math.abs(rest) > ROUNDING * d3.sum(known, (row) => Math.abs(row[column]))) {
    const labels = Object.entries(total).map(([name, value]) => [name, /^(number|rate|paf)/.test(name) ? null : value]);
    parts.push({ row: { ...Object.fromEntries(labels), cause: OTHER_CAUSES, [column]: rest }, cause: null, value: factor * rest });
  }
  return parts.filter((part) => isKnown(part.value));
}

/** The largest causes here get colours. Those that are also the study's largest keep theirs whatever the filters. */
function causeColours(causes, parts) {
  const sizes = d3.rollup(parts, (some) => d3.sum(some, (part) => Math.abs(part.value)), (part) => part.cause);
  const largest = d3.sort(causes.filter((cause) => sizes.get(cause) > 0), (cause) => -sizes.get(cause)).slice(0, FILL_COLOURS.length);
  const usual = STUDY.largest_causes.filter((cause) => causes.includes(cause));
  const own = (cause) => FILL_COLOURS[usual.indexOf(cause)];
  const spare = FILL_COLOURS.filter((colour) => !largest.some((cause) => own(cause) === colour));
  return new Map(usual.filter((cause) => largest.includes(cause)).map((cause) => [cause, own(cause) ?? spare.shift()]));
}

/** A bar for each of `totals`, which differ in the column `by`. `selection` holds their `causes`. */
function stackedFigure({ totals, selection, causes, by, metric, notes = [], ...rest }) {
  const gaps = gapsIn(totals);
  const byTotal = d3.group(selection.where({ cause: (cause) => causes.includes(cause) }).rows(), (row) => row[by]);
  const stacks = totals.map((total) => (causes.length ? partsOf(total, byTotal.get(total[by]) ?? [], metric) : []));
  const colours = causeColours(causes, stacks.flat());
  const items = totals.map((total, at) => {
    const whole = { ...barItem(total[by], metric.estimate(total), metric, metric.tip(total[by], total)), mark: gaps.mark(total) };
    if (!stacks[at].length) return whole;
    const segment = (cause, colour, value, text, row = {}) => ({
      value,
      colour,
      tip: lines(cause, total[by], `${metric.unit}: ${text ?? numberText(value, metric)}`, lacksLine(row)),
    });
    const named = [...colours].flatMap(([cause, colour]) =>
      stacks[at]
        .filter((part) => part.cause === cause)
        .map(({ value, row }) => segment(cause, colour, value, metric.key === "paf" ? null : metric.print(row), row)),
    );
    const others = d3.sum(stacks[at].filter((part) => !colours.has(part.cause)), (part) => part.value);
    const segments = endToEnd([...named, segment(OTHER_CAUSES, GREY, others)]);
    const isTwoSided = segments.some((part) => part.value < 0) && segments.some((part) => part.value > 0);
    return { ...whole, segments, dots: isTwoSided ? [{ x: metric.value(total), colour: INK, tip: whole.tip }] : [] };
  });
  const hasOthers = items.some((item) => item.segments.some((part) => part.colour === GREY));
  return figure({
    ...rest,
    rows: totals.flatMap((total, at) => [
      { role: "total", ...total, bar_length: metric.value(total) },
      ...stacks[at].map(({ row, value }) => ({ role: "part", ...row, bar_length: Number(value.toPrecision(5)) })),
    ]),
    styles: { bar_length: metric },
    legend: [
      ...[...colours].map(([label, colour]) => ({ label, colour })),
      hasOthers && { label: OTHER_CAUSES, colour: GREY },
      items.some((item) => item.dots?.length) && { label: "Net total", colour: INK, shape: "dot" },
    ],
    cautions: gaps.cautions,
    notes: [intervalNote(totals, metric.estimate), ...notes],
    draw: (width) => rowChart(width, items, metric),
  });
}
