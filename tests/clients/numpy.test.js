// NumPy loads npy tiles, and finds in them the shape and the values that JSON gives.
import assert from "node:assert/strict";
import { test } from "node:test";
import { python, render, renderJson, run, scratchFile } from "./harness.js";

const LOAD = `import json, sys, numpy
a = numpy.load(sys.argv[1])
print(json.dumps([str(a.dtype), a.shape, a.ravel().tolist()]))`;

for (const [query, shape] of [
  ["size=33&octaves=3", [33, 33]],
  ["size=8&border=2&field=curl", [12, 12, 2]],
  ["size=8&depth=5", [5, 8, 8]],
  ["size=6&depth=4&dims=3&field=curl", [4, 6, 6, 3]],
]) {
  test(`${query} has shape ${shape}`, () => {
    const path = scratchFile("tile.npy", render(`/v1/perlin/7/2/-1/3.npy?${query}`));
    const { values } = renderJson(`/v1/perlin/7/2/-1/3.json?${query}`);
    const loaded = JSON.parse(run(python, "-c", LOAD, path));
    assert.deepEqual(loaded, ["float32", shape, values.map(Math.fround)]);
  });
}
