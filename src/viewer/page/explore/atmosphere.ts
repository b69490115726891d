// The glow and shadow that make the globe look round. MapLibre's own atmosphere bleaches the map.
import type { MapLibreMap } from "maplibre-gl";
import { clamp } from "../util";

/** The radius in pixels of the globe's outline, seen from straight above. */
function outlineRadius(map: MapLibreMap): number {
  const radians = Math.PI / 180;
  const equator = (512 * 2 ** map.getZoom()) / Math.cos(map.getCenter().lat * radians);
  const radius = equator / (2 * Math.PI);
  const halfAngle = (map.getVerticalFieldOfView() * radians) / 2;
  const height = map.getContainer().clientHeight / 2 / Math.tan(halfAngle);
  return (height * radius) / Math.sqrt(height * (height + 2 * radius));
}

export function addAtmosphere(map: MapLibreMap): void {
  const element = document.createElement("div");
  element.className = "atmosphere";
  map.getContainer().append(element);
  map.on("render", () => {
    const radius = outlineRadius(map);
    const { x, y } = map.project(map.getCenter());
    // It fades as the globe outgrows the window, and as tilting moves the outline off its centre.
    const size = radius / map.getContainer().clientHeight;
    const strength = clamp(3 - 2 * size, 0, 1) * clamp(1 - 2 * map.getPitch(), 0, 1);
    element.hidden = strength === 0;
    element.style.opacity = String(strength);
    // The element's own radius is 500 pixels.
    element.style.transform = `translate(${x}px, ${y}px) scale(${radius / 500})`;
  });
}
