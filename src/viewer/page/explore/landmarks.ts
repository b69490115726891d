// Finds where to look at a globe from.
import { getFloats, ORIGIN_TILE, type Point, tileUrl } from "../api";
import { fieldFor, type Scene } from "./scene";

/** A place away from the poles with both land and sea around it, so that a first look at the globe
 * is not all ocean. */
export async function findContinent(scene: Scene): Promise<Point> {
  const [size, reach, landShare] = [32, 4, 0.6];
  const field = fieldFor(scene, { route: "tile", format: "f32" });
  const heights = await getFloats(tileUrl(field, ORIGIN_TILE, ".f32", { size }));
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
  const top = scores.indexOf(Math.max(...scores));
  return { x: ((top % size) + 0.5) / size, y: (Math.floor(top / size) + 0.5) / size };
}
