const LAYERS = ["intake", "raw", "staging", "intermediate", "marts", "study", "swap"];

const wholeNumber = (count) => count.toLocaleString("en-GB");

function citationOf({ citation, url, licence, is_simulated: isSimulated }) {
  // Any other kind of address could run a script.
  const address = /^https?:\/\//i.test(url) ? html("a", { href: url, rel: "noreferrer", target: "_blank" }, url) : url;
  return [
    isSimulated && !/simulated/i.test(citation) && html("strong", {}, "Simulated. "),
    citation ?? "No citation was given.",
    url && html("small", {}, address),
    licence && html("small", {}, `Licence: ${licence}`),
  ];
}

function sourcesCard() {
  const file = (source) => [source.path, html("small", { title: source.sha256 }, `${source.input_table} · SHA-256 ${source.sha256.slice(0, 12)}…`)];
  const rows = (source) => {
    const fates = STUDY.fates.filter((row) => row.source_id === source.source_id);
    const used = d3.sum(fates, (row) => (row.fate === "used" ? row.row_count : 0));
    const aside = fates.filter((row) => row.fate !== "used");
    return [
      `${wholeNumber(used)} of ${counted(source.row_count, "row")} used`,
      ...aside.map((row) => html("small", {}, `${wholeNumber(row.row_count)} set aside: ${row.reason}`)),
    ];
  };
  const columns = [
    { title: "File", kind: "prose", cell: file },
    { title: "Source", kind: "prose", cell: citationOf },
    { title: "Rows", kind: "prose", cell: rows },
  ];
  const files = html("div", { class: "files" }, table("Input files", columns, STUDY.sources));
  return card("Input files", "Every file that the build read, and what became of its rows.", files);
}

function checksCard() {
  const checks = d3.sort(STUDY.checks, (check) => LAYERS.indexOf(check.layer));
  const failed = checks.filter((check) => !check.success);
  const columns = [
    { title: "Layer", cell: (check) => check.layer },
    { title: "The fault that it looks for", kind: "prose", cell: (check) => (check.rule ? capital(check.rule) : check.name) },
    { title: "Result", cell: (check) => (check.success ? "Not found" : html("strong", {}, capital(check.severity))) },
  ];
  return card(
    "Checks",
    failed.length ? "The build finished with these warnings." : "Every check passed, with no warning.",
    failed.map((check) => html("pre", { class: "caution" }, check.message ?? check.rule)),
    html("details", {}, html("summary", {}, `All ${counted(checks.length, "check")}`), table("Checks", columns, checks)),
  );
}

SECTIONS.push({
  id: "sources",
  group: "About",
  title: "Sources and checks",
  lead: "Where the data came from, which rows were used, and what the build's checks found.",
  tables: Object.keys(STUDY.limits),
  isShown: () => true,
  draw(view) {
    const { run, sources, fates, checks } = STUDY;
    const rows = (isUsed) => d3.sum(fates, (row) => ((row.fate === "used") === isUsed ? row.row_count : 0));
    const passed = checks.filter((check) => check.success).length;
    const notices = document.getElementById("licences").content.cloneNode(true);
    view.add(
      tiles([
        ["Input files", wholeNumber(sources.length)],
        ["Rows used", wholeNumber(rows(true)), `${wholeNumber(rows(false))} set aside`],
        ["Checks passed", wholeNumber(passed), `of ${wholeNumber(checks.length)}`],
        ["Warnings", wholeNumber(checks.length - passed)],
      ]),
      sourcesCard(),
      checksCard(),
      card(
        "About this report",
        null,
        terms([
          ["Method", "The comparative risk assessment of the Global Burden of Disease study, on this study's own inputs. These are not IHME's estimates."],
          ["Build", `Number ${run.run_id}, of ${run.built_on}, by burdenhouse ${run.version}, with ${counted(run.draws, "draw")} and seed ${run.seed}.`],
          ["Fingerprint of its inputs and code", run.fingerprint],
          ["Rounding", "Numbers are shown to three significant figures, and saved to five. The warehouse has them in full."],
          ["Built-in data", "Hierarchies, and any TMRELs, mediation factors and relative risks that the study does not supply, follow GBD 2021 (Lancet 2024; 403: 2162–203)."],
          ["Software", "Charts are drawn by Observable Plot and D3, in the typeface Source Sans 3. Borders are Natural Earth's, as amended by Visionscarto."],
        ]),
        html("details", {}, html("summary", {}, "Licences"), notices),
      ),
    );
  },
});
