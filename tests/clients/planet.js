// Places on the planet of the recipes, found afresh so that the tests hold for any tuning of it.
import { render, renderJson } from "./harness.js";

const BASE = "/v1/planet/42";

export function metresAt(lon, lat, zoom) {
  return renderJson(`${BASE}/sample?wrap=sphere&units=m&lon=${lon}&lat=${lat}&zoom=${zoom}`).value;
}

export const floats = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);

/** The place within 66 degrees of the equator with the highest score, and its metres. */
function best(score) {
  const heights = floats(render(`${BASE}/0/0/0.f32?wrap=sphere&units=m`));
  const rain = floats(render(`${BASE}/0/0/0.f32?wrap=sphere&layer=moisture`));
  let found = 64 * 256;
  for (let i = found; i < 192 * 256; i++) {
    if (score(heights[i], rain[i]) > score(heights[found], rain[found])) found = i;
  }
  const [x, y] = [((found % 256) + 0.5) / 256, (Math.floor(found / 256) + 0.5) / 256];
  const lat = (Math.atan(Math.sinh(Math.PI * (1 - 2 * y))) * 180) / Math.PI;
  return { x, y, lon: 360 * x - 180, lat, metres: heights[found] };
}

/** High ground that has rain, and so rivers. */
export const highland = () => best((metres, moisture) => (moisture > 0 ? metres : -1e9));

export const abyss = () => best((metres) => -metres);
