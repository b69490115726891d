// What Explore shows, read from the address, and the requests that follow from it.
// The address is #/explore/NOISE/SEED?PARAMETERS, and the viewer's own names begin with "map.".
import { type Address, amend, navigate } from "../address";
import { EQUATOR_METRES, type Field, type Query } from "../api";
import {
  type Catalog,
  isWorld,
  type Layer,
  type Noise,
  type Parameter,
  parametersFor,
  type Use,
  type World,
} from "../catalog";
import { decodeGraph, describeGraph } from "./graph";
import type { Shape } from "./map";

export type View = "globe" | "flat";

export interface Scene {
  catalog: Catalog;
  source: Noise | World;
  seed: string;
  /** Everything in the address, whether or not it applies now. */
  values: Record<string, string>;
  view: View;
  hasWebGl: boolean;
  layer: Layer | undefined;
  style: string;
}

export const CUSTOM = "custom";

/** The map cuts the field into tiles and reads them in its own way, so these have no control and are never sent. */
const TILING = [
  "size",
  "align",
  "border",
  "depth",
  "zoom",
  "flip",
  "precision",
  "compression",
  "scheme",
  "units",
  "lon",
  "lat",
  "coordinates",
];

function findSource(catalog: Catalog, name: string, graph: string): Noise | World {
  const known = [...catalog.worlds, ...catalog.noises].find((s) => s.name.toLowerCase() === name);
  if (known) return known;
  if (name === CUSTOM) return describeGraph(name, decodeGraph(graph));
  return { name, help: "", frequency: 1 }; // The daemon's refusal suggests the nearest name.
}

function defaultStyle(values: Scene["values"], layer: Layer | undefined): string {
  if ((values.field ?? "value") !== "value") return "flow";
  const style = layer?.style ?? "gray";
  if (!values.ramp && !values.steps) return style;
  return ["natural", "relief"].includes(style) ? "relief" : "color";
}

export function sceneOf(catalog: Catalog, { path, query }: Address, hasWebGl: boolean): Scene {
  const source = findSource(catalog, (path[1] || "planet").toLowerCase(), query.graph ?? "");
  const layers = isWorld(source) ? source.layers : [];
  const layer = layers.find(({ name }) => name === query.layer) ?? layers[0];
  const isPlanet = isWorld(source) && source.unit > EQUATOR_METRES / 100;
  const wanted = query["map.view"] ?? (isPlanet ? "globe" : "flat");
  return {
    catalog,
    source,
    seed: path[2] || "42",
    values: query,
    view: hasWebGl && wanted === "globe" ? "globe" : "flat",
    hasWebGl,
    layer,
    style: query.style ?? defaultStyle(query, layer),
  };
}

export function pictureUse(scene: Scene): Use {
  return { route: "tile", format: "png", style: scene.style };
}

/** The parameters that the user may set for this use. */
export function settableFor(scene: Scene, use: Use): Catalog["parameters"] {
  return parametersFor(scene.catalog, scene.source, use).filter(
    ({ name }) => ![...TILING, "graph"].includes(name),
  );
}

/** What leaving a parameter out gives, where that is known. */
export function defaultOf(scene: Scene, row: Parameter): string | undefined {
  const { source, layer, values } = scene;
  const frequency = isWorld(source) ? undefined : source.frequency;
  const dependent: Record<string, string | number | undefined> = {
    frequency,
    warp_frequency: values.frequency ?? frequency,
    height_scale: isWorld(source) ? source.height_scale : undefined,
    style: defaultStyle(values, layer),
    ramp: layer?.ramp,
    layer: isWorld(source) ? source.layers[0]?.name : undefined,
  };
  const isKnob = isWorld(source) && source.knobs.includes(row);
  return ((isKnob ? undefined : dependent[row.name]) ?? row.default)?.toString();
}

/** The scene as a request for this use: only what applies to it and differs from the default. */
export function fieldFor(scene: Scene, use: Use): Field {
  const { source } = scene;
  const values: Record<string, string | undefined> = {
    ...scene.values,
    layer: scene.layer?.name,
    style: use.style,
    ...(scene.view === "globe" && { wrap: "sphere" }),
  };
  const query: Query = {};
  for (const row of [...(isWorld(source) ? source.knobs : []), ...settableFor(scene, use)]) {
    const value = values[row.name];
    if (value && value !== defaultOf(scene, row)) query[row.name] = value;
  }
  if (source.name === CUSTOM) query.graph = values.graph ?? "";
  return { noise: source.name, seed: scene.seed, query };
}

/** The scene for `sample` or `line`, with the detail of the map's tiles at this zoom. */
export function pointFieldFor(scene: Scene, route: string, zoom: number): Field {
  const field = fieldFor(scene, { route, format: "json" });
  if (isWorld(scene.source) || field.query.octaves === "auto") field.query.zoom = zoom;
  return field;
}

/** How many metres a value of 1 is, if the scene is a landscape. */
export function metresOf({ source, layer, values }: Scene): number | undefined {
  if (!isWorld(source) || layer !== source.layers[0]) return undefined;
  if ((values.field ?? "value") !== "value") return undefined;
  const isLandscape = ["natural", "relief", "hillshade"].includes(layer?.style ?? "");
  return isLandscape ? Number(values.height_scale) || source.height_scale : undefined;
}

/** A map takes a world unit for the equator, so it magnifies a world whose unit is shorter. */
export function magnificationOf({ source }: Scene): number {
  return isWorld(source) ? EQUATOR_METRES / source.unit : 1;
}

export function hasRivers({ source }: Scene): boolean {
  return isWorld(source) && source.layers.some(({ name }) => name === "flow");
}

/** The lines that can be drawn over the scene. */
export function shapesFor(scene: Scene): Shape[] {
  if (metresOf(scene) === undefined) return [];
  return hasRivers(scene) ? ["contours", "rivers"] : ["contours"];
}

export function shownShapes(scene: Scene): Shape[] {
  return shapesFor(scene).filter((kind) => scene.values["map.show"]?.split(",").includes(kind));
}

export function setSeed(scene: Scene, seed: string): void {
  amend({}, ["explore", scene.source.name, seed]);
}

/** Noise types share their parameters, so from one to another all carries over. A world starts
 * afresh. */
export function setSource(scene: Scene, source: Noise | World): void {
  const betweenTypes = !isWorld(source) && !isWorld(scene.source);
  const kept = Object.entries(scene.values).filter(
    ([name]) => betweenTypes || name === "map.panel",
  );
  navigate({ path: ["explore", source.name, scene.seed], query: Object.fromEntries(kept) });
}
