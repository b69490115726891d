// MapLibre's validator takes style.json, and MapLibre draws it from the daemon and from exports.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { validateStyleMin } from "@maplibre/maplibre-gl-style-spec";
import { eventually, recipe, screenColors, withPage } from "./browser.js";
import { binary, renderJson, scratchFile } from "./harness.js";
import { highland, metresAt } from "./planet.js";

test("the validator takes the style of every kind of field", () => {
  for (const target of [
    "planet/42/style.json?wrap=sphere",
    "realm/1/style.json?format=webp&quality=60&maxzoom=3",
    "terrain/1/style.json?layer=biome&key=a%22b",
    "perlin/1/style.json?field=curl&format=png",
  ]) {
    assert.deepEqual(validateStyleMin(renderJson(`/v1/${target}`)), [], target);
  }
});

const SHOW = `await map.once("load"); self.shown = map;`;

/** Space in the corner, and a disc with sea and land. */
async function assertGlobe(page) {
  await page.evaluate("shown.jumpTo({ zoom: 0.3 }), 0");
  await eventually(async () => {
    assert(await page.evaluate("shown.areTilesLoaded()"));
    const colors = await screenColors(page);
    const share = (is) => colors.filter(is).length / colors.length;
    assert(Math.max(...colors[0]) < 40, `the corner is ${colors[0]}`);
    assert(share(([red, , blue]) => blue > red + 30) > 0.05, "no sea");
    assert(new Set(colors.map(String)).size > 2000, "no picture");
  });
}

async function assertHeight(page, { lon, lat }, zoom, tolerance) {
  const metres = metresAt(lon, lat, zoom);
  await eventually(async () => {
    const seen = await page.evaluate(`shown.queryTerrainElevation([${lon}, ${lat}])`);
    assert(Math.abs(seen - metres) < tolerance, `${seen}, not ${metres}`);
  });
}

test("style.json alone gives a globe, then terrain with rivers and contours", () =>
  withPage(recipe("clients.md", "MapLibre") + SHOW, {}, async (page) => {
    await assertGlobe(page);
    const place = highland();
    await page.evaluate(`shown.jumpTo({ center: [${place.lon}, ${place.lat}], zoom: 10 }), 0`);
    await assertHeight(page, place, 10, 150);
    for (const layer of ["rivers", "contours"]) {
      const drawn = `shown.queryRenderedFeatures({ layers: ["${layer}"] }).length`;
      await eventually(async () => assert(await page.evaluate(drawn), `no ${layer}`));
    }
  }));

test("a planet is drawn from PMTiles with no daemon", () => {
  const heading = "A planet on a static host";
  const folder = scratchFile("static");
  mkdirSync(folder);
  symlinkSync(dirname(binary), join(folder, "build"));
  execSync(`set -e\n${recipe("export.md", heading, "sh")}`, { cwd: folder, stdio: "pipe" });
  const names = readdirSync(folder).filter((name) => name !== "build");
  const files = Object.fromEntries(
    names.map((name) => [`/${name}`, readFileSync(join(folder, name))]),
  );
  return withPage(recipe("export.md", heading) + SHOW, { files }, async (page, asked) => {
    await assertGlobe(page);
    const place = highland();
    await page.evaluate(`shown.jumpTo({ center: [${place.lon}, ${place.lat}], zoom: 4 }), 0`);
    await assertHeight(page, place, 2, place.metres / 2);
    const held = `shown.querySourceFeatures("shapes", { sourceLayer: "contours" }).length`;
    await eventually(async () => assert(await page.evaluate(held), "no contours"));
    assert.deepEqual(asked, []);
  });
});
