// What the globe draws over its picture: rivers, contours, and the way of a drop of rain.
import type { GeoJSONSource, LngLat, MapLibreMap, StyleSpecification } from "maplibre-gl";
import { fieldUrl, getJson } from "../api";
import { type Shapes, TRACE_STROKES } from "./map";

const SOURCE = "shapes";
const TRACE = "trace";

function removeShapes(map: MapLibreMap): void {
  for (const id of map.getLayersOrder())
    if (map.getLayer(id)?.source === SOURCE) map.removeLayer(id);
  if (map.getSource(SOURCE)) map.removeSource(SOURCE);
}

/** Fetches the daemon's own style for the shapes, and gives the function that puts them on the map.
 */
export async function loadShapes(
  shapes: Shapes | undefined,
  scheme: string,
): Promise<(map: MapLibreMap) => void> {
  if (!shapes) return removeShapes;
  const style = await getJson<StyleSpecification>(fieldUrl(shapes.field, "style.json"));
  const source = style.sources[SOURCE];
  // Behind a proxy, the page knows the daemon's address better than the daemon does.
  const tiles = [scheme + fieldUrl(shapes.field, "{z}/{x}/{y}.mvt")];
  return (map) => {
    removeShapes(map);
    if (source?.type !== "vector") return;
    map.addSource(SOURCE, { ...source, tiles });
    for (const layer of style.layers)
      if ("source-layer" in layer && shapes.kinds.some((kind) => kind === layer["source-layer"]))
        map.addLayer(layer, map.getLayer(`${TRACE}0`)?.id);
  };
}

export function setTrace(map: MapLibreMap, points: LngLat[]): void {
  const data = { type: "LineString" as const, coordinates: points.map((point) => point.toArray()) };
  const source = map.getSource<GeoJSONSource>(TRACE);
  if (source || !points.length) return void source?.setData(data);
  map.addSource(TRACE, { type: "geojson", data });
  for (const [i, { color, weight }] of TRACE_STROKES.entries()) {
    const layout = { "line-join": "round", "line-cap": "round" } as const;
    const paint = { "line-color": color, "line-width": weight };
    map.addLayer({ id: TRACE + i, type: "line", source: TRACE, layout, paint });
  }
}
