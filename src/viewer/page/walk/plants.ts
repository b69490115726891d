// Puts trees, bushes and rocks on the points of `scatter.json`, and grass on green ground.
import { Color, InstancedMesh, type Material, Matrix4, Vector3 } from "three";
import { type Field, request } from "../api";
import { mix } from "../util";
import { type Chunk, chunkUrl, type Square } from "./chunk";
import { chance, type Kind, modelOf, TUFT } from "./models";

const GAP = 7;
/** Coarser chunks than this have fewer and larger trees. */
const LAST_FULL_LOD = 3;
const GLADE_METRES = 110;
/** Nothing grows this near the origin, where the walker starts. */
const CLEARING_METRES = 36;
const STEEPEST_DEGREES = 42;
const TUFTS = 9000;

export interface Spot {
  x: number;
  y: number;
  slope: number;
  biome: number | null;
  id: number;
}

type Shares = Partial<Record<Kind, number>>;

const OPEN: Shares = { oak: 0.12, bush: 0.12, rock: 0.03 };
const BARE: Shares = { rock: 0.07 };

/** The share of the points that each kind takes, by the class of the layer `biome`. */
const FLORA: Record<number, Shares> = {
  3: { fir: 0.04, bush: 0.12, rock: 0.14 },
  4: { fir: 0.8, bush: 0.05, rock: 0.05 },
  5: OPEN,
  6: { oak: 0.55, fir: 0.2, bush: 0.15, rock: 0.03 },
  7: { bush: 0.03, rock: 0.05 },
  8: { acacia: 0.1, bush: 0.12, rock: 0.02 },
  9: { oak: 0.7, acacia: 0.1, bush: 0.2 },
};

function spread(lod: number): number {
  return 2 ** Math.max(0, lod - LAST_FULL_LOD);
}

export async function loadSpots(
  field: Field,
  square: Square,
  signal: AbortSignal,
): Promise<Spot[]> {
  const url = chunkUrl(field, square, "/scatter.json", { gap: GAP * spread(square.lod) });
  const { points }: { points: Spot[] } = await (await request(url, signal)).json();
  return points;
}

/** Near 1 in groves and near 0 in the glades between them. */
function shelterAt({ x, y }: Spot): number {
  const [u, v] = [x / GLADE_METRES, y / GLADE_METRES];
  const [i, j] = [Math.floor(u), Math.floor(v)];
  const along = (row: number): number => mix(chance(i, row), chance(i + 1, row), u - i);
  return Math.min(1, Math.max(0.04, 4 * mix(along(j), along(j + 1), v - j) - 1.3));
}

/** Sand, snow and grey rock, by the colour of the ground. */
function isBarren({ g, b }: Color): boolean {
  return b > 0.2 || b > 0.75 * g;
}

function kindAt(spot: Spot, ground: Color): Kind | undefined {
  if (Math.hypot(spot.x, spot.y) < CLEARING_METRES) return undefined;
  const bare = spot.slope > STEEPEST_DEGREES || isBarren(ground);
  const shares = bare ? BARE : spot.biome === null ? OPEN : (FLORA[spot.biome] ?? BARE);
  const shelter = shelterAt(spot);
  let left = chance(spot.id);
  for (const [kind, share] of Object.entries(shares) as [Kind, number][]) {
    left -= kind === "rock" || kind === "bush" ? share : share * shelter;
    if (left < 0) return kind;
  }
  return undefined;
}

/** Stands a model on the chunk's own surface, with a turn and size that follow from `id`. */
function stand(chunk: Chunk, x: number, z: number, id: number, scale: number): Matrix4 {
  const size = scale * (0.7 + 0.6 * chance(id, 1));
  return new Matrix4()
    .makeRotationY(2 * Math.PI * chance(id, 2))
    .scale(new Vector3(size, size * (0.85 + 0.3 * chance(id, 3)), size))
    .setPosition(x, chunk.heightAt(x, z), z);
}

/** `coarser` picks simpler models. */
export function plant(chunk: Chunk, spots: Spot[], material: Material, coarser: number): void {
  const { lod } = chunk.square;
  const fineness = lod + coarser < 1 ? 0 : lod + coarser < 3 ? 1 : 2;
  const kinds = spots.map((spot) =>
    kindAt(spot, chunk.colorAt(spot.x - chunk.west, spot.y - chunk.north)),
  );
  for (const kind of new Set(kinds)) {
    if (!kind || (fineness === 2 && (kind === "bush" || kind === "rock"))) continue;
    const own = spots.filter((_, i) => kinds[i] === kind);
    const mesh = new InstancedMesh(modelOf(kind, fineness), material, own.length);
    own.forEach(({ x, y, id }, i) => {
      mesh.setMatrixAt(i, stand(chunk, x - chunk.west, y - chunk.north, id, spread(lod) ** 0.6));
      const light = 0.75 + 0.5 * chance(id, 4);
      const warmth = kind === "rock" ? 1 : 0.8 + 0.8 * chance(id, 5) ** 3;
      mesh.setColorAt(i, new Color(light * warmth, light, light));
    });
    chunk.add(Object.assign(mesh, { name: kind, castShadow: true, receiveShadow: true }));
  }
}

export function sow(chunk: Chunk, material: Material): InstancedMesh {
  const mesh = new InstancedMesh(TUFT, material, TUFTS);
  let count = 0;
  for (let id = 0; id < TUFTS; id++) {
    const [x, z] = [chunk.width * chance(id, 6), chunk.width * chance(id, 7)];
    const color = chunk.colorAt(x, z);
    const lushness = isBarren(color) ? 0 : 2.5 * (color.g / Math.max(color.r, color.b) - 0.7);
    if (chance(id, 8) > lushness || chunk.waterAt(x, z) > -Infinity) continue;
    mesh.setMatrixAt(count, stand(chunk, x, z, id, 1));
    mesh.setColorAt(count++, color);
  }
  return Object.assign(mesh, { name: "grass", count, receiveShadow: true });
}
