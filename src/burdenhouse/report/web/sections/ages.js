/** Females and males as groups for `linesFigure`, or both together where they are not known apart. */
function bySex(rows) {
  const apart = rows.filter((row) => row.sex !== "Both");
  return d3
    .sort(d3.groups(apart.length ? apart : rows, (row) => row.sex), ([sex]) => sex)
    .map(([sex, some]) => ({ label: capital(sexWord(sex)), colour: SEX_COLOURS[sex], rows: some }));
}

SECTIONS.push({
  id: "ages",
  group: "Results",
  title: "Age patterns",
  lead: "At which ages the burden falls, and which risks lead at each.",
  tables: ["ages"],
  isShown: () => holds("ages"),
  async draw(view) {
    const chosen = view.narrow(await view.measureOf("ages"), "location", "year");
    const [metric] = pickMetric(view, chosen, ["number"], true);
    const rows = view.narrow(chosen, "risk").rows();
    const ofSex = view.narrow(chosen, "sex");
    const ranked = ofSex.where({ risk: pickRisks(view, ofSex) });
    const { location, year, risk, sex, measure } = view.chosen;
    const where = `${placeWords(location, rows)}, ${year}`;
    const groups = bySex(rows);
    view.add(
      linesFigure({
        title: `${measure} attributable to ${riskWords(risk)} by age in ${where}`,
        subtitle: metric.subtitle({ sex: groups.length === 1 && groups[0].rows[0].sex }, null),
        groups,
        across: "age",
        metric,
        notes: ["There is no estimate at ages where the risk does not apply."],
      }),
      ranked.distinct("risk").length > 1 &&
        linesFigure({
          title: `Leading risks for ${measureWord(measure)} by age in ${where}`,
          subtitle: metric.subtitle({ sex }, null),
          groups: leadingLines(ranked.rows(), (some) => d3.max(some, metric.value)),
          across: "age",
          metric,
          notes: ["These are the risks with the highest peaks.", OVERLAP_NOTE],
        }),
    );
  },
});
