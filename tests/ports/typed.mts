// The package's types, as a TypeScript project sees them. This file is checked, and never run.
import { createField, type Field, NoisetileError } from "noisetile";

const field: Field = await createField("terrain", { seed: 42n, wrap: "sphere", sea_level: 0.1 });
export const heights: Float32Array = field.tile(9, 260, 181n, 256);
export const height: number = field.at(0.5, 0.25) * field.heightScale;
const chunks = field.chunks({ span: 32, origin: "summit", layers: ["height", "biome"] });
export const trees: number[] = chunks.scatter(0, -1n).map((point) => point.height);
export const spawn: number = field.place("spawn").metres;
export const missing = (error: unknown) =>
  error instanceof NoisetileError && error.code === "NT_NOT_FOUND";

// @ts-expect-error A tile has a y.
field.tile(9, 260);
// @ts-expect-error A field has the seed.
field.chunks({ seed: 1 });
// @ts-expect-error A seed is no object.
await createField("perlin", { seed: {} });
