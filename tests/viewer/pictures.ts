// Reads what the maps and canvases show.
import assert from "node:assert/strict";
import type { Locator, Page } from "playwright-core";
import { PNG } from "pngjs";
import type { MapLibreMap } from "../../src/viewer/node_modules/maplibre-gl";
import { eventually } from "./harness";

export type GlobeElement = HTMLElement & { maplibre: MapLibreMap };

export function globe(page: Page): Locator {
  return page.locator(".maplibregl-map");
}

export function globeSettles(page: Page): Promise<void> {
  return eventually(async () => {
    const settled = await globe(page).evaluate(({ maplibre }: GlobeElement) => {
      return Boolean(maplibre.getSource("picture")) && maplibre.loaded() && !maplibre.isMoving();
    });
    assert(settled, "the globe is still loading");
  });
}

/** The pixels of a square of the window that no control covers. */
export async function patchOfMap(page: Page): Promise<Buffer> {
  const clip = { x: 520, y: 200, width: 200, height: 200 };
  return PNG.sync.read(await page.screenshot({ clip })).data;
}

export function countColours(pixels: Buffer): number {
  return new Set(Array.from({ length: pixels.length / 4 }, (_, i) => pixels.readUInt32LE(4 * i)))
    .size;
}

export async function canvasPixels(canvas: Locator): Promise<Buffer> {
  const url = await canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL());
  return PNG.sync.read(Buffer.from(url.split(",")[1] ?? "", "base64")).data;
}

/** Waits until the flat map shows, pixel for pixel, the tile that the daemon gives for `url`. */
export async function flatMapShows(page: Page, url: string): Promise<void> {
  const response = await fetch(url);
  assert.equal(response.status, 200, url);
  const wanted = PNG.sync.read(Buffer.from(await response.arrayBuffer())).data;
  await eventually(async () => {
    const tiles = await page.locator("canvas.leaflet-tile-loaded").all();
    const shown = await Promise.all(tiles.map(canvasPixels));
    assert(
      shown.some((pixels) => pixels.equals(wanted)),
      `no tile on the map equals ${url}`,
    );
  });
}
