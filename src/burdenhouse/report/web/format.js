// Numbers and labels as epidemiologists print them.

const NUMBER_FORMATS = Object.fromEntries(
  [3, 5].map((digits) => [
    digits,
    new Intl.NumberFormat("en-GB", { minimumSignificantDigits: digits, maximumSignificantDigits: digits }),
  ]),
);
const PLAIN = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 6 });
const NO_ESTIMATE = "no estimate";

const withMinus = (text) => text.replaceAll("-", "−");
const plain = (value) => withMinus(PLAIN.format(value + 0));
const counted = (count, one, many = `${one}s`) => `${count.toLocaleString("en-GB")} ${count === 1 ? one : many}`;
const capital = (text) => text[0].toUpperCase() + text.slice(1);

function figures(value, digits = 3) {
  if (value === 0) return "0";
  return withMinus(Math.abs(value) < 1e-5 ? value.toExponential(2) : NUMBER_FORMATS[digits].format(value));
}

function magnitude(value) {
  const size = Number(Math.abs(value).toPrecision(3));
  return size >= 1e9 ? [1e9, " billion"] : size >= 1e6 ? [1e6, " million"] : [1, ""];
}

/** An estimate and its interval, in the estimate's unit: ["1.23 million", "1.01–1.48"]. */
function estimateParts(value, lower, upper, { percent = false, signed = false, ratio = false } = {}) {
  if (!isKnown(value)) return [NO_ESTIMATE, ""];
  const [divisor, word] = percent ? [0.01, "%"] : magnitude(value);
  // Three figures would print a small relative risk per unit as 1.00.
  const digits = ratio && value !== 1 && Math.abs(value - 1) < 0.01 ? 5 : 3;
  const text = (number) => (signed && number > 0 ? "+" : "") + figures(number / divisor, digits);
  if (!isKnown(lower) || !isKnown(upper)) return [text(value) + word, ""];
  return [text(value) + word, text(lower) + (signed || lower < 0 ? " to " : "–") + text(upper)];
}

function estimateText(value, lower, upper, style) {
  const [estimate, interval] = estimateParts(value, lower, upper, style);
  return interval ? `${estimate} (${interval})` : estimate;
}

const numberText = (value, style) => estimateText(value, null, null, style);

/** A row's estimate and bounds, as the marts name them. */
function estimateIn(row, column) {
  const prefix = column === "val" ? "" : `${column}_`;
  return [row[column], row[`${prefix}lower`] ?? null, row[`${prefix}upper`] ?? null];
}

/** The marts give a change in percent, and all other shares as fractions. */
const changeParts = (row) =>
  estimateParts(...estimateIn(row, "percent_change").map((value) => (isKnown(value) ? value / 100 : null)), {
    percent: true,
    signed: true,
  });

const measureWord = (measure) => (measure === "Deaths" ? "deaths" : measure);
const sexWord = (sex) => ({ Both: "both sexes", Female: "females", Male: "males" })[sex];
const ageText = (age) => age.replace("-", "–");
const ageWords = (age) => (age === "All ages" ? "all ages" : `aged ${ageText(age)}`);
const causeWords = (cause) => (cause === ALL_CAUSES ? "all causes" : cause);
const riskWords = (risk) => (risk === ALL_RISKS ? "the study's risks" : inSentence(risk));
const inSentence = (name) => (/^[A-Z][a-z]/.test(name) ? name[0].toLowerCase() + name.slice(1) : name);
const yearSpan = (years) => [...new Set(d3.extent(years))].join("–");
const lines = (...parts) => parts.filter(Boolean).join("\n");

/** A total that lacks some of its places must not pass for the whole. */
function placeWords(place, rows = []) {
  if (!rows.some((row) => row.lacks?.includes("places"))) return place === "Global" ? "the world" : place;
  return place === "Global" ? "the places studied" : `the places studied in ${place}`;
}

const LACKS = {
  exposure: "some exposure is missing",
  ages: "burden is missing for some ages or sexes",
  causes: "totals and shares cover only the causes that have burden in the study",
  places: "totals cover only the places that are in the study",
  burden: "some burden is missing",
  population: "some population is missing",
  cells: "a place, age or cause has burden in only one of the years",
  method: "the change from some causes cannot be divided",
};

/** What rows lack. A gap that they all share is said once, and `mark` gives a dagger to rows with others. */
function gapsIn(rows) {
  const kinds = (row) => row.lacks?.split(", ") ?? [];
  const all = Object.keys(LACKS).filter((kind) => rows.some((row) => kinds(row).includes(kind)));
  const shared = all.filter((kind) => rows.every((row) => kinds(row).includes(kind)));
  const others = all.filter((kind) => !shared.includes(kind));
  const said = (some, joint) => some.map((kind) => LACKS[kind]).join(joint);
  return {
    mark: (row) => (kinds(row).some((kind) => others.includes(kind)) ? " †" : ""),
    cautions: [
      shared.length && `Incomplete: ${said(shared, "; ")}.`,
      others.length && `† Incomplete: ${said(others, ", or ")}.`,
    ].filter(Boolean),
  };
}

const lacksLine = (row) => (row.lacks ? `Incomplete: lacks some ${row.lacks}` : "");
