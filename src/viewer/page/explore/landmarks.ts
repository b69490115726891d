// Finds the places of a landscape that are worth looking at.
import { getFloats, ORIGIN_TILE, type Point, type Tile, tileAt, tileUrl } from "../api";
import { fieldFor, type Scene } from "./scene";

function heightsOf(scene: Scene, tile: Tile, size: number): Promise<Float32Array> {
  const field = fieldFor(scene, { route: "tile", format: "f32" });
  return getFloats(tileUrl(field, tile, ".f32", { size }));
}

/** The place of the greatest of a tile's scores. */
function best(scores: Float32Array, tile: Tile, size: number): Point {
  const top = scores.indexOf(scores.reduce((a, b) => Math.max(a, b)));
  return {
    x: (tile.x + ((top % size) + 0.5) / size) / 2 ** tile.z,
    y: (tile.y + (Math.floor(top / size) + 0.5) / size) / 2 ** tile.z,
  };
}

/** Climbs from the highest sample of the world's tile to the top of that mountain. */
export async function findSummit(scene: Scene): Promise<Point> {
  const size = 256;
  let summit: Point = ORIGIN_TILE;
  for (const zoom of [0, 4, 8]) {
    const tile = tileAt(summit, zoom);
    summit = best(await heightsOf(scene, tile, size), tile, size);
  }
  return summit;
}

/** A place away from the poles with both land and sea around it, so that a first look at the globe
 * is not all ocean. */
export async function findContinent(scene: Scene): Promise<Point> {
  const [size, reach, landShare] = [32, 4, 0.6];
  const heights = await heightsOf(scene, ORIGIN_TILE, size);
  const scores = heights.map((_, i) => {
    const [x, y] = [i % size, Math.floor(i / size)];
    if (Math.abs(y + 0.5 - size / 2) > 3) return Number.NEGATIVE_INFINITY;
    let land = 0;
    for (let row = y - reach; row <= y + reach; row++)
      for (let column = x - reach; column <= x + reach; column++)
        land += Number((heights[row * size + ((column + size) % size)] ?? 0) > 0);
    const isAshore = Number((heights[i] ?? 0) > 0);
    return isAshore - Math.abs(land / (2 * reach + 1) ** 2 - landShare);
  });
  return best(scores, ORIGIN_TILE, size);
}
