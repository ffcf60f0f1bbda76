// Sections, and the controls that narrow their tables.

/** Each has an `id`, `group`, `title`, `lead`, `tables`, `isShown` and `draw(view)`. */
const SECTIONS = [];

/** The reader's choices. They carry from one section to the next, and are kept in the address. */
let picks = new URLSearchParams();

const CONTROL_LABELS = {
  place: "Place",
  risk: "Risk",
  kind: "Compare",
  within: "Within",
  level: "Risk level",
  category: "Category",
  cause: "Cause",
  outcome: "Outcome",
  disease: "Disease",
  period: "Period",
  year: "Year",
  sex: "Sex",
  age: "Age",
  measure: "Measure",
  applies: "Measure",
  quantity: "Measure",
  metric: "Shown as",
  scale: "Shown as",
  stack: "Colour by",
  show: "Show",
  range: "Exposure",
};

const asOptions = (values, text = String) => values.map((value) => ({ value, text: text(value) }));

function treeOptions(tree, names) {
  const depth = (name) => tree.get(name).above.filter((parent) => names.includes(parent)).length;
  return asOptions(tree.sorted(names), (name) => "\u2003".repeat(depth(name)) + name);
}

function placeOptions(names) {
  const sorted = d3.sort(names, (a, b) => PLACES.level(a) - PLACES.level(b) || a.localeCompare(b, "en"));
  return sorted.map((name) => ({ value: name, text: name, group: kindOfPlace(name) }));
}

/** For each column: its control, the control's options, and what to show until the reader chooses. */
const DIMENSIONS = {
  location: ["place", placeOptions, widestPlace],
  risk: ["risk", (names) => treeOptions(RISKS, names)],
  cause: ["cause", (names) => treeOptions(CAUSES, names)],
  year: ["year", (years) => asOptions(years, (year) => String(year ?? "All years")), d3.max],
  sex: ["sex", (sexes) => asOptions(SEXES.filter((sex) => sexes.includes(sex)), (sex) => capital(sexWord(sex)))],
  age: ["age", (ages) => asOptions(sortedAges(ages), ageText), middleAge],
  category: ["category", (names) => asOptions(names, (name) => name ?? "Mean")],
};

let showsAllFilters = false;

/** On a phone, the controls after this button stay out of the way until it is pressed. */
function moreFilters(count) {
  const click = ({ target }) => target.setAttribute("aria-expanded", (showsAllFilters = !showsAllFilters));
  return html("button", { type: "button", class: "more", "aria-expanded": String(showsAllFilters), click }, counted(count, "more filter"));
}

/** One drawing of a section. A control offers only what the controls before it have left. */
class View {
  constructor(section) {
    this.section = section;
    this.controls = new Map();
    this.children = [];
    /** What each column was narrowed to. */
    this.chosen = {};
  }

  add(...children) {
    this.children.push(...children.filter(Boolean));
  }

  pick(key, options, preferred) {
    const option =
      options.find(({ value }) => picks.has(key) && String(value) === picks.get(key)) ??
      options.find(({ value }) => value === preferred) ??
      options[0];
    if (options.length > 1) this.controls.set(key, this.control(key, options, option));
    return option?.value;
  }

  /** Narrow by columns in turn. In place of a name, `{column, key, preferred}` amends its defaults. */
  narrow(selection, ...dimensions) {
    for (const dimension of dimensions) {
      const column = dimension.column ?? dimension;
      const [key, options, preferred] = DIMENSIONS[column];
      const values = selection.distinct(column);
      const wanted = (dimension.preferred ?? preferred)?.(values);
      this.chosen[column] = this.pick(dimension.key ?? key, options(values), wanted);
      selection = selection.where({ [column]: this.chosen[column] });
    }
    return selection;
  }

  /** The chosen measure's part of a table. */
  measureOf(name) {
    this.chosen.measure = this.pick("measure", asOptions(measuresIn(name)));
    return load(name, this.chosen.measure);
  }

  control(key, options, chosen) {
    const id = `${this.section.id}-${key}`;
    const item = (option) => html("option", { value: String(option.value), selected: option === chosen }, option.text);
    const groups = d3.groups(options, (option) => option.group);
    const items =
      groups.length > 1 ? groups.map(([label, some]) => html("optgroup", { label }, some.map(item))) : options.map(item);
    const change = (event) => choose({ [key]: event.target.value });
    const label = html("label", { for: id }, CONTROL_LABELS[key]);
    const isLong = options.some((option) => option.text.length > 22);
    return html("div", { class: isLong ? "control names" : "control" }, label, html("select", { id, change }, items));
  }

  element() {
    const { id, title, lead, tables } = this.section;
    const controls = Object.keys(CONTROL_LABELS).map((key) => this.controls.get(key)).filter(Boolean);
    const limits = tables.map((name) => STUDY.limits[name]).filter(Boolean);
    const limited = html("summary", {}, "This study is too large to show in full detail");
    return html(
      "section",
      { "data-section": id, "aria-label": title },
      html("h2", { class: !lead && "unseen" }, title),
      lead && html("p", { class: "lead" }, lead),
      html("div", { class: "controls", role: "group", "aria-label": "Filters" }, controls.slice(0, 2), controls.length > 2 && moreFilters(controls.length - 2), controls.slice(2)),
      html("div", { class: "body" }, this.children),
      limits.length > 0 &&
        html("details", { class: "limits", open: true }, limited, limits.map((limit) => html("p", { class: "note" }, limit))),
    );
  }
}
