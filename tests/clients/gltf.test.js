// The Khronos validator finds no fault in meshes, with 16-bit and with 32-bit indices.
import assert from "node:assert/strict";
import { test } from "node:test";
import validator from "gltf-validator";
import { render } from "./harness.js";

for (const target of [
  "/v1/realm/42/chunk/0/0.glb",
  "/v1/realm/42/chunk/1000000000/-3.glb?span=0.7&size=2",
  "/v1/realm/42/chunk/0/0.glb?origin=mouth&lod=3&size=257",
  "/v1/planet/42/chunk/-1/-1.glb?origin=coast&lod=6&wrap=sphere",
  "/v1/islands/42/chunk/0/0.glb?origin=0,0&span=1e7&exaggeration=100",
  "/v1/perlin/42/chunk/0/0.glb?frequency=200000&height_scale=30",
]) {
  test(target, async () => {
    const { issues, info } = await validator.validateBytes(new Uint8Array(render(target)));
    assert.equal(issues.numErrors + issues.numWarnings, 0, JSON.stringify(issues.messages));
    assert.equal(info.maxUVs, 1);
  });
}

for (const [target, side] of [
  ["/v1/perlin/42/0/0/0.glb?size=2", 2],
  ["/v1/perlin/42/3/-2/5.glb?size=33&border=1&octaves=5", 35],
  ["/v1/simplex/42/0/0/0.glb?size=255&exaggeration=0", 255],
  ["/v1/cellular/42/0/0/0.glb", 256],
  ["/v1/terrain/42/8/100/90.glb?size=257", 257],
]) {
  test(target, async () => {
    const { issues, info } = await validator.validateBytes(new Uint8Array(render(target)));
    assert.equal(issues.numErrors + issues.numWarnings, 0, JSON.stringify(issues.messages));
    assert.equal(info.totalVertexCount, side ** 2);
    assert.equal(info.totalTriangleCount, 2 * (side - 1) ** 2);
  });
}
