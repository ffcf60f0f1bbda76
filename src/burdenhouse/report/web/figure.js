// A chart with its title, legend, notes, table and buttons.

const MOST_TABLE_ROWS = 1000;
const COLUMN_TITLES = { paf: "PAF", val: "Estimate", rr: "Relative risk", sev: "SEV", rate_per_100k: "Rate per 100,000" };

/** How to draw each chart that is on the page, once its width is known. */
const painters = new WeakMap();

function swatch({ colour, shape = "box", opacity = 1 }) {
  const line = (dash) => svg("path", { d: "M0,7H20", stroke: colour, "stroke-width": 2.5, "stroke-dasharray": dash });
  const shapes = {
    box: () => svg("rect", { x: 2, y: 1, width: 17, height: 12, rx: 2, fill: colour, "fill-opacity": opacity }),
    line: () => line(null),
    dashes: () => line("6,3"),
    dots: () => line("2,3"),
    dot: () => svg("circle", { cx: 10, cy: 7, r: 4, fill: colour }),
    ring: () => svg("circle", { cx: 10, cy: 7, r: 3.5, fill: "white", stroke: colour, "stroke-width": 1.5 }),
    cross: () => svg("path", { d: "M6,3l8,8m0,-8l-8,8", stroke: colour, "stroke-width": 1.8 }),
    hatch: () => svg("path", { d: "M3,13l5,-12m1,12l5,-12m1,12l5,-12", stroke: colour }),
  };
  return svg("svg", { width: 20, height: 14, "aria-hidden": "true" }, shapes[shape]());
}

/** A figure's rows, less the labels that they all share, and with each estimate beside its interval. */
function dataTable({ title, rows, styles = {} }) {
  const names = columnsOf(rows);
  const { paf = { percent: true }, sev = paf } = styles;
  const isLabel = (name) => /year$|^row_number$|^rank$/.test(name) || !rows.some((row) => typeof row[name] === "number");
  const isBound = (name) => /^(.+_)?(lower|upper)$/.test(name) && names.includes(name.slice(0, -6) || "val");
  const columns = names
    .filter((name) => !isBound(name) && rows.some((row) => row[name] != null))
    .filter((name) => !isLabel(name) || name === "lacks" || rows.some((row) => row[name] !== rows[0][name]))
    .map((name) => ({
      title: COLUMN_TITLES[name] ?? capital(name.replaceAll("_", " ")),
      kind: isLabel(name) ? null : "number",
      cell: (row) => {
        if (isLabel(name) || row[name] == null) return String(row[name] ?? "");
        return estimateText(...estimateIn(row, name), { paf, sev, ...styles }[name]);
      },
    }));
  const more = rows.length > MOST_TABLE_ROWS && `These are the first ${plain(MOST_TABLE_ROWS)} rows. The CSV has them all.`;
  return [table(title, columns, rows.slice(0, MOST_TABLE_ROWS)), more && html("p", { class: "note" }, more)];
}

/**
 * `draw(width)` gives the chart, and `rows` are its data. `styles` say how the table prints their columns.
 * Entries of `legend`, `cautions` and `notes` that are false are left out.
 */
function figure({ legend = [], cautions = [], notes = [], ...rest }) {
  const spec = { ...rest, legend: legend.filter(Boolean), cautions: cautions.filter(Boolean), notes: notes.filter(Boolean) };
  const chart = html("div", { class: "chart", role: "img", "aria-label": `${spec.title}. The Table button gives its numbers.` });
  painters.set(chart, spec.draw);
  const numbers = html("div", { hidden: true });
  const toggle = (event) => {
    if (!numbers.firstChild) filled(numbers, {}, dataTable(spec));
    numbers.hidden = !numbers.hidden;
    event.target.setAttribute("aria-expanded", !numbers.hidden);
  };
  const saver = (kind, saveAs) =>
    html("button", { type: "button", "aria-label": `Save ${kind}: ${spec.title}`, click: () => saveAs(spec) }, kind);
  const origin = STUDY.run.is_simulated ? " · simulated data" : "";
  return html(
    "figure",
    { class: spec.half ? "card half" : "card" },
    html("figcaption", {}, html("h3", {}, spec.title), html("p", { class: "subtitle" }, spec.subtitle + origin)),
    spec.legend.length > 0 && html("ul", { class: "legend" }, spec.legend.map((item) => html("li", {}, swatch(item), item.label))),
    chart,
    spec.cautions.map((caution) => html("p", { class: "caution" }, caution)),
    spec.notes.length > 0 && html("p", { class: "note" }, spec.notes.join(" ")),
    html(
      "div",
      { class: "actions" },
      html("button", { type: "button", "aria-expanded": "false", click: toggle }, "Table"),
      saver("CSV", saveCsv),
      saver("PNG", savePng),
      saver("SVG", saveSvg),
    ),
    numbers,
  );
}

/** Draw the page's charts, at a fixed width or else at their own. */
function paint(width) {
  const charts = [...document.querySelectorAll(".chart")];
  const widths = charts.map((chart) => width ?? Math.max(240, chart.clientWidth));
  for (const [at, chart] of charts.entries()) {
    const drawn = painters.get(chart)(widths[at]);
    // The browser's own tooltips are slow, and a phone has none.
    for (const title of drawn.querySelectorAll("title")) {
      title.parentNode.dataset.tip = title.textContent;
      title.remove();
    }
    chart.replaceChildren(drawn);
  }
}

function showTip({ target, clientX, clientY }) {
  const tip = document.getElementById("tip");
  const text = target.closest?.("[data-tip]")?.dataset.tip;
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = 0;
  const { width, height } = tip.getBoundingClientRect();
  tip.style.left = `${Math.max(4, Math.min(clientX + 14, document.documentElement.clientWidth - width - 4))}px`;
  tip.style.top = `${clientY + height + 24 > innerHeight ? clientY - height - 12 : clientY + 16}px`;
}
