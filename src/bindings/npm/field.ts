// What can be read from a field. Each method is one function of noisetile.h.
import { floats, int32, int64, refuse } from "./arguments.js";
import { NoisetileError } from "./error.js";
import { type Argument, type Module, Output } from "./module.js";

const abandoned = new FinalizationRegistry<() => void>((destroy) => destroy());

/** Apart from the constructor, so that the closure cannot keep the field alive. */
function destroyer(module: Module, handle: number): () => void {
  return () => module.raw("nt_field_destroy", handle);
}

function pointCount(coordinates: number, axes: number): number {
  if (int32("axes", axes) < 1) refuse("axes", axes, "from 1 to 4");
  if (coordinates % axes === 0) return coordinates / axes;
  return refuse("points.length", coordinates, `a multiple of axes, which is ${axes}`);
}

/** A noise or world with its parameters and seed, from `createField` or `createWorld`. */
export class Field {
  /** Floats for each sample: 1, or 2 or 3 with `field: "gradient"`, `"curl"` or `"vector"`. */
  readonly channels: number;
  /** The metres that a value of 1 stands for. */
  readonly heightScale: number;
  readonly #module: Module;
  #handle: number;

  /** @internal */
  constructor(module: Module, handle: number) {
    this.#module = module;
    this.#handle = handle;
    this.channels = module.raw("nt_field_channels", handle);
    this.heightScale = module.raw("nt_field_height_scale", handle);
    abandoned.register(this, destroyer(module, handle), this);
  }

  /** How many floats a tile has: `size * size` without `border`, `depth` or `field`. */
  tileLength(size = 256): number {
    return this.#module.raw("nt_field_tile_length", this.#alive(), int32("size", size));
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
    return this.#module.point(this.#alive(), axes, x, y, t ?? 0, w ?? 0);
  }

  /** The channels of points that have `axes` coordinates each, in the order x, y, t, w. */
  sample(points: ArrayLike<number>, axes = 2, out?: Float32Array): Float32Array {
    if (typeof points?.length !== "number") refuse("points", points, "an array of coordinates");
    const doubles = points instanceof Float64Array ? points : Float64Array.from(points);
    const count = pointCount(points.length, axes);
    const values = floats(count * this.channels, out);
    return this.#read("nt_field_read_points", [doubles, axes, count], values);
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

  /** Frees the field now. Otherwise the garbage collector does, some time after its last use. */
  destroy(): void {
    abandoned.unregister(this);
    this.#module.raw("nt_field_destroy", this.#handle);
    this.#handle = 0;
  }

  #alive(): number {
    if (this.#handle) return this.#handle;
    throw new NoisetileError("NT_BAD_VALUE", "this field has been destroyed");
  }

  /** Calls `name(field, ...values, out, error)`. */
  #read<View extends ArrayBufferView>(name: string, values: Argument[], out: View): View {
    this.#module.call(name, this.#alive(), ...values, new Output(out));
    return out;
  }
}
