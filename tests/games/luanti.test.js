// The Luanti example, in a server that listens on loopback and announces itself to nobody.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { scratchFile } from "../clients/harness.js";
import { copyOf, freePort, get, launch, pathOf, sample, withWorld } from "./support.js";

/** The nodes of each column { x, z, low, high }, in the map of that name. */
async function generate(name, world, columns) {
  const folder = scratchFile(name);
  mkdirSync(`${folder}/worldmods/probe`, { recursive: true });
  copyOf("luanti", `${folder}/worldmods/noisetile`);
  cpSync(pathOf("probe.lua"), `${folder}/worldmods/probe/init.lua`);
  writeFileSync(`${folder}/worldmods/probe/mod.conf`, "name = probe\n");
  writeFileSync(`${folder}/world.mt`, "gameid = minetest\n");
  writeFileSync(`${folder}/probe.json`, JSON.stringify(columns));
  const settings = `bind_address = 127.0.0.1
ipv6_server = false
server_announce = false
port = ${await freePort()}
secure.http_mods = noisetile
noisetile.world = ${world}
`;
  const config = scratchFile(`${name}.conf`, settings);
  await launch("minetestserver", ["--world", folder, "--config", config, "--logfile", ""]);
  return JSON.parse(readFileSync(`${folder}/seen.json`));
}

/** A point of [east, south] in deep water. */
async function findWater(world) {
  const along = (step) => 500 * (step - 16) + 7;
  const points = Array.from({ length: 33 * 33 }, (_, i) => [
    along(i % 33),
    along(Math.floor(i / 33)),
  ]);
  const depths = await sample(world, points, "?layer=water&lod=5");
  const deep = points.filter((_, i) => depths[i] > 4);
  assert(deep.length, "no water within 8 km of the spawn");
  return deep[deep.length >> 1];
}

/** The [east, up, south] of the middle of a cave, from cubes of another size than the example's. */
async function findCave(world) {
  for (let level = -1; level > -9; level--) {
    const cube = Buffer.from(await (await get(`${world}/chunk/-1/0/${level}.u8`)).arrayBuffer());
    const at = cube.findIndex((_, i) => [0, 1, 65, 65 * 65].every((step) => cube[i + step] === 3));
    if (at >= 0)
      return [(at % 65) - 64, 64 * level + Math.floor(at / 65 ** 2), Math.floor(at / 65) % 65];
  }
  assert.fail("no cave under the spawn");
}

const kindOf = (name) => (name === "air" ? "air" : /water/.test(name) ? "water" : "ground");

test("the map has the daemon's ground, water and caves", () =>
  withWorld(async (world) => {
    const points = [[0, 0], [31, 32], [32, 33], [-33, -31], await findWater(world)];
    const layers = await sample(world, points, "?layers=height,water");
    const columns = points.map(([x, south], i) => {
      const [height, depth] = layers[i];
      return { x, z: -south, low: Math.ceil(height) - 1, high: Math.ceil(height + depth) + 2 };
    });
    const [x, y, south] = await findCave(world);
    const seen = await generate("map", world, [...columns, { x, z: -south, low: y, high: y }]);

    assert.deepEqual(seen.pop(), { names: ["air"], light: 0 });
    seen.forEach(({ names, light }, i) => {
      const [height, depth] = layers[i];
      const kindAt = (up) => (up < height ? "ground" : up < height + depth ? "water" : "air");
      const wanted = names.map((_, k) => kindAt(columns[i].low + k));
      assert.deepEqual(names.map(kindOf), wanted, `at ${points[i]}`);
      assert.equal(light, 15);
    });
    assert.match(seen[0].names[0], /^default:(dry_)?dirt_with/);
    assert.match(seen.at(-1).names[1], /water_source/);
  }));

test("a refusal stops the server with the daemon's reason, and leaves no hole", () =>
  withWorld(async (world) => {
    const y = Math.ceil((await sample(world, [[0, 0]]))[0]) - 1;
    const columns = [{ x: 0, z: 0, low: y, high: y }];
    await assert.rejects(generate("again", world.replace("realm", "relam"), columns), /"detail"/);
    const [{ names }] = await generate("again", world, columns);
    assert.equal(kindOf(names[0]), "ground");
  }));
