const DRIVERS = [
  { column: "population_growth", label: "Population growth", colour: FILL_COLOURS[0] },
  { column: "population_ageing", label: "Population ageing", colour: FILL_COLOURS[3] },
  { column: "exposure", label: "Exposure to the risk", colour: FILL_COLOURS[1] },
  { column: "risk_deleted_rate", label: "Risk-deleted rate", colour: FILL_COLOURS[2] },
  { column: "unexplained", label: "Unexplained", colour: GREY },
];

SECTIONS.push({
  id: "drivers",
  group: "Results",
  title: "Drivers of change",
  lead: "Why the burden changed: more people, older people, a change in exposure, or a change in everything else.",
  tables: ["drivers"],
  isShown: () => holds("drivers"),
  async draw(view) {
    const [from, to, selection] = pickPeriod(view, view.narrow(await view.measureOf("drivers"), "location", "sex"));
    const isAtLevel = pickRisks(view, selection);
    const ranked = largestFirst(selection.where({ risk: (risk) => risk !== ALL_RISKS && isAtLevel(risk) }).rows(), "to_number");
    const shown = pickFirst(view, ranked);
    const rows = [...selection.where({ risk: ALL_RISKS }).rows(), ...shown];
    const { location, sex, measure } = view.chosen;
    const scales = [
      { value: "percent", text: `Percentage of ${from}` },
      { value: "number", text: "Number" },
    ];
    const style = { percent: view.pick("scale", scales) === "percent", signed: true };
    const gaps = gapsIn(rows);
    const items = rows.map((row) => {
      const scaled = (value) => (!isKnown(value) || !style.percent ? value : row.from_number > 0 ? value / row.from_number : null);
      const parts = DRIVERS.map(({ column, label, colour }) => {
        const value = scaled(row[column]);
        return { value, colour, tip: lines(label, row.risk, numberText(value, style)) };
      });
      const text = numberText(scaled(row.change), style);
      const tip = lines(row.risk, `${from}: ${numberText(row.from_number)}`, `${to}: ${numberText(row.to_number)}`, `Change: ${text}`, lacksLine(row));
      const dots = [{ x: scaled(row.change), colour: INK, tip }];
      return { label: row.risk, mark: gaps.mark(row), strong: row.risk === ALL_RISKS, segments: endToEnd(parts), dots, text, tip };
    });
    const unit = `Change in ${measureWord(measure)}`;
    view.add(
      figure({
        title: `Drivers of the change in attributable ${measureWord(measure)} in ${placeWords(location, rows)}, ${from}–${to}`,
        subtitle: `${style.percent ? `Percentage of the number in ${from}` : "Number"} · all causes · ${sexWord(sex)} · all ages`,
        rows,
        legend: [
          ...DRIVERS.filter(({ column }) => column !== "unexplained" || rows.some((row) => row.unexplained)),
          { label: "Net change", colour: INK, shape: "dot" },
        ],
        cautions: gaps.cautions,
        notes: [
          "The risk-deleted rate is the rate that there would be without the risk: it moves with treatment and with other risks.",
          "The parts add up to the net change (Das Gupta's method), and have no intervals.",
          shownOf(shown, ranked, "risks"),
        ],
        draw: (width) => rowChart(width, items, { unit, percent: style.percent }),
      }),
    );
  },
});
