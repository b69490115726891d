// What can be read from a field. Each method is one function of noisetile.h.
import { doubles, floats, int32, int64, pointCount, query, refuse, text } from "./arguments.js";
import { type ChunkOptions, Chunks } from "./chunks.js";
import { type Argument, type Module, Output } from "./module.js";
import { Owner } from "./owner.js";

/** x and y are in world units, and metres is the height of the ground there. */
export interface Place {
  x: number;
  y: number;
  metres: number;
}

/** A noise or world with its parameters and seed, from `createField` or `createWorld`. */
export class Field {
  /** Floats for each sample: 1; 2 or 3 for a vector `field`; or one for each of `layers`. */
  readonly channels: number;
  /** The metres that a value of 1 stands for. */
  readonly heightScale: number;
  readonly #module: Module;
  readonly #owner: Owner;

  /** @internal */
  constructor(module: Module, handle: number) {
    this.#module = module;
    this.#owner = new Owner(module, "field", handle);
    this.channels = module.raw("nt_field_channels", handle);
    this.heightScale = module.raw("nt_field_height_scale", handle);
  }

  /** How many floats a tile has: `size * size` without `border`, `depth` or `field`. */
  tileLength(size = 256): number {
    return this.#module.raw("nt_field_tile_length", this.#owner.handle, int32("size", size));
  }

  /** Slices, then rows north to south, channels interleaved. With `out` it fills that array. */
  tile(
    zoom: number,
    x: number | bigint,
    y: number | bigint,
    size = 256,
    out?: Float32Array,
  ): Float32Array {
    const place = [int32("zoom", zoom), int64("x", x), int64("y", y), size];
    return this.#read("nt_field_read_tile", place, floats(this.tileLength(size), out));
  }

  /** The value at one point, in world units. `sample` is several times cheaper for each point. */
  at(x: number, y = 0, t?: number, w?: number): number {
    if (this.channels > 1) refuse("channels", this.channels, "1 for at(); use sample()");
    if (t === undefined && w !== undefined) refuse("t", t, "a number when w is given");
    const axes = w !== undefined ? 4 : t !== undefined ? 3 : 2;
    return this.#module.point(this.#owner.handle, axes, x, y, t ?? 0, w ?? 0);
  }

  /** The channels of points that have `axes` coordinates each, in the order x, y, t, w. */
  sample(points: ArrayLike<number>, axes = 2, out?: Float32Array): Float32Array {
    const flat = doubles(points);
    const count = pointCount(points.length, axes);
    const values = floats(count * this.channels, out);
    return this.#read("nt_field_read_points", [flat, axes, count], values);
  }

  /** The same in units of 2^-64, for places that a double cannot name. */
  sampleExact(points: readonly bigint[], axes = 2, out?: Float32Array): Float32Array {
    if (!Array.isArray(points) || points.some((point) => typeof point !== "bigint"))
      refuse("points", points, "an array of bigints");
    const halves = points.flatMap((point) => [int64("a point's whole part", point >> 64n), point]);
    const count = pointCount(points.length, axes);
    const values = floats(count * this.channels, out);
    return this.#read("nt_field_read_exact", [BigInt64Array.from(halves), axes, count], values);
  }

  /** Such as `"spawn"`, `"summit"`, `"coast"` or `"valley"`. Throws if this field has none. */
  place(name: string): Place {
    const found = this.#read("nt_field_place", [text("name", name)], new Float64Array(3));
    return { x: found[0] as number, y: found[1] as number, metres: found[2] as number };
  }

  /** The field in chunks for a game: by default 65 samples across 64 m, from the spawn. */
  chunks(options: ChunkOptions = {}): Chunks {
    if (typeof options !== "object" || !options)
      refuse("options", options, "an object such as { span: 32, lod: 1 }");
    const handle = this.#module.call("nt_chunks_create", this.#owner.handle, query(options));
    return new Chunks(this.#module, handle);
  }

  /** Frees the field now. Otherwise the garbage collector does, some time after its last use. */
  destroy(): void {
    this.#owner.destroy();
  }

  /** Calls `name(field, ...values, out, error)`. */
  #read<View extends ArrayBufferView>(name: string, values: Argument[], out: View): View {
    this.#module.call(name, this.#owner.handle, ...values, new Output(out));
    return out;
  }
}
