// The hierarchies of places, risks and causes, and the order of ages.

const ALL_RISKS = "All risk factors";
const ALL_CAUSES = "All causes";
const SEXES = ["Both", "Female", "Male"];

class Tree {
  constructor(members) {
    const children = d3.group(members, (member) => member.parent);
    this.members = new Map();
    const visit = (member, above) => {
      this.members.set(member.name, { ...member, above, order: this.members.size });
      for (const child of children.get(member.name) ?? []) visit(child, [...above, member.name]);
    };
    for (const root of children.get(null) ?? []) visit(root, []);
  }

  get(name) {
    return this.members.get(name);
  }

  level(name) {
    return this.get(name).above.length;
  }

  isUnder(name, ancestor) {
    return this.get(name).above.includes(ancestor);
  }

  sorted(names) {
    return d3.sort(names, (name) => this.get(name).order);
  }

  /** Those of `names` at a level, and those above it that go no deeper. None of them holds another. */
  cut(names, level = Infinity) {
    const reached = names.filter((name) => this.level(name) <= level);
    const parents = new Set(reached.flatMap((name) => this.get(name).above));
    return this.sorted(reached.filter((name) => !parents.has(name)));
  }
}

const PLACES = new Tree(STUDY.trees.location);
const RISKS = new Tree(STUDY.trees.risk);
const CAUSES = new Tree(STUDY.trees.cause);

/** Places of one kind can be compared with each other. */
function kindOfPlace(name) {
  const { iso3, is_own: isOwn, above } = PLACES.get(name);
  if (iso3) return "Countries";
  if (!isOwn && above.length < 3) return ["World", "Super-regions", "Regions"][above.length];
  if (above.length === 4) return "Subnational places";
  return `Places at level ${above.length}`;
}

/** The lowest place that holds all the others, or failing that the highest. */
function widestPlace(names) {
  const leaves = PLACES.cut(names);
  const whole = names.filter((name) => leaves.every((leaf) => leaf === name || PLACES.isUnder(leaf, name)));
  if (whole.length) return d3.greatest(whole, (name) => PLACES.level(name));
  return d3.least(names, (name) => PLACES.level(name));
}

/** The years of age at which a band starts and ends. */
function ageSpan(label) {
  if (label === "All ages") return [0, 125];
  if (label === "<1") return [0, 1];
  const [first, last = first] = label.match(/\d+/g).map(Number);
  const perYear = label.includes("day") ? 365 : label.includes("month") ? 12 : 1;
  return [first / perYear, label.includes("+") ? 125 : (last + 1) / perYear];
}

const sortedAges = (labels) => d3.sort(labels, (label) => ageSpan(label)[0], (label) => ageSpan(label)[1]);

function agesOverlap(one, other) {
  const [[start, end], [otherStart, otherEnd]] = [ageSpan(one), ageSpan(other)];
  return start < otherEnd && otherStart < end;
}

/** The band nearest to middle age, where most risks apply. */
const middleAge = (labels) => d3.least(labels, (label) => Math.abs(ageSpan(label)[0] - 50));
