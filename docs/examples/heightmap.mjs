// Saves 4 km of realm around its summit with all 16 bits in use, and prints what the engine's
// import dialog asks for. Usage: node heightmap.mjs unity|unreal [WORLD_URL]
import { writeFile } from "node:fs/promises";

const UNIT = 65536; // metres in a world unit of realm
const SPACING = 4; // metres between samples
const [engine, world = "http://localhost:8080/v1/realm/42"] = process.argv.slice(2);
if (engine !== "unity" && engine !== "unreal") throw new Error("name the engine: unity or unreal");

/** @param {string} path */
async function get(path) {
  const reply = await fetch(`${world}/${path}`);
  if (!reply.ok) throw new Error(await reply.text());
  return reply;
}

const size = engine === "unity" ? 1025 : 1009;
const span = SPACING * (size - 1);
/** @type {{ places: { name: string, x: number, y: number }[] }} */
const { places } = await (await get("places.json")).json();
const summit = places.find(({ name }) => name === "summit");
if (!summit) throw new Error("this world has no summit");
const origin = [summit.x, summit.y].map((middle) => middle - span / 2 / UNIT);
const query = `span=${span}&size=${size}&origin=${origin}`;

const heights = new Float32Array(await (await get(`chunk/0/0.f32?${query}`)).arrayBuffer());
const low = Math.floor(heights.reduce((a, b) => Math.min(a, b)));
const high = Math.ceil(heights.reduce((a, b) => Math.max(a, b)));
const [file, flip] = engine === "unity" ? ["land.raw", "&flip=y"] : ["land.r16", ""];
const path = `chunk/0/0.r16?${query}&range=${low}m,${high}m${flip}`;
await writeFile(file, Buffer.from(await (await get(path)).arrayBuffer()));

console.log(`${file} is ${world}/${path}\nResolution: ${size}`);
if (engine === "unity") {
  console.log(`Terrain Size: ${span}, ${high - low}, ${span}\nPosition Y: ${low}`);
} else {
  // Unreal counts in centimetres. At a Z scale of 100, the 16 bits span 512 m around its location.
  console.log(`Scale: ${100 * SPACING}, ${100 * SPACING}, ${(100 * (high - low)) / 512}`);
  console.log(`Location Z: ${50 * (low + high)}`);
}
