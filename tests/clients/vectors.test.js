// GDAL reads vector tiles, and GEOS within it judges their polygons.
import assert from "node:assert/strict";
import { test } from "node:test";
import { python, render, renderJson, run, scratchFile } from "./harness.js";
import { floats, highland } from "./planet.js";

const EXTENT = 4096;

/** Prints each layer's features, in tile units with y growing southwards. */
const READER = `
import json, sys
from osgeo import gdal
gdal.UseExceptions()
source = gdal.OpenEx(sys.argv[1], open_options=["CLIP=NO"])
def flip(item):
    return [flip(part) for part in item] if isinstance(item[0], list) else [item[0], ${EXTENT} - item[1]]
def read(feature):
    shape = json.loads(feature.geometry().ExportToJson())
    parts = flip(shape["coordinates"])
    return dict(feature.items(), valid=feature.geometry().IsValid(),
                parts=parts if shape["type"].startswith("Multi") else [parts])
layers = [source.GetLayer(i) for i in range(source.GetLayerCount())]
print(json.dumps({layer.GetName(): [read(feature) for feature in layer] for layer in layers}))`;

function read(target) {
  const bytes = render(target);
  assert.ok(bytes.length < 105_000, `${target} has ${bytes.length} bytes`);
  const layers = JSON.parse(run(python, "-c", READER, scratchFile("tile.mvt", bytes)));
  return { water: [], contours: [], rivers: [], peaks: [], ...layers };
}

function doubleArea(ring) {
  return ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0);
}

function holds(rings, [x, y]) {
  const crosses = (ring) =>
    ring.slice(1).filter(([x1, y1], i) => {
      const [x0, y0] = ring[i];
      return y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
    });
  return rings.flatMap(crosses).length % 2 === 1;
}

const { x: east, y: south } = highland();
const around = (z, dx = 0, dy = 0) =>
  `/v1/planet/42/${z}/${Math.floor(east * 2 ** z) + dx}/${Math.floor(south * 2 ** z) + dy}`;

test("polygons are valid and wound as the specification says, however rough the field", () => {
  let islands = 0;
  for (const target of [
    ...[0, 3, 7].map((z) => `${around(z)}.mvt?wrap=sphere`),
    "/v1/white/1/0/0/0.mvt?frequency=300",
    "/v1/perlin/1/0/-5/9.pbf?octaves=8&gain=0.8",
    "/v1/cellular/1/0/0/0.mvt?cell=value&frequency=40",
  ]) {
    for (const { valid, parts } of read(target).water) {
      const [[shore, ...holes]] = parts;
      assert.ok(valid && parts.length === 1, target);
      assert.ok(doubleArea(shore) > 0 && holes.every((ring) => doubleArea(ring) < 0), target);
      islands += holes.length;
    }
  }
  assert.ok(islands > 20);
});

test("water, contours and peaks lie where the heights say", () => {
  const query = "?octaves=3&height_scale=1000";
  const { water, contours, peaks, rivers } = read(`/v1/simplex/7/1/0/1.mvt${query}`);
  const heights = floats(render(`/v1/simplex/7/1/0/1.f32${query}&size=257&align=edge&units=m`));
  const between = (units, get) => {
    const [low, share] = [Math.floor(units / 16), (units % 16) / 16];
    return share ? get(low) * (1 - share) + get(low + 1) * share : get(low);
  };
  const at = ([x, y]) => between(y, (row) => between(x, (column) => heights[row * 257 + column]));
  const inside = (point) => point.every((units) => units >= 0 && units <= EXTENT);
  const rings = water.flatMap(({ parts }) => parts[0]);
  for (let i = 0; i < 400; i++) {
    const point = [(i % 20) * 208, Math.floor(i / 20) * 208];
    if (Math.abs(at(point)) > 20) assert.equal(holds(rings, point), at(point) < 0, `${point}`);
  }
  assert.ok(contours.length > 5 && peaks.length > 0 && rivers.length === 0);
  for (const { ele, parts } of contours) {
    for (const point of parts.flat().filter(inside)) assert.ok(Math.abs(at(point) - ele) < 5);
  }
  for (const { ele, parts } of peaks) assert.ok(Math.abs(at(parts[0]) - ele) <= 0.5);
});

/** Where lines cross the line on which an axis has this value, as sorted text. */
function crossings(features, axis, edge, label) {
  const found = features.flatMap((feature) =>
    feature.parts.flat(feature.parts[0][0][0].length ? 1 : 0).flatMap((line) =>
      line.slice(1).flatMap((to, i) => {
        const from = line[i];
        const share = (edge - from[axis]) / (to[axis] - from[axis]);
        const along = from[1 - axis] + share * (to[1 - axis] - from[1 - axis]);
        const crosses = from[axis] < edge !== to[axis] < edge && along > 0 && along < EXTENT;
        return crosses ? [`${along.toFixed(2)} ${to[axis] > from[axis]} ${feature[label]}`] : [];
      }),
    ),
  );
  return found.sort();
}

test("lines meet across the edges of tiles", () => {
  const counts = { contours: 0, rivers: 0, water: 0 };
  for (const z of [2, 5, 11, 19]) {
    const here = read(`${around(z)}.mvt?wrap=sphere`);
    for (const axis of [0, 1]) {
      const next = read(`${around(z, 1 - axis, axis)}.mvt?wrap=sphere`);
      for (const layer of Object.keys(counts)) {
        const leaving = crossings(here[layer], axis, EXTENT, "ele");
        assert.deepEqual(leaving, crossings(next[layer], axis, 0, "ele"), `${layer} at zoom ${z}`);
        counts[layer] += leaving.length;
      }
    }
  }
  assert.ok(Math.min(...Object.values(counts)) > 0, JSON.stringify(counts));
});

test("rivers point downstream, and grow on the way", () => {
  const { rivers } = read(`${around(7)}.mvt?wrap=sphere`);
  const starts = new Map(rivers.map((river) => [String(river.parts[0][0]), river]));
  const joins = rivers.filter(({ parts }) => starts.has(String(parts[0].at(-1))));
  assert.ok(joins.length > 10 && starts.size === rivers.length);
  // Catchments are estimates on each level, and may dip a little along a reach.
  const growth = joins.map(
    (river) => starts.get(String(river.parts[0].at(-1))).area_km2 / river.area_km2,
  );
  assert.ok(growth.filter((ratio) => ratio >= 1).length > 0.85 * growth.length, `${growth}`);
  assert.ok(rivers.every(({ width_m }) => width_m > 0));
});

test("the contour interval shrinks with the zoom, and TileJSON lists the fields", () => {
  const tiles = [3, 8, 13].map((z) => read(`${around(z)}.mvt?wrap=sphere`));
  const intervals = tiles.map(({ contours }) => contours[1].ele - contours[0].ele);
  assert.deepEqual(intervals, [1000, 200, 20]);
  const { vector_layers } = renderJson("/v1/planet/42/tilejson.json?format=mvt");
  for (const { id, fields } of vector_layers) {
    const { valid, parts, mvt_id, ...properties } = tiles.flatMap((tile) => tile[id])[0];
    assert.deepEqual(Object.keys(properties), Object.keys(fields));
  }
});
