/** The middle of a band. An open one is taken to end at 100. */
function middleOf(age) {
  const [start, end] = ageSpan(age);
  return (start + Math.min(end, Math.max(100, start + 5))) / 2;
}

SECTIONS.push({
  id: "diseases",
  group: "Inputs",
  title: "Disease models",
  lead: "Prevalence, incidence and mortality that agree with each other, beside the observations that they were fitted to.",
  tables: ["diseases", "cases"],
  isShown: () => holds("diseases"),
  async draw(view) {
    const ofDisease = view.narrow(await load("diseases"), { column: "cause", key: "disease" });
    const measure = view.pick("quantity", asOptions(ofDisease.distinct("measure"), capital), "prevalence");
    const cases = (await load("cases")).where({ cause: view.chosen.cause, measure });
    const observed = cases.distinct("location");
    const place = { column: "location", preferred: (names) => names.find((name) => observed.includes(name)) };
    const cells = d3.sort(view.narrow(ofDisease.where({ measure }), place, "year", "sex").rows(), (cell) => middleOf(cell.age));
    const { cause, location, year, sex } = view.chosen;
    const seen = cases.where({ location, sex: (each) => [sex, "Both"].includes(each) }).rows();
    const metric = measure === "prevalence" ? quantity("val", "Share of people", { percent: true }) : quantity("val", "Per person-year");
    const kinds = [{ ...OBSERVED.direct, label: `Observed in ${year}` }, { ...OBSERVED.derived, label: "Observed in another year" }, OBSERVED.unused];
    const scatter = seen.map((row) => ({
      ...kinds[row.left_out ? 2 : row.year === year ? 0 : 1],
      x: middleOf(row.age),
      y: row.reported,
      tip: lines(
        `${row.source}, ${row.year}`,
        `Reported for ${sexWord(row.sex)} ${ageWords(row.age)}: ${numberText(row.reported, metric)}`,
        `Fitted: ${numberText(row.fitted, metric)}`,
        row.left_out && `Left out: ${row.left_out}`,
        `${row.path}, row ${row.row_number}`,
      ),
    }));
    const points = cells.map((cell) => pointOf(middleOf(cell.age), metric.estimate(cell), metric.tip(capital(ageWords(cell.age)), cell)));
    const series = [{ label: "Estimate", colour: BLUE, isSmooth: true, points }];
    view.add(
      figure({
        title: `${capital(measure)} of ${inSentence(cause)} by age in ${placeWords(location)}, ${year}`,
        subtitle: `${metric.unit} · ${sexWord(sex)}`,
        rows: [...cells.map((cell) => ({ role: "estimate", ...cell })), ...seen.map((row) => ({ role: "observation", ...row }))],
        styles: { val: metric, reported: metric, reported_se: metric, fitted: metric },
        legend: [...legendOf(series), ...kinds.filter((kind) => scatter.some((point) => point.label === kind.label))],
        cautions: [!cells[0].place_has_data && "This place has no observations. Its estimates are borrowed from other places."],
        notes: [intervalNote(cells, metric.estimate, "Bands"), "Observations lie at the middle of their ages, as they were reported, before any correction for bias."],
        draw: (width) => lineChart(width, { series, scatter, x: { unit: "Age (years)" }, y: metric }),
      }),
    );
  },
});
