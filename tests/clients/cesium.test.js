// Cesium reads the terrain, agrees with the sample route, and draws a globe with no hole.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, recipe, screenColors, withPage } from "./browser.js";
import { abyss, highland, metresAt } from "./planet.js";

const LEVEL = 9;

/** Through a hole, Cesium would show its background. */
const CODE = `${recipe("clients.md", "Cesium")}
  const { scene } = widget;
  for (const part of [scene.skyBox, scene.skyAtmosphere, scene.sun, scene.moon]) part.show = false;
  scene.globe.showGroundAtmosphere = false;
  scene.backgroundColor = Cesium.Color.MAGENTA;
  scene.requestRenderMode = true;
  scene.msaaSamples = 1;
  document.querySelector(".cesium-widget-credits").remove();
  const lit = await Cesium.CesiumTerrainProvider.fromUrl(planet + "/cesium?wrap=sphere", {
    requestVertexNormals: true,
  });
  self.shown = { Cesium, widget, terrainProvider, lit };`;

const onVertex = (degrees) => {
  const step = 180 / 2 ** LEVEL / 64;
  return Math.round(degrees / step) * step;
};

async function assertHeights(page) {
  const found = [highland(), abyss()];
  assert(found[0].metres > 1000 && found[1].metres < -2000);
  const places = [
    ...found.map(({ lon, lat }) => [onVertex(lon), onVertex(lat)]),
    [10, 89.5].map(onVertex),
    [-179.9, -88].map(onVertex),
  ];
  const seen = await page.evaluate(
    async ([places, level]) => {
      const { Cesium, terrainProvider } = self.shown;
      const spots = places.map((place) => Cesium.Cartographic.fromDegrees(...place));
      return (await Cesium.sampleTerrain(terrainProvider, level, spots)).map((at) => at.height);
    },
    [places, LEVEL],
  );
  for (const [i, [lon, lat]] of places.entries()) {
    const metres = metresAt(lon, lat, LEVEL - 1);
    assert(Math.abs(seen[i] - metres) < 1, `${seen[i]}, not ${metres}, at ${lon}, ${lat}`);
  }
}

/** From so far away, all ground faces nearly straight up. */
async function assertNormals(page) {
  const leastCosine = await page.evaluate(async () => {
    const { Cesium, lit } = self.shown;
    const { _encodedNormals: bytes, _uValues, _vValues } = await lit.requestTileGeometry(0, 0, 0);
    const cosines = [..._uValues].map((u, i) => {
      const degrees = [(180 * u) / 32767 - 180, (180 * _vValues[i]) / 32767 - 90];
      const up = Cesium.Ellipsoid.WGS84.geodeticSurfaceNormalCartographic(
        Cesium.Cartographic.fromDegrees(...degrees),
      );
      const normal = new Cesium.Cartesian3();
      Cesium.AttributeCompression.octDecode(bytes[2 * i], bytes[2 * i + 1], normal);
      return Cesium.Cartesian3.dot(up, normal);
    });
    return Math.min(...cosines);
  });
  assert(leastCosine > 0.9, `${leastCosine}`);
}

async function assertCovered(page, lat) {
  await page.evaluate((lat) => {
    const { Cesium, widget } = self.shown;
    widget.camera.setView({ destination: Cesium.Cartesian3.fromDegrees(20, lat, 3e6) });
  }, lat);
  await eventually(async () => {
    const colors = await screenColors(page);
    assert(await page.evaluate("shown.widget.scene.globe.tilesLoaded"));
    assert(new Set(colors.map(String)).size > 20, "nothing is drawn");
    assert(!colors.some(([red, green, blue]) => red > 200 && green < 60 && blue > 200), "a hole");
  });
}

test("CesiumTerrainProvider has the heights of sample, and ground at both poles", () =>
  withPage(CODE, { size: [128, 128] }, async (page) => {
    await assertHeights(page);
    await assertNormals(page);
    await assertCovered(page, 90);
    await assertCovered(page, -90);
  }));
