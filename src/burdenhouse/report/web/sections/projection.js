SECTIONS.push({
  id: "projection",
  group: "Policy",
  title: "Projection",
  lead: "What each scenario would change year by year, as its effects build up and the people who are saved grow older.",
  tables: ["projected", "survivors"],
  isShown: () => holds("projected"),
  async draw(view) {
    const projected = await view.measureOf("projected");
    const rows = view.narrow(projected, "location", "sex", "cause").rows();
    const { location, sex, cause, measure } = view.chosen;
    const survivors = (await load("survivors")).where({ location, sex }).rows();
    const scenarios = projected.distinct("scenario");
    const styleOf = (at) => ({ colour: LINE_COLOURS[at % LINE_COLOURS.length], shape: [undefined, "dashes", "dots"][Math.floor(at / LINE_COLOURS.length) % 3] });
    const lineFigure = (title, some, column, unit, causes, notes) =>
      linesFigure({
        title: `${title} in ${placeWords(location, some)}, ${yearSpan(some.map((row) => row.year))}`,
        subtitle: `${unit} · ${causeWords(causes)} · ${sexWord(sex)} · all ages`,
        groups: d3.groups(some, (row) => row.scenario).map(([label, own]) => ({ label, ...styleOf(scenarios.indexOf(label)), rows: own })),
        across: "year",
        metric: quantity(column, unit),
        notes,
        half: true,
      });
    const net = "These are net: people who are saved fall ill and die later of something, so they can shrink or turn negative.";
    view.add(
      lineFigure(`${measure} averted each year`, rows, "averted", `${measure} a year`, cause, [net]),
      lineFigure(`${measure} averted so far`, rows, "cumulative_averted", `Cumulative ${measureWord(measure)}`, cause, ["The baseline averts none."]),
      lineFigure(`Projected ${measureWord(measure)}`, rows, "number", `${measure} a year`, cause, ["This is all the burden, attributable or not."]),
      survivors.length > 0 && lineFigure("Years of life gained so far", survivors, "life_years_gained", "Cumulative years", ALL_CAUSES, []),
    );
  },
});
