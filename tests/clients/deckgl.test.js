// deck.gl's TerrainLayer meshes the heights and drapes the picture.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, recipe, screenColors, withPage } from "./browser.js";
import { render } from "./harness.js";
import { floats, highland } from "./planet.js";

test("TerrainLayer has the heights of the tiles, and draws them", () => {
  const { lon, lat } = highland();
  const code = recipe("clients.md", "deck.gl").replace(
    /longitude: \S+ latitude: \S+/,
    `longitude: ${lon}, latitude: ${lat},`,
  );
  return withPage(`${code} self.shown = deck;`, { size: [160, 160] }, async (page) => {
    const { index, top } = await eventually(() =>
      page.evaluate(() => {
        const { tileset } = self.shown.props.layers[0].getSubLayers()[0].state;
        const { index, content } = tileset.selectedTiles[0];
        return { index, top: content[0].header.boundingBox[1][2] };
      }),
    );
    const { z, x, y } = index;
    const heights = floats(render(`/v1/planet/42/${z}/${x}/${y}.f32?wrap=sphere&units=m`));
    const highest = heights.reduce((a, b) => Math.max(a, b));
    assert(Math.abs(top - highest) <= 60, `${top}, not ${highest}`);
    await eventually(async () => {
      const colors = await screenColors(page);
      assert(new Set(colors.map(String)).size > 500, "no picture");
    });
  });
});
