// The C# loader under Mono, and the height maps for Unity and Unreal.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { run, scratchFile } from "../clients/harness.js";
import { assertNear, example, launch, pathOf, sample, withWorld } from "./support.js";

test("the loader gives each chunk its own heights, with z north, and unloads those left behind", () =>
  withWorld(async (world) => {
    const program = scratchFile("follow.exe");
    const sources = [example("unity/ChunkLoader.cs"), pathOf("Follow.cs")];
    run("mcs", "-warn:4", "-warnaserror", "-r:System.Net.Http", `-out:${program}`, ...sources);
    const { stdout } = await launch("mono", [program, world]);
    const events = stdout.trim().split("\n").map(JSON.parse);
    const loads = events.filter(({ metres }) => metres);
    const cells = (some) => some.map(({ x, z }) => `${x},${z}`).sort();
    assert.equal(new Set(cells(loads)).size, 18);
    assert.deepEqual(cells(events.filter(({ metres }) => !metres)), cells(loads.slice(0, 9)));
    for (const { x, z, metres } of loads) {
      const points = metres.map((_, i) => [64 * x + (i % 65), -(64 * z + Math.floor(i / 65))]);
      for (const [i, height] of (await sample(world, points)).entries())
        assertNear(metres[i], height, 0.001);
    }
    await assert.rejects(
      launch("mono", [program, world.replace("realm", "relam")]),
      /detail.*realm/,
    );
  }));

/** The metres of a sample as each engine works them out from the numbers in its dialog. */
const ENGINES = {
  unity: (said) => {
    const [width, height] = said("Terrain Size");
    assert(height <= 10_000 && width <= 100_000, "past the inspector's limits");
    const metres = (level) => said("Position Y")[0] + (level / 65535) * height;
    return { file: "land.raw", size: 1025, width, metres, southAt: (row) => width - 4 * row };
  },
  unreal: (said) => {
    const [across, , up] = said("Scale");
    const metres = (level) => (said("Location Z")[0] + ((level - 32768) / 128) * up) / 100;
    return {
      file: "land.r16",
      size: 1009,
      width: across * 10.08,
      metres,
      southAt: (row) => 4 * row,
    };
  },
};

for (const [engine, read] of Object.entries(ENGINES)) {
  test(`${engine} gets mountains at true scale, with all 16 bits`, () =>
    withWorld(async (world) => {
      const words = [example("heightmap.mjs"), engine, world];
      const { stdout } = await launch(process.execPath, words, { cwd: scratchFile("") });
      const said = (name) => stdout.match(`${name}: (.*)`)[1].split(",").map(Number);
      const { file, size, width, metres, southAt } = read(said);
      const levels = new Uint16Array(new Uint8Array(readFileSync(scratchFile(file))).buffer);
      assert.deepEqual([levels.length, said("Resolution")], [size * size, [size]]);
      const used = [...new Set(levels)].sort((a, b) => a - b);
      assert(used[0] < 700 && used.at(-1) > 64800 && used.length > 40_000, `${used.length} levels`);
      assert(metres(65535) - metres(0) > 200, "no mountain");

      const picks = Array.from({ length: 50 }, (_, i) => (i * 20_011) % levels.length);
      const points = picks.map((i) => [4 * (i % size), southAt(Math.floor(i / size))]);
      const fromSummit = points.map((point) => point.map((at) => at - width / 2));
      const wanted = await sample(world, fromSummit, "?origin=summit&lod=2");
      for (const [k, i] of picks.entries()) assertNear(metres(levels[i]), wanted[k], 0.05);
    }));
}
