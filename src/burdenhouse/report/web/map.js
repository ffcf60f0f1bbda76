// Countries coloured by an estimate.

// ISO 3166 counts these areas in the country beside them.
const PART_OF = { SOL: "SOM", CYN: "CYP" };
// Longitude and latitude of countries that the borders lack.
const UNDRAWN = { TKL: [-171.85, -9.17] };
const NO_DATA = "#e4e7ea";
const SMALLEST_AREA = 14;
const BORDERS_NOTE =
  "Borders are from Natural Earth, and imply no opinion on the legal status of any country or territory, or on its frontiers.";

let countries;

async function readCountries() {
  const world = JSON.parse(new TextDecoder().decode(await inflate(document.getElementById(STUDY.borders).textContent)));
  const drawn = topojson
    .feature(world, world.objects.countries)
    .features.filter(({ properties }) => properties.a3 !== "ATA")
    .map(({ properties: { a3 }, geometry }) => {
      const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
      const mainland = d3.greatest(polygons.map((coordinates) => ({ type: "Polygon", coordinates })), d3.geoArea);
      return { iso3: PART_OF[a3] ?? a3, isPart: a3 in PART_OF, geometry, mainland };
    });
  const points = Object.entries(UNDRAWN).map(([iso3, coordinates]) => ({ iso3, mainland: { type: "Point", coordinates } }));
  return [...drawn, ...points];
}

const loadCountries = () => (countries ??= readCountries());

/** Up to seven classes, with round limits and like numbers of places. Negative values have their own. */
function classesOf(values, style) {
  const positive = d3.sort(values.filter((value) => value >= 0));
  const count = Math.min(7, new Set(positive).size);
  const quantiles = d3.range(1, count).map((step) => d3.quantileSorted(positive, step / count));
  const rounded = (digits) => [...new Set(quantiles.map((value) => Number(value.toPrecision(digits))))];
  const limits = (rounded(2).length === quantiles.length ? rounded(2) : rounded(3)).filter(
    (limit) => limit > positive[0] && limit <= positive.at(-1),
  );
  const hasNegative = values.some((value) => value < 0);
  const text = (value) => (style.percent ? `${plain(value * 100)}%` : plain(value / magnitude(value)[0]) + magnitude(value)[1]);
  const label = (at) => {
    if (at === limits.length) return `${text(limits[at - 1] ?? 0)} or more`;
    return at === 0 && !hasNegative ? `Under ${text(limits[0])}` : `${text(limits[at - 1] ?? 0)} to <${text(limits[at])}`;
  };
  const shade = (at) => d3.interpolateYlGnBu(limits.length ? 0.19 + (0.76 * at) / limits.length : 0.6);
  return [
    ...(hasNegative ? [{ from: -Infinity, label: "Below 0", colour: "#e08214" }] : []),
    ...d3.range(count && limits.length + 1).map((at) => ({ from: limits[at - 1] ?? 0, label: label(at), colour: shade(at) })),
  ];
}

/** The whole world, or as near as the countries shown allow. */
function projectionFor(shown, all, width, height) {
  const collection = (some) => ({ type: "GeometryCollection", geometries: some.map((country) => country.mainland) });
  const [[west], [east]] = d3.geoBounds(collection(shown));
  const span = (east - west + 360) % 360;
  const isWorld = span > 200 || shown.length > 100;
  const margin = isWorld ? 5 : height * 0.08;
  const projection = d3.geoEqualEarth().rotate([isWorld ? -11 : -west - span / 2, 0]).precision(0);
  projection.fitExtent([[margin, margin], [width - margin, height - margin]], collection(isWorld ? all : shown));
  return projection.clipExtent([[-2, -2], [width + 2, height + 2]]);
}

/** `entries` are {place, colour, isMarked, tip} by ISO3 code. A country too small to see gets a dot. */
function worldMap(width, all, entries) {
  const height = Math.round(width * (isNarrow(width) ? 0.56 : 0.46));
  const shown = all.filter((country) => entries.has(country.iso3));
  const path = d3.geoPath(projectionFor(shown, all, width, height)).digits(1);
  const shapes = (country, tag, attributes) => {
    const { place, colour = NO_DATA, isMarked, tip } = entries.get(country.iso3) ?? {};
    return [
      svg(tag, { ...attributes, fill: colour, "data-place": place }, tip && svg("title", {}, tip)),
      isMarked && svg(tag, { ...attributes, fill: "url(#hatch)", "pointer-events": "none" }),
    ];
  };
  const dot = (country) => {
    const [cx, cy] = path.centroid(country.mainland);
    return isKnown(cx) ? shapes(country, "circle", { cx, cy, r: isNarrow(width) ? 2.2 : 3.6, stroke: MUTED, "stroke-width": 0.6 }) : [];
  };
  const smallest = isNarrow(width) ? SMALLEST_AREA / 4 : SMALLEST_AREA;
  const stripes = [svg("path", { d: "M1,0V5", stroke: INK, "stroke-width": 0.7 }), svg("path", { d: "M1.7,0V5", stroke: "white", "stroke-width": 0.7 })];
  return svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}` },
    svg("pattern", { id: "hatch", width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: "rotate(30)" }, stripes),
    svg(
      "g",
      { stroke: "white", "stroke-width": 0.45, "stroke-linejoin": "round" },
      all.filter((country) => country.geometry).flatMap((country) => shapes(country, "path", { d: path(country.geometry) })),
    ),
    shown.filter((country) => !country.isPart && path.area(country.mainland) < smallest).flatMap(dot),
  );
}
