// The globe: that it draws, follows the controls, and stands at the heights that `sample` gives.
import assert from "node:assert/strict";
import { it } from "node:test";
import { eventually, getJson, visit } from "./harness";
import { countColours, type GlobeElement, globe, globeSettles, patchOfMap } from "./pictures";

const TERRAIN_METRES = 10000;
const SMALL = { viewport: { width: 360, height: 480 } };

export function globeTests(): void {
  it("opens on a globe of planet, which a new seed changes", () =>
    visit("", {}, async (page) => {
      await globeSettles(page);
      const before = await patchOfMap(page);
      assert(countColours(before) > 500);
      await page.getByRole("button", { name: "Roll a new seed" }).click();
      await eventually(async () => assert(!before.equals(await patchOfMap(page))));
      await eventually(async () => assert.match(page.url(), /#\/explore\/planet\/(?!42\b)\d+/));
    }));

  it("tilts into 3D ground as the wheel brings it down", () =>
    visit("#/explore/terrain/42?map.at=6.8,0.5,0.5", SMALL, async (page) => {
      await globeSettles(page);
      await page.mouse.move(150, 220);
      await page.mouse.wheel(0, -120);
      await eventually(async () => {
        const [pitch, raised] = await globe(page).evaluate(({ maplibre }: GlobeElement) => [
          maplibre.getPitch(),
          Number(maplibre.getTerrain() !== null),
        ]);
        assert(Number(pitch) > 15 && raised, `pitch ${pitch}, raised ${raised}`);
      });
    }));

  it("finds a summit, where queryTerrainElevation agrees with sample", () =>
    visit("#/explore/terrain/42?map.view=flat&wrap=sphere", SMALL, async (page, root) => {
      await page.getByRole("button", { name: "Fly to a place" }).click();
      await page.getByRole("button", { name: "summit" }).click();
      await eventually(async () => assert.match(page.url(), /map\.at=13,/));
      const [, x = 0, y = 0] = page.url().split("map.at=")[1]?.split(",").map(Number) ?? [];
      // From this near, MapLibre reads the deepest heights that the page asks for, at zoom 16.
      await page.goto(`${root}#/explore/terrain/42?map.at=19,${x},${y}`);

      for (const step of [-6e-7, 0, 8e-7]) {
        const place = { x: x + step, y: y - step };
        const longitude = place.x * 360 - 180;
        const latitude = (Math.atan(Math.sinh(Math.PI * (1 - 2 * place.y))) * 180) / Math.PI;
        const query = `wrap=sphere&zoom=16&x=${place.x}&y=${place.y}`;
        const { value } = await getJson<{ value: number }>(`${root}v1/terrain/42/sample?${query}`);
        const sampled = value * TERRAIN_METRES;
        assert(sampled > 1500, `${sampled} m is no mountain`);
        await eventually(async () => {
          const raised = await globe(page).evaluate(
            ({ maplibre }: GlobeElement, at) => maplibre.queryTerrainElevation(at),
            { lng: longitude, lat: latitude },
          );
          // MapLibre blends between samples that are up to 2.4 m apart.
          assert(Math.abs((raised ?? 0) - sampled) < 1, `${raised} m, but sampled ${sampled} m`);
        });
      }
    }));
}
