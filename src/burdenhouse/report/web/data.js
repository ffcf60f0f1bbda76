// The study's facts, and its tables as packing.py stores them.

const STUDY = JSON.parse(document.getElementById("study").textContent);
const MEASURES = ["Deaths", "DALYs", "YLLs", "YLDs"];

const holds = (name) => name in STUDY.tables;
const countIn = (name, column) => STUDY.tables[name]?.counts[column] ?? 0;
const measuresIn = (name) => MEASURES.filter((measure) => measure in (STUDY.tables[name]?.parts ?? {}));
const isKnown = (value) => Number.isFinite(value);

async function inflate(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

function numberOf(code) {
  if (code < 2) return code ? 0 : null;
  const size = (code & 0x7fffffff) - 2;
  return Number(`${code >>> 31 ? "-" : ""}${(size % 90000) + 10000}e${Math.floor(size / 90000) - 204}`);
}

async function unpack(text) {
  const bytes = await inflate(text);
  let start = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(4, start)));
  const columns = new Map();
  for (const { name, labels, bytes: size } of header.columns) {
    const planes = d3.range(size).map(() => bytes.subarray(start, (start += header.rows)));
    const code = (row) => {
      let sum = 0;
      for (let plane = 0; plane < size; plane++) sum |= planes[plane][row] << (8 * plane);
      return sum >>> 0;
    };
    columns.set(name, { labels, code, value: (row) => (labels ? labels[code(row)] : numberOf(code(row))) });
  }
  return new Selection(columns, new Uint32Array(header.rows).map((_, row) => row));
}

/** Some rows of a table. They become objects only when `rows` is called. */
class Selection {
  constructor(columns, positions) {
    this.columns = columns;
    this.positions = positions;
  }

  get length() {
    return this.positions.length;
  }

  /** Each condition is a label, or a test of one. */
  where(conditions) {
    if (!this.length) return this;
    let positions = this.positions;
    for (const [name, wanted] of Object.entries(conditions)) {
      const { labels, code } = this.columns.get(name);
      const passes = labels.map((label) => (typeof wanted === "function" ? wanted(label) : label === wanted));
      const kept = new Uint32Array(positions.length);
      let count = 0;
      for (let at = 0; at < positions.length; at++) if (passes[code(positions[at])]) kept[count++] = positions[at];
      positions = kept.slice(0, count);
    }
    return new Selection(this.columns, positions);
  }

  distinct(name) {
    if (!this.length) return [];
    const { labels, code } = this.columns.get(name);
    const seen = new Uint8Array(labels.length);
    for (let at = 0; at < this.length; at++) seen[code(this.positions[at])] = 1;
    return labels.filter((_, at) => seen[at]);
  }

  hasNumbers(name) {
    return this.length > 0 && this.positions.some(this.columns.get(name).code);
  }

  rows() {
    const columns = [...this.columns];
    return Array.from(this.positions, (row) => Object.fromEntries(columns.map(([name, { value }]) => [name, value(row)])));
  }
}

const unpacked = new Map();

/** A table, or one measure's part of it. One that the study lacks has no rows. */
async function load(name, measure = "") {
  const id = STUDY.tables[name]?.parts[measure];
  if (!id) return new Selection(new Map(), new Uint32Array());
  if (!unpacked.has(id)) unpacked.set(id, unpack(document.getElementById(id).textContent));
  return unpacked.get(id);
}
