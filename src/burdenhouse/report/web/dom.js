// Making elements. Text only ever goes in as text nodes, so that no name can be taken for markup.

const FONT = '"Report Sans", system-ui, sans-serif';

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(d3.namespaces.svg, tag), attributes, children);

const card = (title, subtitle, ...children) =>
  html("div", { class: "card" }, html("h3", {}, title), subtitle && html("p", { class: "subtitle" }, subtitle), ...children);

/** `columns` have a `title`, a `cell` that gives a row's content, and perhaps a `kind`: number or prose. */
function table(name, columns, rows, isChosen = () => false) {
  const head = columns.map(({ title, kind }) => html("th", { scope: "col", class: kind }, title));
  const body = rows.map((row) =>
    html("tr", { class: isChosen(row) && "chosen" }, columns.map(({ cell, kind }) => html("td", { class: kind }, cell(row)))),
  );
  return html(
    "div",
    { class: "scroller", role: "region", "aria-label": name, tabindex: 0 },
    html("table", {}, html("thead", {}, html("tr", {}, head)), html("tbody", {}, body)),
  );
}

/** Each is a name, a large value, and lines of detail. */
const tiles = (items) =>
  html(
    "dl",
    { class: "tiles" },
    items.filter(Boolean).map(([name, value, ...details]) =>
      html(
        "div",
        { class: "tile" },
        html("dt", {}, name),
        html("dd", { class: "value" }, value),
        details.filter(Boolean).map((detail) => html("dd", { class: "detail" }, detail)),
      ),
    ),
  );

const terms = (items) =>
  html("dl", { class: "terms" }, items.map(([name, text]) => html("div", {}, html("dt", {}, name), html("dd", {}, text))));

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, size = 13, weight = 400) {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/** Lines that fit a width. What does not fit in `most` of them ends in an ellipsis. */
function wrapped(text, width, { size = 13, weight = 400, most = Infinity } = {}) {
  const fits = (line) => textWidth(line, size, weight) <= width;
  const found = [];
  for (const word of text.split(/\s+/)) {
    if (found.length && (found.length === most || fits(`${found.at(-1)} ${word}`))) found.push(`${found.pop()} ${word}`);
    else found.push(word);
  }
  return found.map((line) => {
    if (fits(line)) return line;
    const letters = [...line];
    while (letters.length > 1 && !fits(`${letters.join("")}…`)) letters.pop();
    return `${letters.join("").trimEnd()}…`;
  });
}
