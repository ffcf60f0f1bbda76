// A figure as a file: its data as CSV, or its picture with all that is needed to read it.

// What a spreadsheet would run. The same rule as in console.py.
const FORMULA = /^(?![-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$)(\s*[-+=@]|[\t\r])/;
const SIMULATED = "SIMULATED DATA: these results describe no real population.";

const credit = () => `${STUDY.run.study}. Build ${STUDY.run.run_id} of ${STUDY.run.built_on}, by burdenhouse ${STUDY.run.version}.`;

function csvCell(value) {
  const text = typeof value === "string" && FORMULA.test(value) ? `'${value}` : String(value ?? "");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const columnsOf = (rows) => [...new Set(rows.flatMap(Object.keys))];

function csvOf(rows) {
  const marked = rows.map((row) => ({
    ...row,
    ...("lacks" in row && { is_complete: row.lacks === null }),
    is_simulated: STUDY.run.is_simulated,
  }));
  const columns = columnsOf(marked);
  const cells = [columns, ...marked.map((row) => columns.map((name) => row[name]))];
  return cells.map((line) => `${line.map(csvCell).join(",")}\n`).join("");
}

function save(content, title, ending) {
  const name = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 100).replace(/^-|-$/g, "");
  const href = URL.createObjectURL(content);
  html("a", { href, download: `${STUDY.run.is_simulated ? "simulated-" : ""}${name}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** The mark at the start tells Excel that it is UTF-8. */
const saveCsv = ({ rows, title }) => save(new Blob(["\ufeff", csvOf(rows)], { type: "text/csv" }), title, "csv");

/** The figure as an SVG file of its own. */
function poster({ title, subtitle, legend, cautions, notes, draw }, chartWidth) {
  const margin = 24;
  const parts = [];
  let y = margin - 6;
  const write = (text, size, fill, weight = 400) => {
    for (const line of wrapped(text, chartWidth, { size, weight })) {
      y += size * 1.35;
      parts.push(svg("text", { x: margin, y, fill, "font-size": size, "font-weight": weight }, line));
    }
  };
  if (STUDY.run.is_simulated) write(SIMULATED, 14, CAUTION, 700);
  write(title, 20, INK, 650);
  write(subtitle, 14.5, MUTED);
  let x = Infinity;
  y += 8;
  for (const item of legend) {
    const width = 42 + textWidth(item.label, 13.5);
    if (x + width > chartWidth) [x, y] = [0, y + 20];
    const label = svg("text", { x: 26, y: 11.5, fill: INK, "font-size": 13.5 }, item.label);
    parts.push(svg("g", { transform: `translate(${margin + x},${y - 12})` }, swatch(item), label));
    x += width;
  }
  const chart = draw(chartWidth);
  parts.push(filled(chart, { x: margin, y: y + 12 }, []));
  y += 16 + Number(chart.getAttribute("height"));
  for (const caution of cautions) write(caution, 13, CAUTION);
  write(notes.join(" "), 13, MUTED);
  write(credit(), 13, MUTED);
  const [width, height] = [chartWidth + 2 * margin, Math.ceil(y + margin)];
  const root = svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT },
    svg("style", {}, document.getElementById("font").textContent),
    svg("rect", { width, height, fill: "white" }),
    parts,
  );
  // XML cannot hold control characters, which a name may.
  const text = new XMLSerializer().serializeToString(root).replace(/[\0-\x08\v\f\x0e-\x1f]/g, " ");
  return { file: new Blob([text], { type: "image/svg+xml" }), width, height };
}

const posterOf = (figure) => poster(figure, figure.half ? 720 : 1000);
const saveSvg = (figure) => save(posterOf(figure).file, figure.title, "svg");

async function savePng(figure) {
  const { file, width, height } = posterOf(figure);
  const image = html("img", { src: URL.createObjectURL(file) });
  await image.decode();
  // Browsers refuse a canvas with a side much over 16,000 pixels.
  const scale = Math.min(2, 16000 / height);
  const canvas = html("canvas", { width: Math.round(width * scale), height: Math.round(height * scale) });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((png) => save(png, figure.title, "png"));
}
