// The npm package: libnoisetile in WebAssembly. docs/library.md is its manual.
import { int32, query, refuse, seedText, text } from "./arguments.js";
import { Field } from "./field.js";
import { type Argument, load, type Module, Output } from "./module.js";

export { type ChunkOptions, type Chunks, Material, type ScatterPoint } from "./chunks.js";
export { NoisetileError, type Status } from "./error.js";
export type { Place } from "./field.js";
export type { Field };

/** What a URL has as its seed: a whole number, or any other text, which is hashed. */
export type Seed = number | bigint | string;

/** The seed, which is 0 by default, and any parameters and knobs, named as in a URL. */
export interface Options {
  seed?: Seed | undefined;
  [parameter: string]: number | bigint | string | boolean | readonly string[] | undefined;
}

function seedOf(module: Module, seed: Seed): bigint {
  const out = new BigUint64Array(1);
  module.call("nt_seed_parse", seedText(seed), new Output(out));
  return out[0] as bigint;
}

async function create(name: string, subject: Argument[], options: Options): Promise<Field> {
  if (typeof options !== "object" || !options)
    refuse("options", options, "an object such as { seed: 42, octaves: 6 }");
  const { seed = 0, ...parameters } = options;
  const module = await load();
  const handle = module.call(name, ...subject, query(parameters), seedOf(module, seed));
  return new Field(module, handle);
}

/** A field of a noise type, such as `"perlin"`, or of a built-in world, such as `"terrain"`. */
export async function createField(noise: string, options: Options = {}): Promise<Field> {
  return create("nt_field_create", [text("noise", noise)], options);
}

function worldBytes(world: string | object): ArrayBufferView {
  if (ArrayBuffer.isView(world)) return world;
  if (world instanceof ArrayBuffer) return new Uint8Array(world);
  return new TextEncoder().encode(typeof world === "string" ? world : JSON.stringify(world));
}

/** A field of a world of your own: the text or the bytes of its file, or the parsed object. */
export async function createWorld(world: string | object, options: Options = {}): Promise<Field> {
  const bytes = worldBytes(world);
  return create("nt_field_create_world", [bytes, bytes.byteLength], options);
}

/** The 64-bit number that a seed stands for. */
export async function parseSeed(seed: Seed): Promise<bigint> {
  return seedOf(await load(), seed);
}

/** Loads `noisetile.wasm` from somewhere other than beside this file. Call it before the rest. */
export async function init(
  source?: string | URL | BufferSource | WebAssembly.Module,
): Promise<void> {
  await load(source);
}

/** Sets how many bytes of rivers and valleys this thread keeps between calls: 128 MiB at first. */
export async function setDrainageBytes(bytes: number): Promise<void> {
  if (int32("bytes", bytes) < 0) refuse("bytes", bytes, "0 or more");
  (await load()).call("nt_set_drainage_bytes", bytes);
}

/** The library's version, and the size of the module's memory, which grows and never shrinks. */
export async function about(): Promise<{ version: string; memoryBytes: number }> {
  const module = await load();
  return { version: module.text(module.raw("nt_version")), memoryBytes: module.memoryBytes };
}
