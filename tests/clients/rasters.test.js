// GDAL decodes GeoTIFF, JPEG and WebP, and puts the GeoTIFF in the right place.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PNG } from "pngjs";
import { render, renderJson, run, scratchFile } from "./harness.js";

const saved = (target) => scratchFile(`saved.${target.match(/\.(\w+)\?/)[1]}`, render(target));

function translate(target, driver, ...words) {
  const path = scratchFile("translated");
  const quiet = ["-q", "--config", "GDAL_PAM_ENABLED", "NO"];
  run("gdal_translate", ...quiet, "-of", driver, ...words, saved(target), path);
  return readFileSync(path);
}

const decoded = (target) => PNG.sync.read(translate(target, "PNG")).data;
const exact = (target) => PNG.sync.read(render(target.replace(/\.\w+\?/, ".png?"))).data;

/** Asks GDAL for the degrees of a pixel's centre, and the sample route for the height there. */
function assertPlaced(target, query, [column, row]) {
  const path = saved(`${target}&${query}`);
  const shell = `echo ${column + 0.5} ${row + 0.5} | gdaltransform -t_srs EPSG:4326 ${path}`;
  const [lon, lat] = String(run("sh", "-c", shell)).split(" ");
  const seen = Number(run("gdallocationinfo", "-valonly", "-wgs84", path, lon, lat));
  const { value } = renderJson(`/v1/perlin/1/sample?${query}&units=m&lon=${lon}&lat=${lat}`);
  assert.ok(Math.abs(value) > 1 && Math.abs(seen - value) < 0.05, `${seen}, not ${value}`);
}

for (const target of [
  "7/100/37.tif?size=64",
  "3/1/6.tiff?size=33&align=edge&border=2",
  "image.tif?size=50x30&bbox=-20,33,41,70",
  "image.tif?size=90x40&projection=equirectangular",
]) {
  test(`${target} has the metres of sample at each place`, () => {
    assertPlaced(`/v1/perlin/1/${target}`, "octaves=6&wrap=sphere", [3, 20]);
    assertPlaced(`/v1/perlin/1/${target}`, "octaves=6", [30, 1]);
  });
}

test("a GeoTIFF is in EPSG:3857, and its bands are the floats of f32", () => {
  const tile = "/v1/perlin/1/2/1/1";
  const info = JSON.parse(run("gdalinfo", "-json", saved(`${tile}.tif?size=9`)));
  assert.match(info.coordinateSystem.wkt, /ID\["EPSG",3857\]\]$/);
  for (const query of ["units=m", "units=value&field=curl", "units=m&field=gradient&dims=3"]) {
    const seen = translate(`${tile}.tif?${query}`, "ENVI", "-co", "INTERLEAVE=BIP");
    assert.ok(seen.equals(render(`${tile}.f32?${query}`)), query);
  }
});

test("WebP is lossless for data styles, and at quality=100", () => {
  for (const query of ["style=terrarium", "style=terrain-rgb", "style=normal", "style=gray"]) {
    const target = `/v1/terrain/1/5/9/9.webp?size=99&${query}`;
    const quality = query === "style=gray" ? "&quality=100" : "";
    assert.ok(decoded(target + quality).equals(exact(target)), query);
  }
});

test("a lossy WebP keeps alpha exactly", () => {
  const target = "/v1/perlin/1/0/0/0.webp?ramp=0:2060c000,1:ffa020ff";
  const alpha = (data) => data.filter((_, i) => i % 4 === 3);
  assert.deepEqual(alpha(decoded(target)), alpha(exact(target)));
});

for (const format of ["jpg", "webp"]) {
  for (const query of ["style=relief&size=250", "style=gray&size=1100"]) {
    test(`${format} with ${query} is near the PNG, and nearer with more quality`, () => {
      const target = `/v1/perlin/1/0/0/0.${format}?octaves=5&${query}`;
      const truth = exact(target);
      const [poor, fine] = [10, 95].map((quality) => {
        const seen = decoded(`${target}&quality=${quality}`);
        return seen.reduce((sum, byte, i) => sum + Math.abs(byte - truth[i]), 0) / truth.length;
      });
      assert.ok(fine < 3 && fine < poor / 1.5, `mean errors of ${poor} and ${fine}`);
    });
  }
}
