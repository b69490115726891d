// World files as text: carried in a URL, laid out for reading, and searched for knobs and layers.
import { EQUATOR_METRES } from "../api";
import type { Layer, Parameter, World } from "../catalog";

type Json = Record<string, unknown>;

const DEFAULT_HEIGHT_SCALE = 4000;

export function encodeGraph(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("")).replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "");
}

/** Empty if `graph` is not base64url; the daemon then says what is wrong with it. */
export function decodeGraph(graph: string): string {
  try {
    const bytes = atob(graph.replace(/-/g, "+").replace(/_/g, "/"));
    return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
  } catch {
    return "";
  }
}

function isObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  return `{${Object.entries(value).map(member(inline)).join(", ")}}`;
}

function member(write: (value: unknown) => string): (entry: [string, unknown]) => string {
  return ([name, value]) => `${JSON.stringify(name)}: ${write(value)}`;
}

function block(object: Json, indent: string, write: (value: unknown) => string): string {
  const lines = Object.entries(object).map(member(write));
  return `{\n${lines.map((line) => `${indent}  ${line}`).join(",\n")}\n${indent}}`;
}

/** One node, knob or layer to a line. */
export function layOutWorld(world: Json): string {
  const section = (value: unknown): string =>
    isObject(value) ? block(value, "  ", inline) : inline(value);
  return `${block(world, "", section)}\n`;
}

/** Reads JSON with the comments and trailing commas that the daemon allows. */
function parseLoosely(text: string): unknown {
  const keepStrings = (_: string, quoted = ""): string => quoted;
  try {
    return JSON.parse(
      text
        .replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\//g, keepStrings)
        .replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g, keepStrings),
    );
  } catch {
    return {};
  }
}

/** The members of an object by their names in lower case; none for anything else. */
function membersOf(value: unknown): Json {
  const entries = isObject(value) ? Object.entries(value) : [];
  return Object.fromEntries(entries.map(([name, inner]) => [name.toLowerCase(), inner]));
}

function textOr(value: unknown, fallback: string): string {
  return typeof value === "string" ? value : fallback;
}

function knobOf([name, value]: [string, unknown]): Parameter {
  const knob = membersOf(value);
  return {
    name,
    type: "number",
    min: Number(knob.min ?? -1),
    max: Number(knob.max ?? 1),
    default: Number(knob.default ?? 0),
    help: textOr(knob.help, ""),
  };
}

/** What the catalog would say of this world. The daemon judges the text; this only reads it. */
export function describeGraph(name: string, text: string): World {
  const world = membersOf(parseLoosely(text));
  const layerOf = ([layerName, value]: [string, unknown]): Layer => {
    const layer = { ...(layerName === "height" ? world : {}), ...membersOf(value) };
    return {
      name: layerName,
      help: textOr(layer.help, ""),
      style: textOr(layer.style, layer.ramp ? "color" : "gray"),
      ramp: textOr(layer.ramp, "terrain"),
    };
  };
  return {
    name,
    description: textOr(world.description, "A world of your own."),
    height_scale: Number(world.height_scale) || DEFAULT_HEIGHT_SCALE,
    unit: Number(world.unit) || EQUATOR_METRES,
    layers: Object.entries({ height: "", ...membersOf(world.layers) }).map(layerOf),
    knobs: Object.entries(membersOf(world.knobs)).map(knobOf),
  };
}
