const MOST_RANKS = 15;

/** Two columns of ranked risks, joined by lines. On a phone the first has only the ranks. */
function rankChart(width, moves, [from, to], changeTitle) {
  const narrow = isNarrow(width);
  const [step, top] = [narrow ? 38 : 30, 26];
  const changes = changeTitle ? (narrow ? 84 : 190) : 0;
  const gap = narrow ? 34 : width * 0.1;
  const first = narrow ? 34 : (width - changes - gap) / 2;
  const columns = [
    { year: from, side: "before", left: 0, right: first },
    { year: to, side: "after", left: first + gap, right: width - changes },
  ];
  const [before, after] = columns.map(({ side }) => {
    const order = d3.sort(moves, (move) => move[side].rank ?? Infinity);
    return (move) => top + step * (order.indexOf(move) + 0.5);
  });
  const boxes = ({ year, side, left, right }, y) => {
    const name = (move) => wrapped(move.risk, right - left - 44, { most: narrow ? 2 : 1 }).join("\n") + move[side].mark;
    const tip = (move) => move[side].tip;
    const edges = { x1: left, x2: right, y1: (move) => y(move) - step / 2 + 2, y2: (move) => y(move) + step / 2 - 2 };
    return [
      Plot.text([String(year)], { x: left, y: 10, textAnchor: "start", fontWeight: 700, fontSize: 14 }),
      Plot.rect(moves, { ...edges, fill: "colour", fillOpacity: 0.4, rx: 3, title: tip }),
      Plot.text(moves, { x: left + 22, y, text: (move) => String(move[side].rank ?? "–"), textAnchor: "end", fontWeight: 700, title: tip }),
      right - left > 60 ? Plot.text(moves, { x: left + 30, y, text: name, textAnchor: "start", title: tip }) : null,
    ];
  };
  const joined = moves.filter((move) => move.before.rank && move.after.rank);
  const link = (some, strokeDasharray) => Plot.link(some, { x1: first, x2: first + gap, y1: before, y2: after, stroke: MUTED, strokeDasharray });
  const change = ({ change: [estimate, interval] }) => estimate + (interval && `${narrow ? "\n" : " "}(${interval})`);
  return plot({
    width,
    height: top + step * moves.length,
    margin: 0,
    x: { type: "identity", axis: null },
    y: { type: "identity", axis: null },
    marks: [
      boxes(columns[0], before),
      boxes(columns[1], after),
      link(joined.filter((move) => move.after.rank <= move.before.rank)),
      link(joined.filter((move) => move.after.rank > move.before.rank), "3,3"),
      changeTitle ? Plot.text([narrow ? "Change" : changeTitle], { x: width, y: 10, textAnchor: "end", fontWeight: 700, fontSize: 14 }) : null,
      changeTitle ? Plot.text(moves, { x: width, y: after, text: change, textAnchor: "end", fontSize: narrow ? 11 : 13 }) : null,
    ],
  });
}

async function rankFigure(view, selection, metric, cautions) {
  const { location, sex, cause, measure } = view.chosen;
  const changes = (await load("changes", measure)).where({ location, sex });
  const years = selection.distinct("year");
  const compared = changes.where({ from_year: (year) => years.includes(year), to_year: (year) => years.includes(year) });
  const [from, to, inPeriod = compared] = compared.length ? pickPeriod(view, compared) : d3.extent(years);
  if (from === to) return null;
  // The marts' changes with intervals are those of all causes' numbers and rates.
  const hasChange = cause === ALL_CAUSES && metric.key !== "paf" && inPeriod.length > 0;
  const changed = hasChange ? inPeriod.where({ age: metric.age, metric: metric.key === "number" ? "Number" : "Rate" }).rows() : [];
  const [earlier, later] = [from, to].map((year) => selection.where({ year }).rows());
  const gaps = gapsIn([...earlier, ...later]);
  const groupOf = (risk) => RISKS.get(risk).above[1] ?? risk;
  const groups = RISKS.sorted([...new Set(selection.distinct("risk").map(groupOf))]);
  const colourOf = (group) => FILL_COLOURS[groups.indexOf(group) % FILL_COLOURS.length];
  const standing = (rows, risk) => {
    const row = rows.find((each) => each.risk === risk);
    if (!row) return { rank: null, mark: "", tip: lines(risk, NO_ESTIMATE) };
    return { row, rank: metric.rankAmong(rows, row), mark: gaps.mark(row), tip: metric.tip(`${risk}, ${row.year}`, row) };
  };
  const all = selection.distinct("risk").map((risk) => {
    const row = changed.find((each) => each.risk === risk);
    const change = row?.is_comparable === false ? ["not comparable", ""] : changeParts(row ?? {});
    return { risk, row, change, colour: colourOf(groupOf(risk)), before: standing(earlier, risk), after: standing(later, risk) };
  });
  const moves = all.filter(({ before, after }) => Math.min(before.rank ?? Infinity, after.rank ?? Infinity) <= MOST_RANKS);
  if (!moves.length) return null;
  const change = ({ percent_change, percent_change_lower, percent_change_upper } = {}) => ({ percent_change, percent_change_lower, percent_change_upper });
  return figure({
    title: `Ranks of risks for ${measureWord(measure)} in ${placeWords(location, later)}, ${from} and ${to}`,
    subtitle: metric.subtitle(view.chosen),
    legend: groups.map((label) => ({ label, colour: colourOf(label), opacity: 0.4 })),
    rows: d3.sort(moves, (move) => move.after.rank).flatMap(({ before, after, row }) =>
      [before.row && { ...before.row, rank: before.rank }, after.row && { ...after.row, rank: after.rank, ...change(row) }].filter(Boolean),
    ),
    cautions: [...gaps.cautions, ...cautions],
    notes: [
      "A dashed line is a fall in rank. Ranks are those of the central estimates.",
      intervalNote(changed, (row) => estimateIn(row, "percent_change"), "Brackets") &&
        "Brackets are 95% uncertainty intervals. They hold no doubt about the trend of an input that came with only an interval.",
    ],
    draw: (width) => rankChart(width, moves, [from, to], hasChange && `Change, ${from}–${to}`),
  });
}

SECTIONS.push({
  id: "trends",
  group: "Results",
  title: "Trends",
  lead: "How the burden of each risk has changed. Age-standardised rates set aside the growth and ageing of the population.",
  tables: ["burden", "changes"],
  isShown: () => countIn("burden", "year") > 1,
  async draw(view) {
    const chosen = view.narrow(await view.measureOf("burden"), "location", "sex", "cause");
    const [metric, selection] = pickMetric(view, chosen, ["standardised"]);
    const rows = view.narrow(selection, "risk").rows();
    const ranked = selection.where({ risk: pickRisks(view, selection) });
    const { location, risk, measure } = view.chosen;
    const years = selection.distinct("year");
    const cautions = [STUDY.shifting_places.includes(location) && "The years cover different places, so a change may be no trend."];
    const where = `${placeWords(location, rows)}, ${yearSpan(years)}`;
    const hasSeveral = ranked.distinct("risk").length > 1;
    const shared = { subtitle: metric.subtitle(view.chosen), across: "year", metric, cautions, half: hasSeveral };
    const latest = (some) => metric.value(d3.greatest(some, (row) => row.year));
    view.add(
      linesFigure({ ...shared, title: `${measure} attributable to ${riskWords(risk)} in ${where}`, groups: [{ label: risk, colour: BLUE, rows }] }),
      hasSeveral && linesFigure({ ...shared, title: `Leading risks for ${measureWord(measure)} in ${where}`, groups: leadingLines(ranked.rows(), latest) }),
      hasSeveral && (await rankFigure(view, ranked, metric, cautions)),
    );
  },
});
