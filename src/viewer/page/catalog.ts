// The shape of /v1/catalog.json, and what it says about where a parameter applies.

export interface Parameter {
  name: string;
  type: "keyword" | "integer" | "number" | "point" | "text";
  min?: number;
  max?: number;
  keywords?: string[];
  default: number | string | null;
  default_note?: string;
  help: string;
}

interface ScopedParameter extends Parameter {
  noises: string[];
  worlds: boolean;
  routes: string[];
  formats?: string[];
  styles?: string[];
}

export interface Noise {
  name: string;
  help: string;
  frequency: number;
}

export interface Layer {
  name: string;
  help: string;
  style: string;
  ramp: string;
}

export interface World {
  name: string;
  description: string;
  height_scale: number;
  unit: number;
  layers: Layer[];
  knobs: Parameter[];
}

export interface Ramp {
  name: string;
  help: string;
  stops: { position: number; color: string }[];
}

export interface NodeKind {
  name: string;
  help: string;
  inputs: Parameter[];
}

export interface Catalog {
  version: string;
  noises: Noise[];
  worlds: World[];
  parameters: ScopedParameter[];
  styles: { name: string; help: string }[];
  ramps: Ramp[];
  nodes: NodeKind[];
}

/** What a request asks for. */
export interface Use {
  route: string;
  format: string;
  style?: string;
}

export function isWorld(source: Noise | World): source is World {
  return "layers" in source;
}

export function describe(source: Noise | World): string {
  return isWorld(source) ? source.description : source.help;
}

export function parametersFor(
  catalog: Catalog,
  source: Noise | World,
  use: Use,
): ScopedParameter[] {
  return catalog.parameters.filter(
    (row) =>
      (isWorld(source) ? row.worlds : row.noises.includes(source.name)) &&
      row.routes.includes(use.route) &&
      (row.formats?.includes(use.format) ?? true) &&
      (use.style === undefined || (row.styles?.includes(use.style) ?? true)),
  );
}
