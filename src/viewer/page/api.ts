// Requests to the daemon, which is wherever the page came from.

export type Query = Record<string, string | number>;

/** A noise or world with its seed and parameters. */
export interface Field {
  noise: string;
  seed: string;
  query: Query;
}

export interface Point {
  x: number;
  y: number;
}

export interface Tile extends Point {
  z: number;
}

export interface Place extends Point {
  name: string;
  metres: number;
}

/** The length of a world unit, unless a world states its own. */
export const EQUATOR_METRES = 40075016.686;

/** What the daemon refused, with the `detail` of its answer as the message. */
export class Problem extends Error {}

const RETRIES = 3;
const root = new URL(".", location.href).href;

/** Escapes all that a URL or a quoted shell word needs, but keeps lists and ramps readable. */
export function escapeText(text: string | number): string {
  return encodeURIComponent(text).replace(/%2C/g, ",").replace(/%3A/g, ":").replace(/'/g, "%27");
}

export function queryText(query: Query): string {
  const pairs = Object.entries(query).map(([name, value]) => {
    return `${escapeText(name)}=${escapeText(value)}`;
  });
  return pairs.length ? `?${pairs.join("&")}` : "";
}

export function serverUrl(path: string): string {
  return root + path;
}

export function fieldUrl(field: Field, route: string, more: Query = {}): string {
  const path = `v1/${escapeText(field.noise)}/${escapeText(field.seed)}/${route}`;
  return serverUrl(path + queryText({ ...field.query, ...more }));
}

export function tileUrl(field: Field, tile: Tile, ending: string, more: Query = {}): string {
  return fieldUrl(field, `${tile.z}/${tile.x}/${tile.y}${ending}`, more);
}

export const ORIGIN_TILE: Tile = { z: 0, x: 0, y: 0 };

export function tileAt(point: Point, z: number): Tile {
  return { z, x: Math.floor(point.x * 2 ** z), y: Math.floor(point.y * 2 ** z) };
}

async function problemOf(response: Response): Promise<Problem> {
  const body: { detail?: string } = await response.json().catch(() => ({}));
  return new Problem(body.detail ?? `The server answered ${response.status}.`);
}

/** Waits out a busy server for a few seconds, and throws a Problem for any other refusal. */
export async function request(url: string, signal: AbortSignal | null = null): Promise<Response> {
  for (let attempt = 0; ; attempt++) {
    const response = await fetch(url, { signal }).catch((error: unknown) => {
      throw signal?.aborted ? error : new Problem("The server cannot be reached.");
    });
    if (response.ok) return response;
    const busy = response.status === 503 || response.status === 429;
    if (!busy || attempt === RETRIES) throw await problemOf(response);
    const seconds = Number(response.headers.get("Retry-After")) || 1;
    await new Promise((resume) => setTimeout(resume, seconds * (1000 + 500 * Math.random())));
  }
}

export async function getJson<T>(url: string): Promise<T> {
  return (await request(url)).json();
}

export async function getFloats(url: string): Promise<Float32Array> {
  return new Float32Array(await (await request(url)).arrayBuffer());
}

export async function getImage(url: string, signal?: AbortSignal): Promise<ImageBitmap> {
  return createImageBitmap(await (await request(url, signal)).blob());
}

/** The values of a `line.json` address. */
export async function getLine(url: string): Promise<number[]> {
  return (await getJson<{ values: number[] }>(url)).values;
}

/** The channels of a `sample` address. */
export async function getSample(url: string): Promise<number[]> {
  return [(await getJson<{ value: number | number[] }>(url)).value].flat();
}

/** The list of a `places.json` address. */
export async function getPlaces(url: string): Promise<Place[]> {
  return (await getJson<{ places: Place[] }>(url)).places;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
