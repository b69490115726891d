// What the globe and the flat map have in common. Places are in world units.
import { numbersOf } from "../address";
import type { Field, Point } from "../api";
import { clamp, rounded } from "../util";

export const TILE_PX = 256;
export const MAX_ZOOM = 22;

/** Tiles have twice the samples on a dense screen. */
export const TILE_ENDING = devicePixelRatio > 1.4 ? "@2x.png" : ".png";

export interface Camera extends Point {
  /** That of the tiles which would be drawn at their own size. */
  zoom: number;
  bearing: number;
  pitch: number;
}

export type Shape = "rivers" | "contours";

/** Layers of a field's vector tiles. */
export interface Shapes {
  field: Field;
  kinds: Shape[];
  /** Metres in a world unit. */
  unit: number;
}

/** A trace is a bright line on a dark one. */
export const TRACE_STROKES = [
  { color: "rgba(6, 22, 40, 0.7)", weight: 5.5 },
  { color: "#8fe3ff", weight: 2.5 },
];

export interface Tiles {
  picture: Field;
  /** With style=terrarium, if there is ground to raise. */
  heights: Field | undefined;
  /** What the heights are multiplied by, to be true to the scale of the map. */
  magnification: number;
  shapes: Shapes | undefined;
}

export interface MapEvents {
  moving(): void;
  moved(camera: Camera): void;
  clicked(place: Point, zoom: number): void;
  failed(problem: string): void;
}

export interface MapView {
  /** Resolves when the new tiles are in view, or have had their time. */
  show(tiles: Tiles): Promise<void>;
  /** Draws a line on the ground, in place of the last. */
  trace(places: Point[]): void;
  camera(): Camera;
  /** With no camera, these go to the view of the whole world. */
  jumpTo(camera?: Camera): void;
  flyTo(camera?: Camera): void;
  zoomBy(levels: number): void;
  /** Centres the view in what the panel leaves uncovered. */
  reframe(): void;
  /** Between places and pixels of the map's element. Undefined for what is out of sight. */
  toScreen(place: Point): Point | undefined;
  toPlace(pixel: Point): Point | undefined;
  destroy(): void;
}

export type MapMaker = (
  element: HTMLElement,
  /** What it leaves out is as in the view of the whole world. */
  camera: Partial<Camera> | undefined,
  events: MapEvents,
) => MapView;

/** Enough to place a pixel at this zoom. */
export function placeText({ x, y }: Point, zoom: number): string {
  const decimals = Math.ceil(3.5 + 0.302 * Math.max(zoom, 0));
  return `${rounded(x, decimals)},${rounded(y, decimals)}`;
}

export function cameraText(camera: Camera): string {
  const turn = [rounded(camera.bearing, 0), rounded(camera.pitch, 0)];
  const parts = [rounded(camera.zoom, 2), placeText(camera, camera.zoom)];
  return [...parts, ...(turn.some(Boolean) ? turn : [])].join(",");
}

export function cameraOf(text: string | undefined): Camera | undefined {
  const [zoom, x, y, bearing = 0, pitch = 0] = numbersOf(text);
  if (zoom === undefined || x === undefined || y === undefined) return undefined;
  const far = 2 ** 20; // A map's pixel coordinates stay whole in a double this far out.
  const place = { x: clamp(x, -far, far), y: clamp(y, -far, far) };
  return { ...place, zoom: clamp(zoom, -2, MAX_ZOOM), bearing, pitch };
}

export function tileZoom(camera: Camera): number {
  return clamp(Math.round(camera.zoom), 0, MAX_ZOOM);
}

/** How much of each side of the map other things cover, which the style sheet declares. */
export function coveredSides(element: HTMLElement): { left: number; top: number; bottom: number } {
  const style = getComputedStyle(element);
  const pixels = (text: string): number => Number.parseFloat(text) || 0;
  return {
    left: pixels(style.scrollPaddingLeft),
    top: pixels(style.scrollPaddingTop),
    bottom: pixels(style.scrollPaddingBottom),
  };
}

/** Resolves with `work`, but waits no longer than a person would for a control to answer. */
export async function within(work: Promise<unknown>): Promise<void> {
  await Promise.race([work, new Promise((resume) => setTimeout(resume, 2000))]);
}
