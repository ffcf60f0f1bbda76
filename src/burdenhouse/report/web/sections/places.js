async function mapFigure(rows, metric, heading) {
  const all = await loadCountries();
  const iso3 = (row) => PLACES.get(row.location).iso3;
  const mapped = rows.filter((row) => all.some((country) => country.iso3 === iso3(row)));
  if (mapped.length < 2) return null;
  const gaps = gapsIn(mapped);
  const classes = classesOf(mapped.map(metric.value).filter(isKnown), metric);
  const colour = (value) => (isKnown(value) ? classes.findLast((each) => value >= each.from).colour : NO_DATA);
  const entry = (row) => ({
    place: row.location,
    colour: colour(metric.value(row)),
    isMarked: Boolean(gaps.mark(row)),
    tip: metric.tip(row.location, row),
  });
  const entries = new Map(mapped.map((row) => [iso3(row), entry(row)]));
  return figure({
    ...heading,
    rows: mapped.map((row) => ({ ...row, iso3: iso3(row) })),
    legend: [
      ...classes,
      { label: "No estimate shown", colour: NO_DATA },
      mapped.some(gaps.mark) && { label: "Incomplete †", colour: INK, shape: "hatch" },
    ],
    cautions: gaps.cautions,
    notes: ["Small countries are dots.", BORDERS_NOTE],
    draw: (width) => worldMap(width, all, entries),
  });
}

SECTIONS.push({
  id: "places",
  group: "Results",
  title: STUDY.borders ? "Map" : "Places",
  lead: "Where a risk's burden is highest.",
  tables: ["burden"],
  isShown: () => countIn("burden", "location") > 1,
  async draw(view) {
    const burden = await view.measureOf("burden");
    const places = pickPlaces(view, burden);
    const chosen = view.narrow(burden.where({ location: places.has }), "risk", "cause", "year", "sex");
    const [metric, selection] = pickMetric(view, chosen, ["standardised", "rate"]);
    const ranked = metric.ranked(selection.rows());
    const shown = pickFirst(view, ranked);
    const what = `${metric.measure} attributable to ${riskWords(view.chosen.risk)}`;
    const subtitle = metric.subtitle(view.chosen);
    const isMapped = STUDY.borders && ranked.some((row) => PLACES.get(row.location).iso3);
    view.add(
      isMapped && (await mapFigure(ranked, metric, { title: `${what} by country, ${view.chosen.year}`, subtitle })),
      barsFigure({
        title: `${what}: ${places.words} ranked, ${view.chosen.year}`,
        subtitle,
        rows: shown,
        label: (row) => row.location,
        metric,
        notes: [shownOf(shown, ranked, "places")],
      }),
    );
  },
});
