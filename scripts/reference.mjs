// Writes docs/parameters.md and docs/nodes.md from the program's own catalog. With --check it
// writes nothing, and fails if either is out of date. NOISETILE_TEST_BINARY names the program.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/**
 * @typedef {{name: string, help: string}} Named
 * @typedef {Named & {type: string, min: number, max: number, keywords?: string[],
 *   default: number | string | null, default_note?: string}} Row
 * @typedef {Row & {noises: string[], worlds: boolean, routes: string[], formats?: string[],
 *   styles?: string[], with_metres?: boolean}} Parameter
 * @typedef {Row & {required: boolean, uniform: boolean, curve: boolean}} Input
 * @typedef {{name: string, description: string, layers: Named[], knobs: Row[]}} World
 * @typedef {{noises: Named[], worlds: World[], parameters: Parameter[], styles: Named[],
 *   ramps: Named[], nodes: (Named & {inputs: Input[]})[], ignored_parameters: string[]}} Catalog
 */

const root = fileURLToPath(new URL("..", import.meta.url));
const binary = process.env.NOISETILE_TEST_BINARY ?? `${root}build/noisetile`;
/** @type {Catalog} */
const catalog = JSON.parse(
  execFileSync(binary, ["render", "/v1/catalog.json", "-o", "-"], { encoding: "utf8" }),
);

const NOTICE = "<!-- Written by scripts/reference.mjs from the tables in the source. -->";

/** @param {string[]} words */
const code = (...words) => words.map((word) => `\`${word}\``).join(", ");

/** @param {string[]} headings @param {string[][]} rows */
function table(headings, rows) {
  return [headings, headings.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

/** @param {number} value */
function number(value) {
  const size = Math.abs(value);
  const power = Math.round(Math.log2(size));
  if (size > 0 && size === 2 ** power && Math.abs(power) >= 20)
    return `${value < 0 ? "-" : ""}2^${power}`;
  return size >= 1e7 || (size > 0 && size < 1e-4)
    ? value.toExponential().replace("+", "")
    : String(value);
}

/** @param {Row} row */
function allowed(row) {
  const keywords = code(...(row.keywords ?? []));
  if (row.type === "keyword") return keywords;
  if (row.type === "text") return "text";
  if (row.type === "point" && row.max === 1) return "a number";
  if (row.type === "point") return `${row.min < row.max ? `${row.min} to ` : ""}${row.max} numbers`;
  const range = `${row.type === "integer" ? "whole, " : ""}${number(row.min)} to ${number(row.max)}`;
  return keywords ? `${range}, or ${keywords}` : range;
}

/** @param {Row} row */
function fallback(row) {
  if (typeof row.default === "string") return code(row.default);
  return row.default === null ? (row.default_note ?? "") : number(row.default);
}

/** @param {Row} row */
const cells = (row) => [code(row.name), allowed(row), fallback(row), row.help];

/** @param {Parameter} row */
function limitedTo(row) {
  const others = catalog.noises.map(({ name }) => name).filter((n) => !row.noises.includes(n));
  const places = [];
  if (row.noises.length === 0) places.push(row.worlds ? "worlds" : code("custom"));
  else if (others.length > row.noises.length) places.push(code(...row.noises));
  else if (others.length > 0) places.push(`all but ${code(...others)}`);
  if (row.routes.includes("tile")) {
    const formats = (row.formats ?? []).filter((format) => !(row.styles && format === "png"));
    const looks = [...(row.styles ?? []), ...formats.map((format) => `.${format}`)];
    if (looks.length > 0) places.push(code(...looks));
  } else if (row.formats) {
    places.push(code(...row.formats.map((format) => `.${format}`)));
  }
  if (row.with_metres) places.push("wherever metres are used");
  return places.join("; ");
}

/** Each parameter goes into the first section that takes it.
 * @type {[string, string, (row: Parameter) => boolean][]} */
const SECTIONS = [
  [
    "Noise",
    "These shape a noise type, on every route. A world takes its knobs instead.",
    (row) => !row.worlds && row.noises.length > 0,
  ],
  [
    "Space and output",
    "These apply to types and worlds, for tiles and for points.",
    (row) => row.routes.includes("tile") && row.routes.includes("sample"),
  ],
  [
    "Tiles",
    "TileJSON and WMTS take those of `.png`, except `border` and, for WMTS, `scheme`. `particles.png` takes `ramp` and `compression` too.",
    (row) => row.routes.includes("tile"),
  ],
  ["TileJSON and WMTS", "", (row) => row.routes.includes("tilejson")],
  [
    "Chunks",
    "[chunks.md](chunks.md) says which of its routes takes each. They take those of pictures too.",
    (row) => row.routes.every((route) => /^(chunk|voxels|scatter)/.test(route)),
  ],
  [
    "Points",
    "`zoom` is for `sample`, `line`, `walk` and `particles`; `coordinates` for the first two.",
    (row) => row.routes.length > 1,
  ],
  ["sample", "", (row) => row.routes.includes("sample")],
  ["line", "", (row) => row.routes.includes("line")],
  ["walk", "", (row) => row.routes.includes("walk")],
  ["particles", "", () => true],
];

function parameterSections() {
  return SECTIONS.flatMap((section) => {
    const [title, introduction] = section;
    const rows = catalog.parameters
      .filter((row) => SECTIONS.find(([, , takes]) => takes(row)) === section)
      .map((row) => [...cells(row), limitedTo(row)]);
    const width = rows.some((row) => row[4]) ? 5 : 4;
    const headings = ["Name", "Allowed", "Default", "Meaning", "Only for"].slice(0, width);
    const trimmed = rows.map((row) => row.slice(0, width));
    return [`## ${title}`, introduction, table(headings, trimmed)];
  });
}

/** @param {string} title @param {Named[]} items */
function namedSection(title, items) {
  const rows = items.map(({ name, help }) => [code(name), help]);
  return [`## ${title}`, table(["Name", "What it is"], rows)];
}

function parametersPage() {
  const worlds = catalog.worlds.map(({ name, description, layers }) => [
    code(name),
    description,
    code(...layers.map((layer) => layer.name)),
  ]);
  const knobs = catalog.worlds.flatMap(({ name, knobs }) =>
    knobs.map((knob) => [code(name), ...cells(knob)]),
  );
  return [
    "# Parameters",
    `Everything that a query can set; [api.md](api.md) has the routes. Several numbers are separated
by commas. A parameter that does not apply is refused, unless it spells out its default. These are
ignored, as clients add them by themselves, and so is a bare number or hash such as \`?1699999999\`:
${code(...catalog.ignored_parameters)}.`,
    ...parameterSections(),
    ...namedSection("Noise types", catalog.noises),
    "## Built-in worlds",
    table(["Name", "What it is", "Layers"], worlds),
    table(["World", "Knob", "Allowed", "Default", "Meaning"], knobs),
    ...namedSection("Styles", catalog.styles),
    ...namedSection("Ramps", catalog.ramps),
  ];
}

/** @param {Input} input */
function inputCells(input) {
  const values = input.curve ? "a list of `[x, y]` pairs" : allowed(input);
  return [
    code(input.name),
    input.uniform ? `${values}; uniform` : values,
    input.required ? "required" : fallback(input),
    input.help,
  ];
}

function nodesPage() {
  /** Nodes with equal inputs, such as those of most noise types, list them once.
   * @type {Map<string, string>} */
  const firstWith = new Map();
  const sections = catalog.nodes.flatMap(({ name, help, inputs }) => {
    const rows = inputs.map(inputCells);
    const shared = rows.filter((row) => inputs.length > 5 && firstWith.has(row.join()));
    const source = shared.length > 3 ? firstWith.get(shared[0].join()) : undefined;
    const own = source ? rows.filter((row) => firstWith.get(row.join()) !== source) : rows;
    const borrowed = rows.filter((row) => !own.includes(row)).map((row) => row[0]);
    for (const row of own) if (!firstWith.has(row.join())) firstWith.set(row.join(), name);
    return [
      `## ${name}`,
      help,
      source ? `As for [${source}](#${source}): ${borrowed.join(", ")}.` : "",
      own.length > 0 ? table(["Input", "Allowed", "Default", "Meaning"], own) : "",
    ];
  });
  return [
    "# Nodes",
    `The nodes that a world is made of; [worlds.md](worlds.md) has the file format. A numeric input
takes a number, or the name of a knob or of another node. One marked uniform must not vary with
position.`,
    catalog.nodes.map(({ name }) => `[${name}](#${name})`).join(" · "),
    ...sections,
  ];
}

for (const [name, blocks] of Object.entries({ parameters: parametersPage(), nodes: nodesPage() })) {
  const path = `${root}docs/${name}.md`;
  const text = `${[NOTICE, ...blocks].filter(Boolean).join("\n\n")}\n`;
  if (!process.argv.includes("--check")) {
    writeFileSync(path, text);
  } else if (readFileSync(path, "utf8") !== text) {
    console.error(`docs/${name}.md is out of date; run: node scripts/reference.mjs`);
    process.exitCode = 1;
  }
}
