// Checks on what WebAssembly would round, wrap or cut short without a word. Ranges are for C to check.
import { NoisetileError } from "./error.js";

export function refuse(name: string, value: unknown, wanted: string): never {
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  const message = `${name}: ${shown.slice(0, 40)} is not allowed; it must be ${wanted}`;
  throw new NoisetileError("NT_BAD_VALUE", message);
}

export function int32(name: string, value: number): number {
  if (typeof value === "number" && (value | 0) === value) return value;
  return refuse(name, value, "a whole number of 32 bits");
}

export function int64(name: string, value: number | bigint): bigint {
  const whole = Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof whole === "bigint" && BigInt.asIntN(64, whole) === whole) return whole;
  return refuse(name, value, "a whole number, or a bigint of 64 bits");
}

export function text(name: string, value: string): string {
  if (typeof value === "string" && !value.includes("\0")) return value;
  return refuse(name, value, "text with no NUL");
}

/** The caller's array for a result, or else a new one. */
export function floats(length: number, out?: Float32Array): Float32Array {
  if (out === undefined) return new Float32Array(length);
  if (out instanceof Float32Array && out.length >= length) return out.subarray(0, length);
  return refuse("out", "this array", `a Float32Array of at least ${length}`);
}

export function doubles(points: ArrayLike<number>): Float64Array {
  if (typeof points?.length !== "number") refuse("points", points, "an array of coordinates");
  return points instanceof Float64Array ? points : Float64Array.from(points);
}

export function pointCount(coordinates: number, axes: number): number {
  if (int32("axes", axes) < 1) refuse("axes", axes, "from 1 to 4");
  if (coordinates % axes === 0) return coordinates / axes;
  return refuse("points.length", coordinates, `a multiple of axes, which is ${axes}`);
}

/** A seed as a URL would spell it. */
export function seedText(seed: number | bigint | string): string {
  if (typeof seed === "string") return text("seed", seed);
  if (typeof seed === "bigint" || Number.isFinite(seed)) return String(seed);
  return refuse("seed", seed, "a number, a bigint or text");
}

export function query(parameters: object): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return String(new URLSearchParams(given));
}
