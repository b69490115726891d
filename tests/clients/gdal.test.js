// GDAL reads the WMTS capabilities, fetches the tiles and puts them in the right place.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PNG } from "pngjs";
import { render, run, scratchFile, withDaemon } from "./harness.js";

const HALF_WIDTH = 20037508.3427892;
const OPTIONS = ["--config", "GDAL_ENABLE_WMS_CACHE", "NO", "--config", "GDAL_PAM_ENABLED", "NO"];

function translate(source, ...words) {
  const path = scratchFile("gdal.png");
  run("gdal_translate", "-q", "-of", "PNG", ...OPTIONS, ...words.map(String), source, path);
  return PNG.sync.read(readFileSync(path)).data;
}

for (const [noise, query, size] of [
  ["perlin", "octaves=4&wrap=x", 256],
  ["simplex", "ramp=0:001040%2C1:ffe0a0&size=128", 128],
  ["terrain", "style=terrarium&wrap=sphere", 256],
]) {
  test(`zoom 1 of ${noise}?${query} is the whole world at twice the size`, () =>
    withDaemon((origin) => {
      const source = `WMTS:${origin}/v1/${noise}/42/WMTSCapabilities.xml?${query}`;
      const seen = translate(source, "-oo", "ZOOM_LEVEL=1");
      const tiles = [0, 1].map((y) =>
        [0, 1].map((x) => PNG.sync.read(render(`/v1/${noise}/42/1/${x}/${y}.png?${query}`)).data),
      );
      const rows = tiles.flatMap((pair) =>
        Array.from({ length: size }, (_, row) =>
          Buffer.concat(pair.map((tile) => tile.subarray(row * size * 4, (row + 1) * size * 4))),
        ),
      );
      assert.ok(seen.equals(Buffer.concat(rows)));
    }));
}

test("a window in Web Mercator metres is the tile that covers it", () =>
  withDaemon((origin) => {
    const width = (2 * HALF_WIDTH) / 2 ** 9;
    const [west, north] = [-HALF_WIDTH + 300 * width, HALF_WIDTH - 120 * width];
    const seen = translate(
      `WMTS:${origin}/v1/perlin/my%20seed/WMTSCapabilities.xml?octaves=auto`,
      ...["-projwin", west, north, west + width, north - width, "-outsize", 256, 256],
    );
    const tile = PNG.sync.read(render("/v1/perlin/my%20seed/9/300/120.png?octaves=auto"));
    assert.ok(seen.equals(tile.data));
  }));
