// The planet's places, rivers, contours and rain, on both maps.
import assert from "node:assert/strict";
import { it } from "node:test";
import type { Page } from "playwright-core";
import { eventually, getJson, numberIn, placeOf, visit } from "./harness";
import { flatMapShows, type GlobeElement, globe, globeSettles, patchOfMap } from "./pictures";

const SMALL = { viewport: { width: 360, height: 600 } };

function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name }).click();
}

/** Checks the page's account of the rain against the daemon's, for the drop in the address. */
async function rainAgrees(page: Page, root: string, query: string): Promise<void> {
  await eventually(async () => assert.match(page.url(), /map\.rain=/));
  const [x, y] = page.url().split("map.rain=")[1]?.split(/[,&]/) ?? [];
  const { properties } = await getJson<{ properties: { length_km: number } }>(
    `${root}v1/planet/42/downstream.json?x=${x}&y=${y}&${query}`,
  );
  const title = await page.getByText("The rain runs").textContent();
  const km = numberIn(title?.replace("The rain runs", "") ?? null);
  assert(Math.abs(km - properties.length_km) <= 0.5, `${title}, not ${properties.length_km}`);
  const line = await page.getByRole("region", { name: "Rain" }).locator(".line").getAttribute("d");
  const depths = line?.match(/ [\d.]+/g)?.map(Number) ?? [];
  assert(depths.length > 100 && depths.every((depth, i) => depth >= (depths[i - 1] ?? 0)));
}

function drawn(page: Page, layer: string): Promise<number> {
  return globe(page).evaluate(
    ({ maplibre }: GlobeElement, id) =>
      maplibre.queryRenderedFeatures().filter((feature) => feature.layer.id === id).length,
    layer,
  );
}

export function riverTests(): void {
  it("flies to a valley on the plane, draws its lines, and follows a click to the sea", () =>
    visit("#/explore/planet/42?map.view=flat&map.at=9,0.5,0.5", {}, async (page, root) => {
      const { x, y } = await placeOf("valley");
      await press(page, "Fly to a place");
      await press(page, "valley");
      const tile = `13/${Math.floor(x * 2 ** 13)}/${Math.floor(y * 2 ** 13)}`;
      await flatMapShows(page, `${root}v1/planet/42/${tile}.png`);
      for (const name of ["Rivers", "Contours"]) {
        const before = await patchOfMap(page);
        await press(page, name);
        await eventually(async () => assert(!before.equals(await patchOfMap(page)), name));
      }
      await page.mouse.click(600, 250);
      await rainAgrees(page, root, "zoom=13");
      const trace = page.locator(".leaflet-overlay-pane path").last();
      await eventually(async () => assert.match((await trace.getAttribute("d")) ?? "", /L.*L/));
      await press(page, "Remove the rain");
      await eventually(async () => assert.doesNotMatch((await trace.getAttribute("d")) ?? "", /L/));
    }));

  it("switches rivers on the globe, and draws the rain there", async () => {
    const { x, y } = await placeOf("summit", "wrap=sphere");
    await visit(`#/explore/planet/42?map.at=5,${x},${y}`, SMALL, async (page, root) => {
      await globeSettles(page);
      await press(page, "Rivers");
      await eventually(async () => assert((await drawn(page, "rivers")) > 0));
      await page.mouse.click(180, 275);
      await rainAgrees(page, root, "zoom=5&wrap=sphere");
      await eventually(async () => assert((await drawn(page, "trace1")) > 0));
      await press(page, "Rivers");
      await eventually(async () => assert.equal(await drawn(page, "rivers"), 0));
    });
  });
}
