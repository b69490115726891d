// Usage: node bench.mjs BUILD [FILTER]
// Prints the benchmark's table for the npm package, in the form and by the method of tests/bench:
// the median of alternating rounds, after a warm-up, on the one core that make has pinned this to.
import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import FastNoiseLite from "fastnoise-lite";
import { createNoise2D } from "simplex-noise";

const TITLE = "The npm package in Node";
const [SIZE, OCTAVES, ROUNDS, ROUND_MS, WARM_MS] = [256, 6, 15, 8, 1000];
const [build, filter = ""] = process.argv.slice(2);
const { createField } = await import(pathToFileURL(resolve(build, "npm/noisetile.js")));
const tile = new Float32Array(SIZE * SIZE);
const points = Float64Array.from({ length: 2 * SIZE * SIZE }, () => 100 * Math.random());

/** A side is a function that runs one round and gives its seconds for each unit of work. */
function timed(run, units = 1) {
  return () => {
    const start = performance.now();
    for (let count = 1; ; count++) {
      run();
      const elapsed = performance.now() - start;
      if (elapsed >= ROUND_MS) return elapsed / 1000 / count / units;
    }
  };
}

async function medians(sides) {
  // V8 compiles hot code a second time, in the background.
  for (const side of sides)
    for (const end = performance.now() + WARM_MS; performance.now() < end; ) await side();
  const times = sides.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [i, side] of sides.entries()) times[i].push(await side());
  return times.map((list) => list.sort((a, b) => a - b)[ROUNDS >> 1]);
}

function amount(seconds) {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(seconds * 1.0005e9) / 3)));
  return `${((seconds * 1e9) / 1000 ** step).toPrecision(3)} ${["ns", "µs", "ms", "s"][step]}`;
}

let started = false;

async function row(work, beside, makeSides, { must, asCost } = {}) {
  if (!new RegExp(filter, "i").test(`wasm: ${TITLE}: ${work}`)) return;
  const [ours, theirs] = await medians(await makeSides());
  if (!started) {
    console.log(`\n### ${TITLE} ${process.versions.node}\n`);
    console.log("| Work | noisetile | Beside | Theirs | Result | Must reach |");
    console.log("|---|--:|---|--:|--:|---|");
  }
  started = true;
  const ratio = asCost ? ours / theirs : theirs / ours;
  const result = `${ratio.toFixed(ratio < 10 ? 2 : 1)}×${asCost ? " as much" : ""}`;
  const verdict = (asCost ? ratio <= must : ratio >= must) ? "met" : "**missed**";
  const target = must ? `${asCost ? "≤ " : ""}${must}× ${verdict}` : "";
  console.log(`| ${[work, amount(ours), beside, amount(theirs), result, target].join(" | ")} |`);
}

function lite() {
  const noise = new FastNoiseLite(42);
  noise.SetNoiseType(FastNoiseLite.NoiseType.Perlin);
  noise.SetFractalType(FastNoiseLite.FractalType.FBm);
  noise.SetFractalOctaves(OCTAVES);
  noise.SetFrequency(1);
  return noise;
}

// Each side has a loop of its own: a shared one would keep V8 from inlining the peers.
function liteTile() {
  const noise = lite();
  return timed(() => {
    for (let y = 0; y < SIZE; y++)
      for (let x = 0; x < SIZE; x++)
        tile[y * SIZE + x] = noise.GetNoise((x + 0.5) / SIZE, (y + 0.5) / SIZE);
  });
}

function litePoints() {
  const noise = lite();
  return timed(() => {
    for (let i = 0; i < tile.length; i++)
      tile[i] = noise.GetNoise(points[2 * i], points[2 * i + 1]);
  }, tile.length);
}

function simplexTile() {
  const noise = createNoise2D();
  return timed(() => {
    for (let y = 0; y < SIZE; y++)
      for (let x = 0; x < SIZE; x++) {
        let sum = 0;
        for (let octave = 0, scale = 1 / SIZE, weight = 0.5; octave < OCTAVES; octave++) {
          sum += weight * noise((x + 0.5) * scale, (y + 0.5) * scale);
          scale *= 2;
          weight /= 2;
        }
        tile[y * SIZE + x] = sum;
      }
  });
}

const fractal = (noise) => createField(noise, { seed: 42, frequency: 1, octaves: OCTAVES });

async function ourTile(noise) {
  const field = await fractal(noise);
  return timed(() => field.tile(0, 0, 0, SIZE, tile));
}

async function ourPoints(together) {
  const field = await fractal("perlin");
  return timed(() => {
    if (together) field.sample(points, 2, tile);
    else for (let i = 0; i < tile.length; i++) tile[i] = field.at(points[2 * i], points[2 * i + 1]);
  }, tile.length);
}

const native = spawn(resolve(build, "ports/native-tile"), {
  env: { NOISETILE_SIMD: "avx2" },
  stdio: ["pipe", "pipe", "inherit"],
});
const answers = createInterface(native.stdout)[Symbol.asyncIterator]();
const NATIVE = `native, \`${(await answers.next()).value}\``;

/** With `fresh`, each round has a seed of its own, so that nothing is left from the last. */
async function worldSides(name, wrap, place, fresh) {
  let field = await createField(name, { seed: 42, wrap });
  const seeds = [0, 0];
  const next = (side) => (fresh ? ++seeds[side] : 42);
  const ours = async () => {
    if (fresh) {
      field.destroy();
      field = await createField(name, { seed: next(0), wrap });
    }
    const start = performance.now();
    field.tile(...place, SIZE, tile);
    return (performance.now() - start) / 1000;
  };
  const theirs = async () => {
    native.stdin.write(`${name} wrap=${wrap} ${next(1)} ${place.join(" ")}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error("native-tile has ended");
    return Number(value);
  };
  return [ours, theirs];
}

const LITE = "`fastnoise-lite`";
await row("Perlin tile", LITE, async () => [await ourTile("perlin"), liteTile()], { must: 25 });
await row(
  "simplex tile",
  "`simplex-noise`",
  async () => [await ourTile("simplex"), simplexTile()],
  {
    must: 15,
  },
);
await row("a Perlin point, of 65,536 in one call", LITE, async () => [
  await ourPoints(true),
  litePoints(),
]);
await row("a Perlin point, alone", LITE, async () => [await ourPoints(false), litePoints()]);
// [work, world, wrap, tile, a new seed for each round, the most that it may cost]
const WORLDS = [
  ["`planet` tile, read again", "planet", "sphere", [9, 260, 181], false, 3],
  ["`planet` tile, the first of its seed", "planet", "sphere", [9, 260, 181], true, 3],
  ["`terrain` tile", "terrain", "none", [4, 3, 5]],
  ["`terrain` tile of a globe", "terrain", "sphere", [9, 260, 181]],
];
for (const [work, name, wrap, place, fresh, must] of WORLDS)
  await row(work, NATIVE, () => worldSides(name, wrap, place, fresh), { asCost: true, must });
native.stdin.end();
