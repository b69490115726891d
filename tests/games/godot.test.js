// The Godot 3 example, in headless Godot with its own physics.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { assertNear, copyOf, ENV, launch, pathOf, sample, withWorld } from "./support.js";

/** A ball on a slope rests higher than the ground under its middle, so take each chunk's flattest. */
async function flattestIn(world, [x, y]) {
  const points = Array.from({ length: 64 }, (_, i) => [
    64 * x + 3 + 8 * (i % 8),
    64 * y + 5 + 8 * (i >> 3),
  ]);
  const moved = (east, south) => points.map(([u, v]) => [u + east, v + south]);
  const [here, east, south] = await Promise.all(
    [moved(0, 0), moved(1, 0), moved(0, 1)].map((some) => sample(world, some)),
  );
  const slopes = here.map((height, i) => Math.hypot(east[i] - height, south[i] - height));
  const best = slopes.indexOf(Math.min(...slopes));
  return [points[best][0], here[best], points[best][1]];
}

test("bodies rest at the heights of chunk/sample, in chunks that loaded at once", () =>
  withWorld(async (world) => {
    const project = copyOf("godot3");
    cpSync(pathOf("drop.gd"), `${project}/drop.gd`);
    const cells = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => [x, y]));
    const spots = await Promise.all(cells.map((cell) => flattestIn(world, cell)));
    const TASK = JSON.stringify({ world, drops: spots.map(([x, y, z]) => [x, y + 2, z]) });
    const words = ["--path", project, "--fixed-fps", "60", "-s", "drop.gd"];
    const { stdout, stderr } = await launch("godot3-server", words, { env: { ...ENV, TASK } });
    assert.doesNotMatch(stdout + stderr, /SCRIPT ERROR|http:.* failed/);
    const seen = JSON.parse(stdout.match(/^SEEN (.*)/m)[1]);

    assert.equal(seen.most_at_once, 6);
    spots.forEach(([, height], i) => {
      assertNear(seen.rests[i][1], height, 0.05, `the ball in chunk ${cells[i]}:`);
      assertNear(seen.speeds[i], 0, 0.05, "its speed:");
    });
    const under = await sample(
      world,
      seen.trail.map(([x, , z]) => [x, z]),
    );
    const clearances = seen.trail.map(([, y], i) => y - under[i]).sort((a, b) => a - b);
    assert(clearances[0] > -0.2, `the walker sank by ${-clearances[0]} m`);
    assertNear(clearances[clearances.length >> 2], 0, 0.3, "the walker's feet:");
    assert(!seen.kept_start, "a chunk that was left behind is still loaded");
  }));
