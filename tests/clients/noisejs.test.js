// The noisejs type agrees with the npm package of that name.
import assert from "node:assert/strict";
import { test } from "node:test";
import noisejs from "noisejs";
import { renderJson, withDaemon } from "./harness.js";

const SEEDS = [0, 1, 42, 255, 256, 257, 12345, 32768, 65535];

function assertClose(value, expected, where) {
  const clamped = Math.max(-1, Math.min(1, expected));
  assert.ok(Math.abs(value - clamped) <= 1e-5, `${where}: ${value} is not ${clamped}`);
}

test("tiles equal perlin2, and with t perlin3", () => {
  for (const seed of SEEDS) {
    const noise = new noisejs.Noise(seed);
    for (const t of [undefined, -1.37]) {
      const query = `size=48&frequency=7.5${t ? `&t=${t}` : ""}`;
      renderJson(`/v1/noisejs/${seed}/1/-3/70.json?${query}`).values.forEach((value, i) => {
        const x = ((-3 + ((i % 48) + 0.5) / 48) / 2) * 7.5;
        const y = ((70 + (Math.floor(i / 48) + 0.5) / 48) / 2) * 7.5;
        const expected = t ? noise.perlin3(x, y, t * 7.5) : noise.perlin2(x, y);
        assertClose(value, expected, `seed ${seed}, ${query}, sample ${i}`);
      });
    }
  }
});

test("scattered points with two and with three coordinates do too", () =>
  withDaemon(async (origin) => {
    const points = Array.from({ length: 2000 }, (_, i) =>
      [i * 0.731 - 700, 300 - i * 0.377, i * 0.113].slice(0, 2 + (i % 2)),
    );
    for (const seed of SEEDS) {
      const noise = new noisejs.Noise(seed);
      const reply = await fetch(`${origin}/v1/noisejs/${seed}/sample?frequency=1`, {
        method: "POST",
        body: JSON.stringify({ points }),
      });
      const { values } = await reply.json();
      points.forEach((point, i) => {
        const expected = point.length === 2 ? noise.perlin2(...point) : noise.perlin3(...point);
        assertClose(values[i], expected, `seed ${seed} at ${point}`);
      });
    }
  }));
