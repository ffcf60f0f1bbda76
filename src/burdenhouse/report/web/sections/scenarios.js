SECTIONS.push({
  id: "scenarios",
  group: "Policy",
  title: "Scenarios",
  lead: "How much of the burden each scenario would avoid in a year, if its exposure in that year had its whole effect at once.",
  tables: ["avoidable"],
  isShown: () => holds("avoidable"),
  async draw(view) {
    const chosen = view.narrow(await view.measureOf("avoidable"), "location", "year", "sex", "risk");
    const [metric, selection] = pickMetric(view, view.narrow(chosen, "cause"));
    const totals = metric.ranked(selection.rows());
    const { location, year, sex, risk, cause, measure } = view.chosen;
    const where = `${placeWords(location, totals)}, ${year}`;
    const through = risk === ALL_RISKS ? "" : ` · through ${inSentence(risk)}`;
    const parts = chosen.where({ age: metric.age });
    const gains = (await load("gains")).where({ location, year, sex, risk, scenario: (name) => name !== null }).rows();
    view.add(
      stackedFigure({
        title: `${measure} avoided by each scenario in ${where}`,
        subtitle: metric.subtitle(view.chosen) + through,
        totals,
        selection: parts,
        causes: pickStack(view, parts, cause),
        by: "scenario",
        metric,
        notes: ["A negative number is burden added. Scenarios cannot be added up.", holds("projected") && "Projection has the later years."],
      }),
      gains.length > 0 &&
        barsFigure({
          title: `Life expectancy gained by each scenario in ${where}`,
          subtitle: `Years at birth · all causes · ${sexWord(sex)}${through}`,
          rows: largestFirst(gains, "gain"),
          label: (row) => row.scenario,
          metric: YEARS_GAINED,
          notes: [lifeExpectancyNote(gains)],
        }),
    );
  },
});
