const YEARS_GAINED = quantity("gain", "Years gained");

const lifeExpectancyNote = (rows) =>
  isKnown(rows[0].life_expectancy) && `Life expectancy at birth is ${numberText(rows[0].life_expectancy)} years as things are.`;

SECTIONS.push({
  id: "life",
  group: "Results",
  title: "Life expectancy",
  lead: "How much longer people would live if exposure to a risk were at its safest level.",
  tables: ["gains"],
  isShown: () => holds("gains"),
  async draw(view) {
    const selection = view.narrow((await load("gains")).where({ scenario: null }), "location", "year", "sex");
    const isAtLevel = pickRisks(view, selection);
    const ranked = largestFirst(selection.where({ risk: (risk) => risk !== ALL_RISKS && isAtLevel(risk) }).rows(), "gain");
    const shown = pickFirst(view, ranked);
    const rows = [...selection.where({ risk: ALL_RISKS }).rows(), ...shown];
    const { location, year, sex } = view.chosen;
    view.add(
      barsFigure({
        title: `Life expectancy gained without each risk in ${placeWords(location, rows)}, ${year}`,
        subtitle: `Years at birth · ${sexWord(sex)}`,
        rows,
        label: (row) => row.risk,
        isStrong: (row) => row.risk === ALL_RISKS,
        metric: YEARS_GAINED,
        notes: [lifeExpectancyNote(rows), "Gains cannot be added up.", shownOf(shown, ranked, "risks")],
      }),
    );
  },
});
