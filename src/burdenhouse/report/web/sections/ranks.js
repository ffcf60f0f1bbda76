const RANK_SHADES = [
  { upTo: 1, label: "1st", colour: "#12406b" },
  { upTo: 3, label: "2nd–3rd", colour: "#2b78b5" },
  { upTo: 6, label: "4th–6th", colour: "#8dbfe0" },
  { upTo: 10, label: "7th–10th", colour: "#cfe3f2" },
  { upTo: Infinity, label: "Lower", colour: "#f1f5f9" },
];

/** A row for each place, and a column for as many of the risks as fit. */
function rankGrid(width, places, risks, cells) {
  const left = Math.min(d3.max(places, (place) => textWidth(place, 13.5)) + 14, Math.max(width * 0.32, width - 84 * risks.length));
  const shown = risks.slice(0, Math.floor((width - left) / (isNarrow(width) ? 29 : 44)));
  const columnWidth = Math.min(150, (width - left) / shown.length);
  const isUpright = columnWidth >= 84;
  const heading = (risk) =>
    wrapped(risk, isUpright ? columnWidth - 8 : 150, { size: 12.5, most: isUpright ? 4 : columnWidth > 42 ? 3 : 2 });
  const depth = (risk) => (isUpright ? 13 * heading(risk).length : d3.max(heading(risk), (line) => textWidth(line, 12.5)));
  const label = (place) => wrapped(place, left - 10, { size: 13.5, most: 2 }).join("\n");
  const [top, step] = [d3.max(shown, depth) + 12, places.some((place) => label(place).includes("\n")) || places.length < 12 ? 32 : 26];
  const x = (risk) => left + columnWidth * (shown.indexOf(risk) + 0.5);
  const y = (place) => top + step * (places.indexOf(place) + 0.5);
  const drawn = cells.filter((cell) => shown.includes(cell.risk)).map((cell) => ({ ...cell, x: x(cell.risk), y: y(cell.location) }));
  return plot({
    width,
    height: top + step * places.length,
    margin: 0,
    x: { type: "identity", axis: null },
    y: { type: "identity", axis: null },
    marks: [
      Plot.text(shown, {
        x,
        y: top - 7,
        text: (risk) => heading(risk).join("\n"),
        title: (risk) => risk,
        fontSize: 12.5,
        ...(isUpright ? { lineAnchor: "bottom" } : { rotate: -90, textAnchor: "start" }),
      }),
      Plot.text(places, { x: left - 8, y, text: label, title: (place) => place, textAnchor: "end", fontSize: 13.5 }),
      Plot.rect(drawn, {
        x1: (cell) => cell.x - columnWidth / 2,
        x2: (cell) => cell.x + columnWidth / 2,
        y1: (cell) => cell.y - step / 2,
        y2: (cell) => cell.y + step / 2,
        inset: 1,
        fill: (cell) => (cell.rank ? RANK_SHADES.find((shade) => cell.rank <= shade.upTo).colour : "white"),
        title: "tip",
      }),
      Plot.text(drawn, { x: "x", y: "y", text: "text", fontWeight: 600, fill: (cell) => (cell.rank && cell.rank <= 3 ? "white" : INK), pointerEvents: "none" }),
    ],
  });
}

SECTIONS.push({
  id: "ranks",
  group: "Results",
  title: "Ranks by place",
  lead: "How the order of risks differs from one place to another.",
  tables: ["burden"],
  isShown: () => countIn("burden", "location") > 1 && RISKS.cut(STUDY.tables.burden.risks).length > 1,
  async draw(view) {
    const burden = await view.measureOf("burden");
    const places = pickPlaces(view, burden, 40);
    const chosen = view.narrow(burden.where({ location: places.has }), "cause", "year", "sex");
    const [metric, selection] = pickMetric(view, chosen);
    const found = selection.where({ risk: pickRisks(view, selection) }).rows();
    const byPlace = d3.group(found, (row) => row.location);
    const names = PLACES.sorted([...byPlace.keys()]);
    const rows = names.flatMap((place) =>
      metric.ranked(byPlace.get(place)).map((row) => ({ ...row, rank: metric.rankAmong(byPlace.get(place), row) })),
    );
    const gaps = gapsIn(rows);
    const cells = rows.map((row) => ({
      ...row,
      text: (row.rank ?? "–") + gaps.mark(row).trim(),
      tip: metric.tip(lines(row.location, row.risk), row),
    }));
    // The risks that lead somewhere come first, so that a narrow grid has them.
    const risks = d3.groupSort(rows, (some) => -d3.sum(some, (row) => (row.rank ? 1 / row.rank : 0)), (row) => row.risk);
    view.add(
      figure({
        title: `Rank of each risk for ${measureWord(metric.measure)}: ${places.words}, ${view.chosen.year}`,
        subtitle: `Ranked by ${inSentence(metric.subtitle(view.chosen))}`,
        rows,
        legend: RANK_SHADES.filter((_, at) => at === 0 || risks.length > RANK_SHADES[at - 1].upTo),
        cautions: gaps.cautions,
        notes: [
          `Ranks are among ${counted(risks.length, "risk")}, by their central estimates.`,
          risks.length > 7 && "The grid has as many as fit, and the table has them all.",
          rows.some((row) => !row.rank) && "A dash has no estimate.",
        ],
        draw: (width) => rankGrid(width, names, risks, cells),
      }),
    );
  },
});
