// The shell recipes of docs/games.md, as printed but for their ports.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { scratchFile } from "../clients/harness.js";
import { ENV, freePort, launch, pathOf, sample, withWorld } from "./support.js";

const page = readFileSync(pathOf("../../docs/games.md"), "utf8");
const cwd = scratchFile("");
symlinkSync(pathOf("../../docs"), scratchFile("docs"));

function recipe(heading, world) {
  const [, text] = page.split(`\n## ${heading}\n`)[1].match(/```sh\n(.*?)```/s);
  return text.replaceAll("http://localhost:8080/v1/realm/42", world);
}

/** Where a mesh is, and its extent. */
function boxOf(file) {
  const bytes = readFileSync(scratchFile(file));
  const { nodes, accessors } = JSON.parse(bytes.subarray(20, 20 + bytes.readUInt32LE(12)));
  const [x, , z] = nodes[0].translation;
  const { min, max } = accessors[0];
  return [x + min[0], z + min[2], x + max[0], z + max[2]];
}

test("the first chunk is 64 m of ground at a dry spawn, and its neighbour joins it", () =>
  withWorld(async (world) => {
    const { stdout } = await launch("sh", ["-ec", recipe("The first chunk", world)], { cwd });
    assert.deepEqual(boxOf("here.glb"), [0, 0, 64, 64]);
    assert.deepEqual(boxOf("east.glb"), [64, 0, 128, 64]);
    const heights = new Float32Array(new Uint8Array(readFileSync(scratchFile("here.f32"))).buffer);
    assert.equal(heights[32 * 65 + 32], Math.fround(JSON.parse(stdout).value));
    assert(new Set(heights).size > 1000);
    assert(JSON.parse(readFileSync(scratchFile("trees.json"))).points.length > 10);
    const points = Array.from({ length: 81 }, (_, i) => [8 * (i % 9), 8 * Math.floor(i / 9)]);
    for (const seed of [1, 2, 3, 42, "hello"]) {
      const depths = await sample(world.replace(/[^/]+$/, seed), points, "?layer=water");
      assert.equal(Math.max(...depths), 0, `chunk 0/0 of seed ${seed} is wet`);
    }
  }));

test("the Luanti recipe starts a server with the generator", () =>
  withWorld(async (world) => {
    const text = recipe("Luanti", world)
      .replace("30000", await freePort())
      .replace(/^minetestserver/m, "exec $&");
    const server = spawn("sh", ["-ec", `exec 2>&1\n${text}`], { cwd, env: ENV, timeout: 240_000 });
    const exited = once(server, "exit");
    let said = "";
    for await (const line of createInterface(server.stdout)) {
      said += `${line}\n`;
      if (/listening on/.test(line)) server.kill();
    }
    await exited;
    assert.match(said, /listening on 127\.0\.0\.1:/);
    assert.match(readFileSync(scratchFile("realm/map_meta.txt"), "utf8"), /mg_name = singlenode/);
  }));
