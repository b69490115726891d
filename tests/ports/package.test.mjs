// The installed package in Node, beside the program. npm.sh runs this outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { gzipSync } from "node:zlib";
import {
  about,
  createField,
  createWorld,
  init,
  Material,
  NoisetileError,
  parseSeed,
  setDrainageBytes,
} from "noisetile";

const MODULE = "node_modules/noisetile/noisetile.wasm";
const islands = readFileSync("islands.json");

const program = (...words) =>
  execFileSync(process.env.NOISETILE_TEST_BINARY, words, { maxBuffer: 1 << 26 });
const rendered = (path) =>
  new Float32Array(Uint8Array.from(program("render", path, "-o", "-")).buffer);
const refusal = (code, message) => (error) => {
  assert.ok(error instanceof NoisetileError, error.stack);
  assert.match(`${error.code} ${error.message}`, new RegExp(`^${code} .*${message}`));
  return true;
};
const memoryBytes = async () => (await about()).memoryBytes;

test("a failed load names the place, and the next one may succeed", async () => {
  await assert.rejects(init("absent.wasm"), refusal("NT_IO_ERROR", "absent.wasm"));
  await assert.rejects(init(islands), refusal("NT_IO_ERROR", "magic"));
  assert.ok(String(program("--version")).includes((await about()).version));
});

test("the package is private, small, and has no dependency", async (context) => {
  const manifest = JSON.parse(readFileSync("node_modules/noisetile/package.json"));
  assert.equal(manifest.private, true);
  assert.equal(manifest.version, (await about()).version);
  assert.doesNotMatch(Object.keys(manifest).join(), /dependencies/i);
  const { length } = gzipSync(readFileSync(MODULE));
  context.diagnostic(`the module is ${length} bytes gzipped`);
  assert.ok(length < 300_000);
});

test("every noise and world gives the daemon's tile", async () => {
  const { noises, worlds } = JSON.parse(program("render", "/v1/catalog.json", "-o", "-"));
  assert.ok(noises.length >= 10 && worlds.length >= 7);
  for (const { name } of [...noises, ...worlds]) {
    const field = await createField(name, { seed: 42n });
    assert.deepEqual(field.tile(5, -3, 7, 24), rendered(`/v1/${name}/42/5/-3/7.f32?size=24`), name);
    field.destroy();
  }
});

test("seeds and parameters mean what they do in a URL", async () => {
  const options = { field: "curl", border: 1, t: 1e-7, octaves: 3n, gain: undefined };
  for (const seed of [7, -1, 0.5, 2n ** 64n - 1n, "日本 & a+b"]) {
    const field = await createField("simplex", { seed, ...options });
    const path = `/v1/simplex/${encodeURIComponent(seed)}/0/${2 ** 48}/-5.f32`;
    const expected = rendered(`${path}?size=9&field=curl&border=1&t=1e-7&octaves=3`);
    assert.deepEqual(field.tile(0, 2n ** 48n, -5, 9), expected);
    assert.deepEqual([field.channels, field.tileLength(9)], [2, 11 * 11 * 2]);
  }
  assert.equal(await parseSeed(-1), 2n ** 64n - 1n);
});

test("points have the bits of tiles", async () => {
  const field = await createField("perlin", { align: "edge", octaves: 4 });
  const tile = field.tile(0, -3, 7, 65);
  assert.equal(field.at(-2.75, 7.5), tile[32 * 65 + 16]);
  assert.deepEqual([...field.sample([-2.75, 7.5, -3, 7.015625])], [tile[2096], tile[65]]);
  assert.deepEqual(field.sample([]), new Float32Array());
  const far = [((2n ** 47n) << 64n) + (1n << 54n), (-5n << 64n) + (3n << 54n)];
  assert.equal(field.sampleExact(far)[0], field.tile(0, 2 ** 47, -5, 1025)[3 * 1025 + 1]);

  const moving = await createField("perlin", { align: "edge", octaves: 4, t: 0.3, w: 0.7 });
  assert.equal(field.at(-2.75, 7.5, 0.3, 0.7), moving.tile(0, -3, 7, 65)[2096]);
  assert.equal(field.at(0.1, 0.2, 0.3), field.sample(Float64Array.of(0.1, 0.2, 0.3), 3)[0]);
});

test("a world may be text, bytes or an object", async () => {
  const expected = rendered("/v1/islands/5/2/1/1.f32?size=16");
  const utf16 = Uint8Array.from(Buffer.from(`\ufeff${islands}`, "utf16le")).buffer;
  for (const world of [islands, String(islands), JSON.parse(islands), utf16]) {
    const field = await createWorld(world, { seed: 5 });
    assert.deepEqual(field.tile(2, 1, 1, 16), expected);
    assert.equal(field.heightScale, JSON.parse(islands).height_scale);
  }
});

test("results go into the caller's array, and outlive the memory's growth", async () => {
  const field = await createField("value");
  const [kept, point] = [field.tile(0, 0, 0, 4), field.at(0.3, 0.4)];
  const before = await memoryBytes();
  field.tile(0, 0, 0, 2048);
  assert.ok((await memoryBytes()) > before);
  const out = new Float32Array(20).fill(9);
  assert.equal(field.tile(0, 0, 0, 4, out.subarray(2)).buffer, out.buffer);
  assert.deepEqual([...out], [9, 9, ...kept, 9, 9]);
  assert.equal(field.at(0.3, 0.4), point);
});

test("a refused field rejects with the library's message", async () => {
  for (const [make, code, message] of [
    [() => createField("perlim"), "NT_NOT_FOUND", "did you mean perlin"],
    [() => createField("perlin", { octaves: 39 }), "NT_BAD_VALUE", "octaves"],
    [() => createField("perlin", { gain: "1&octaves=2" }), "NT_BAD_VALUE", "gain"],
    [() => createField("perlin", { frequncy: 2 }), "NT_UNKNOWN_NAME", "frequency"],
    [() => createField("perlin", { seed: "" }), "NT_BAD_VALUE", "seed"],
    [() => createField("perlin", { seed: Number.NaN }), "NT_BAD_VALUE", "seed: NaN"],
    [() => createField("perlin", { seed: "a\0b" }), "NT_BAD_VALUE", "NUL"],
    [() => createField("perlin", 42), "NT_BAD_VALUE", "options: 42"],
    [() => createField(), "NT_BAD_VALUE", "noise: undefined"],
    [() => createWorld('{\n"nodes": ]'), "NT_BAD_VALUE", "line 2"],
    [() => createWorld("[".repeat(50_000)), "NT_[A-Z_]*", "line 1"],
  ])
    await assert.rejects(make, refusal(code, message));
});

test("a refused read throws, and the field goes on working", async () => {
  const field = await createField("perlin", { wrap: "sphere" });
  const deep = await createField("perlin", { depth: 64, field: "gradient" });
  const expected = field.tile(1, 0, 1, 4);
  for (const [read, code, message] of [
    [() => field.tile(1, 0, 2), "NT_NOT_FOUND", "off the globe"],
    [() => field.tile(31, 0, 0), "NT_BAD_VALUE", "z: 31"],
    [() => field.tile(2 ** 32, 0, 0), "NT_BAD_VALUE", "zoom"],
    [() => field.tile(0, 0.5, 0), "NT_BAD_VALUE", "x: 0.5"],
    [() => field.tile(0, 2n ** 64n, 0), "NT_BAD_VALUE", "x: "],
    [() => field.tile(0, 0), "NT_BAD_VALUE", "y: undefined"],
    [() => field.tile(0, 0, 0, -1), "NT_BAD_VALUE", "size: -1"],
    [() => field.tile(0, 0, 0, 4, new Float32Array(15)), "NT_BAD_VALUE", "at least 16"],
    [() => deep.tile(0, 0, 0, 8192), "NT_OVER_LIMIT", "does not fit"],
    [() => deep.at(0, 0), "NT_BAD_VALUE", "use sample"],
    [() => field.at(0, Number.NaN), "NT_BAD_VALUE", "y of point 0"],
    [() => field.sample([0, 0, 1e300, 0]), "NT_BAD_VALUE", "x of point 1"],
    [() => field.sample([0, 0, 0]), "NT_BAD_VALUE", "multiple of axes"],
    [() => field.sample([0, 0, 0, 0, 0], 5), "NT_BAD_VALUE", "not 5"],
    [() => field.sampleExact([0, 0]), "NT_BAD_VALUE", "bigints"],
    [() => field.sampleExact([0n, 1n << 120n]), "NT_BAD_VALUE", "y of point 0"],
  ])
    assert.throws(read, refusal(code, message));
  assert.deepEqual(field.tile(1, 0, 1, 4), expected);
  field.destroy();
  field.destroy();
  assert.throws(() => field.at(0, 0), refusal("NT_BAD_VALUE", "destroyed"));
});

test("a large memory grows in few steps, and running out of it is an error", async () => {
  const field = await createField("white");
  const sizes = new Set();
  for (let size = 2100; size < 2500; size += 20) {
    field.tile(0, 0, 0, size);
    sizes.add(await memoryBytes());
  }
  assert.ok(sizes.size <= 3, `${sizes.size} steps`);
  const wide = await createField("white", { depth: 2 });
  assert.throws(() => wide.tile(0, 0, 0, 16383), refusal("NT_NO_MEMORY", "no room"));
  assert.deepEqual(field.tile(0, 0, 0, 4), rendered("/v1/white/0/0/0/0.f32?size=4"));
});

test("chunks, places and scattered points are the daemon's", async () => {
  const base = "/v1/realm/42";
  const json = (path) => JSON.parse(program("render", `${base}/${path}`, "-o", "-"));
  const field = await createField("realm", { seed: 42 });
  const [spawn] = json("places.json").places;
  const { x, y } = spawn;
  assert.deepEqual(field.place("spawn"), { x, y, metres: Math.fround(spawn.metres) });
  const chunks = field.chunks({ size: 17, span: 32, lod: 1 });
  const layered = field.chunks({ size: 5, origin: [x, y], layers: ["height", "biome"] });
  field.destroy();
  const query = "size=17&span=32&lod=1";
  const heights = chunks.read(10n ** 9n, -1);
  assert.deepEqual(heights, rendered(`${base}/chunk/1000000000/-1.f32?${query}`));
  assert.equal(chunks.at(1e9 * chunks.metres + 4, -64), heights[1]);
  const both = layered.read(0, 0);
  assert.deepEqual(both, rendered(`${base}/chunk/0/0.f32?size=5&layers=height,biome`));
  assert.deepEqual(layered.sample([0, 0, 16, 0]), both.subarray(0, 4));
  const densities = chunks.voxels(0, 0, -1);
  assert.deepEqual(densities, rendered(`${base}/chunk/0/0/-1.f32?${query}`));
  const solid = Array.from(chunks.materials(0, 0, -1), (material) => material === Material.ground);
  assert.deepEqual(
    solid,
    Array.from(densities, (density) => density > 0),
  );
  await setDrainageBytes(0);
  const { points } = json(`chunk/0/0/scatter.json?${query}`);
  const narrowed = (p) => ({ ...p, height: Math.fround(p.height), slope: Math.fround(p.slope) });
  assert.ok(points.length > 10);
  assert.deepEqual(chunks.scatter(0, 0), points.map(narrowed));
  await setDrainageBytes(128 << 20);
});

test("chunks name their limits", async () => {
  const field = await createField("perlin");
  assert.throws(() => field.chunks({ lod: 21 }), refusal("NT_BAD_VALUE", "from 0 to 20"));
  assert.throws(() => field.place("lake"), refusal("NT_NOT_FOUND", "lake"));
  const wide = field.chunks({ lod: 6, size: 4097 });
  assert.throws(() => wide.scatter(0, 0), refusal("NT_OVER_LIMIT", "at least 16"));
  assert.throws(() => wide.materials(0, 0, 0), refusal("NT_OVER_LIMIT", "288"));
  assert.throws(() => wide.read(0.5, 0), refusal("NT_BAD_VALUE", "whole number"));
  wide.destroy();
  wide.destroy();
  assert.throws(() => wide.at(0, 0), refusal("NT_BAD_VALUE", "destroyed"));
});

test("a worker has a module of its own", async () => {
  const code = `import("noisetile").then(async ({ createField }) => require("node:worker_threads")
    .parentPort.postMessage((await createField("caves")).tile(1, 2, 3, 8)))`;
  const [tile] = await once(new Worker(code, { eval: true }), "message");
  assert.deepEqual(tile, rendered("/v1/caves/0/1/2/3.f32?size=8"));
});

// In a new process, where no large tile has left free memory behind for a leak to hide in.
function growthBytes(work) {
  const code = `import { about, createField, createWorld } from "noisetile";
    import { readFileSync } from "node:fs";
    const islands = readFileSync("islands.json");
    const work = ${work};
    await work(2);
    const before = (await about()).memoryBytes;
    await work(20);
    console.log((await about()).memoryBytes - before);`;
  return Number(execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", code]));
}

test("neither results nor refusals leak", () => {
  const growth = growthBytes(async (rounds) => {
    for (let seed = 0; seed < 150 * rounds; seed++) {
      const field = await createWorld(islands, { seed });
      field.tile(3, seed, 0, 4);
      field.sample([1, 2, 3], 3);
      const chunks = field.chunks({ origin: [0.3, 0.4], size: 2, span: 8 });
      if (seed % 10 === 0) chunks.materials(0, 0, -1);
      if (seed % 10 === 5) chunks.scatter(0, 0);
      chunks.destroy();
      await (async () => field.tile(99, 0, 0, 8))().catch(() => {});
      await createWorld(islands, { nonsense: 1 }).catch(() => {});
      await createWorld(islands.subarray(0, 400)).catch(() => {});
      field.destroy();
    }
  });
  assert.ok(growth <= 65536, `${growth} bytes`);
});

test("the garbage collector frees fields that were never destroyed", () => {
  const growth = growthBytes(async (rounds) => {
    for (let round = 0; round < rounds; round++) {
      for (let seed = 0; seed < 20; seed++) await createField("terrain", { seed });
      globalThis.gc();
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  });
  // Kept, these 400 fields would take over 100 MB. A few rounds may wait for their turn.
  assert.ok(growth <= 30e6, `${growth} bytes`);
});
