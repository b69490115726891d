// A field cut into chunks for a game. Each method is one function of noisetile.h.
import { doubles, floats, int64, pointCount, refuse } from "./arguments.js";
import { type Argument, type Module, Output } from "./module.js";
import { Owner } from "./owner.js";

type Index = number | bigint;

/** The parameters of chunks, as in a URL. Lengths are in metres. */
export interface ChunkOptions {
  /** The width of a chunk at `lod` 0; 64 by default. */
  span?: number | undefined;
  /** Samples a side, from edge to edge; 65 by default. */
  size?: number | undefined;
  /** Each level of detail doubles the width. */
  lod?: number | undefined;
  /** The name of a place, or x and y in world units; the spawn by default. */
  origin?: string | readonly [x: number, y: number] | undefined;
  height_scale?: number | undefined;
  border?: number | undefined;
  /** The layer to read, and to thin scattered points by. */
  layer?: string | undefined;
  layers?: string | readonly string[] | undefined;
  solid?: "ground" | "field" | undefined;
  /** How hollow the ground of a cube is, from 0 to 1. */
  caves?: number | undefined;
  /** The least distance between scattered points; 8 by default. */
  gap?: number | undefined;
  /** No scattered point is kept where the layer has the first value, and all are at the second. */
  range?: readonly [none: number, all: number] | undefined;
}

/** A place for a tree or a rock, in metres from the origin. */
export interface ScatterPoint {
  x: number;
  y: number;
  height: number;
  /** Degrees from level. */
  slope: number;
  /** The class of the world's biome layer, from 0 to 11. */
  biome: number | null;
  /** Random, and always the same for this point. */
  id: number;
}

/** What `materials` gives. */
export const Material = { air: 0, ground: 1, water: 2, cave: 3 } as const;

// Of an nt_scatter_point.
const POINT_BYTES = 40;

function pointAt(view: DataView, at: number): ScatterPoint {
  const biome = view.getInt32(at + 32, true);
  return {
    x: view.getFloat64(at, true),
    y: view.getFloat64(at + 8, true),
    height: view.getFloat32(at + 24, true),
    slope: view.getFloat32(at + 28, true),
    biome: biome < 0 ? null : biome,
    id: Number(view.getBigUint64(at + 16, true)),
  };
}

/** From `field.chunks()`. It needs the field no longer. */
export class Chunks {
  /** The width of one chunk. */
  readonly metres: number;
  /** Samples a side, with the border. */
  readonly side: number;
  /** Floats for each sample: one for each of `layers`. */
  readonly channels: number;
  readonly #module: Module;
  readonly #owner: Owner;

  /** @internal */
  constructor(module: Module, handle: number) {
    this.#module = module;
    this.#owner = new Owner(module, "chunks", handle);
    this.metres = module.raw("nt_chunks_metres", handle);
    this.side = module.raw("nt_chunks_side", handle);
    this.channels = module.raw("nt_chunks_channels", handle);
  }

  /** Heights in metres: rows north to south, channels interleaved. With `out` it fills that array. */
  read(x: Index, y: Index, out?: Float32Array): Float32Array {
    const values = floats(this.side ** 2 * this.channels, out);
    this.#call("nt_chunks_read", int64("x", x), int64("y", y), new Output(values));
    return values;
  }

  /** The height at one point, in metres from the origin. At a vertex it has the chunk's bits. */
  at(x: number, y: number): number {
    if (this.channels > 1) refuse("channels", this.channels, "1 for at(); use sample()");
    return this.sample([x, y])[0] as number;
  }

  /** The channels of the points in a flat array of x and y. */
  sample(points: ArrayLike<number>, out?: Float32Array): Float32Array {
    const flat = doubles(points);
    const count = pointCount(flat.length, 2);
    const values = floats(count * this.channels, out);
    this.#call("nt_chunks_sample", flat, count, new Output(values));
    return values;
  }

  /** A cube's densities, above 0 in the ground: slices from the bottom up, each like a chunk. */
  voxels(x: Index, y: Index, level: Index, out?: Float32Array): Float32Array {
    const cube = this.#cube(x, y, level);
    const values = floats(this.side ** 3 * this.channels, out);
    this.#call("nt_chunks_voxels", ...cube, new Output(values), 0);
    return values;
  }

  /** The same cube as one `Material` for each voxel. */
  materials(x: Index, y: Index, level: Index): Uint8Array {
    const cube = this.#cube(x, y, level);
    const values = new Uint8Array(this.side ** 3);
    this.#call("nt_chunks_voxels", ...cube, 0, new Output(values));
    return values;
  }

  /** Dry places in a chunk for trees and rocks, none closer than `gap`. */
  scatter(x: Index, y: Index): ScatterPoint[] {
    const most = this.#module.raw("nt_chunks_scatter_length", this.#owner.handle);
    const view = new DataView(new ArrayBuffer(most * POINT_BYTES));
    const count = new Uint32Array(1);
    const place = [int64("x", x), int64("y", y)];
    this.#call("nt_chunks_scatter", ...place, new Output(view), new Output(count));
    return Array.from({ length: count[0] as number }, (_, i) => pointAt(view, i * POINT_BYTES));
  }

  /** Frees the chunks now. Otherwise the garbage collector does, some time after their last use. */
  destroy(): void {
    this.#owner.destroy();
  }

  /** Has a cube that is too large refused before any room is made for it. */
  #cube(x: Index, y: Index, level: Index): bigint[] {
    const cube = [int64("x", x), int64("y", y), int64("level", level)];
    this.#call("nt_chunks_voxels", ...cube, 0, 0);
    return cube;
  }

  #call(name: string, ...values: Argument[]): void {
    this.#module.call(name, this.#owner.handle, ...values);
  }
}
