// Draws the rivers and contours of a vector tile over a tile of the flat map.
import { VectorTile, type VectorTileFeature } from "@mapbox/vector-tile";
import { PbfReader } from "pbf";
import { request, type Tile, tileUrl } from "../api";
import { clamp } from "../util";
import { type Shape, type Shapes, TILE_PX } from "./map";

/** A line's colour and its width in pixels, or nothing if it is not to show. */
type Stroke = (
  properties: VectorTileFeature["properties"],
  pixelKm: number,
) => [string, number] | undefined;

const STROKES: Record<Shape, Stroke> = {
  contours: ({ ele, index }) => {
    if (Number(ele) <= 0) return undefined;
    return index ? ["#fff0cd80", 1] : ["#fff0cd40", 0.6];
  },
  rivers: ({ area_km2, lake }, pixelKm) => {
    const width = 0.2 * (Math.log2(Number(area_km2) / pixelKm ** 2) - 6);
    return lake ? undefined : ["#60aadecc", clamp(width, 0.3, 3)];
  },
};

function strokeFeature(context: CanvasRenderingContext2D, feature: VectorTileFeature): void {
  const scale = TILE_PX / feature.extent;
  context.beginPath();
  for (const line of feature.loadGeometry())
    for (const [i, { x, y }] of line.entries())
      context[i ? "lineTo" : "moveTo"](x * scale, y * scale);
  context.stroke();
}

/** Fetches a tile's shapes, and gives the function that draws them. */
export async function loadLines(
  { field, kinds, unit }: Shapes,
  tile: Tile,
  signal: AbortSignal,
): Promise<(canvas: HTMLCanvasElement) => void> {
  const response = await request(tileUrl(field, tile, ".mvt"), signal);
  const { layers } = new VectorTile(new PbfReader(await response.arrayBuffer()));
  const pixelKm = unit / 1000 / TILE_PX / 2 ** tile.z;
  return (canvas) => {
    const context = canvas.getContext("2d");
    if (!context) return;
    context.scale(canvas.width / TILE_PX, canvas.height / TILE_PX);
    context.lineJoin = "round";
    for (const kind of kinds) {
      const layer = layers[kind];
      for (let i = 0; layer && i < layer.length; i++) {
        const feature = layer.feature(i);
        const stroke = STROKES[kind](feature.properties, pixelKm);
        if (!stroke) continue;
        [context.strokeStyle, context.lineWidth] = stroke;
        strokeFeature(context, feature);
      }
    }
  };
}
