SECTIONS.push({
  id: "risks",
  group: "Results",
  title: "Leading risks",
  lead: "Which risks account for the most burden, and through which causes.",
  tables: ["burden"],
  isShown: () => holds("burden"),
  async draw(view) {
    const chosen = view.narrow(await view.measureOf("burden"), "location", "year", "sex");
    const ofCause = view.narrow(chosen, "cause");
    const [metric, totals] = pickMetric(view, ofCause);
    const ranked = metric.ranked(totals.where({ risk: pickRisks(view, totals) }).rows());
    const shown = pickFirst(view, ranked);
    const selection = chosen.where({ age: metric.age });
    const [together] = totals.where({ risk: ALL_RISKS }).rows();
    const { location, year, cause } = view.chosen;
    view.add(
      stackedFigure({
        title: `${metric.measure} attributable to each risk in ${placeWords(location, shown)}, ${year}`,
        subtitle: metric.subtitle(view.chosen),
        totals: shown,
        selection,
        causes: pickStack(view, selection, cause),
        by: "risk",
        metric,
        notes: [
          OVERLAP_NOTE,
          together && `All risks studied, together: ${metric.print(together)}${together.lacks ? ", incomplete" : ""}.`,
          shownOf(shown, ranked, "risks"),
        ],
      }),
    );
  },
});
