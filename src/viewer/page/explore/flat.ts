// The endless flat plane, in Leaflet.
import * as L from "leaflet";
import { getImage, messageOf, type Point, type Tile, tileUrl } from "../api";
import { paint } from "../ui/picture";
import { prefersStillness } from "../util";
import { loadLines } from "./flat_lines";
import {
  type Camera,
  coveredSides,
  MAX_ZOOM,
  type MapEvents,
  type MapMaker,
  TILE_ENDING,
  TILE_PX,
  type Tiles,
  TRACE_STROKES,
  within,
} from "./map";

/** Latitude is y and longitude is x, in world units, without bounds. */
const PLANE: L.CRS = L.Util.extend({}, L.CRS.Simple, {
  transformation: new L.Transformation(TILE_PX, 0, TILE_PX, 0),
});

const OVERVIEW: Camera = { x: 0.5, y: 0.5, zoom: 2, bearing: 0, pitch: 0 };

interface Slot {
  tile: Tile;
  loading?: AbortController;
}

/** Tiles that are canvases, so that a new field replaces the old one all at once. */
class FieldLayer extends L.GridLayer {
  private tiles: Tiles | undefined;
  private readonly slots = new Map<HTMLCanvasElement, Slot>();

  constructor(private readonly events: MapEvents) {
    super({ tileSize: TILE_PX, maxZoom: MAX_ZOOM, keepBuffer: 0, updateWhenZooming: false });
    this.on("tileunload", ({ tile }) => {
      const canvas = tile as HTMLElement as HTMLCanvasElement;
      this.slots.get(canvas)?.loading?.abort();
      this.slots.delete(canvas);
    });
  }

  async show(tiles: Tiles): Promise<void> {
    this.tiles = tiles;
    const painters = await Promise.all([...this.slots].map((entry) => this.load(...entry)));
    for (const painter of painters) painter();
  }

  protected override createTile(tile: L.Coords, done: L.DoneCallback): HTMLElement {
    const canvas = document.createElement("canvas");
    const slot = { tile };
    this.slots.set(canvas, slot);
    void this.load(canvas, slot).then((painter) => {
      painter();
      done(undefined, canvas);
    });
    return canvas;
  }

  /** Fetches a tile, and gives the function that puts it on its canvas. */
  private async load(canvas: HTMLCanvasElement, slot: Slot): Promise<() => void> {
    const { picture: field, shapes } = this.tiles ?? {};
    const { tile } = slot;
    slot.loading?.abort();
    slot.loading = new AbortController();
    const { signal } = slot.loading;
    const offGlobe = field?.query.wrap === "sphere" && (tile.y < 0 || tile.y >= 2 ** tile.z);
    let image: ImageBitmap | undefined;
    let drawLines: ((on: HTMLCanvasElement) => void) | undefined;
    try {
      if (field && !offGlobe)
        [image, drawLines] = await Promise.all([
          getImage(tileUrl(field, tile, TILE_ENDING), signal),
          shapes && loadLines(shapes, tile, signal),
        ]);
    } catch (error) {
      if (!signal.aborted) this.events.failed(messageOf(error));
    }
    return () => {
      if (signal.aborted) return;
      if (image) paint(canvas, image);
      else canvas.width = 0;
      drawLines?.(canvas);
      image?.close();
    };
  }
}

export const createMap: MapMaker = (element, start, events) => {
  const map = L.map(element, {
    crs: PLANE,
    maxZoom: MAX_ZOOM,
    zoomControl: false,
    attributionControl: false,
    zoomAnimation: !prefersStillness(),
  });
  const layer = new FieldLayer(events);

  /** From the middle of the element to the middle of what is uncovered, in world units. */
  const shift = (zoom: number): Point => {
    const { left, top, bottom } = coveredSides(element);
    const pixel = 1 / (TILE_PX * 2 ** zoom);
    return { x: (left / 2) * pixel, y: ((top - bottom) / 2) * pixel };
  };
  const viewOf = (camera = OVERVIEW): [L.LatLngTuple, number] => {
    const zoom = Math.max(Math.round(camera.zoom), 0);
    const by = shift(zoom);
    return [[camera.y - by.y, camera.x - by.x], zoom];
  };
  const camera = (): Camera => {
    const zoom = map.getZoom();
    const { lng, lat } = map.getCenter();
    const by = shift(zoom);
    return { x: lng + by.x, y: lat + by.y, zoom, bearing: 0, pitch: 0 };
  };

  map.setView(...viewOf({ ...OVERVIEW, ...start }));
  map.addLayer(layer);
  map.on("move", events.moving).on("moveend", () => events.moved(camera()));
  map.on("click", ({ latlng }) => events.clicked({ x: latlng.lng, y: latlng.lat }, map.getZoom()));
  const strokes = TRACE_STROKES.map((look) =>
    L.polyline([], { ...look, interactive: false }).addTo(map),
  );
  return {
    show: (tiles) => within(layer.show(tiles)),
    trace(places) {
      for (const stroke of strokes) stroke.setLatLngs(places.map(({ x, y }) => L.latLng(y, x)));
    },
    camera,
    jumpTo: (to) => map.setView(...viewOf(to), { animate: false }),
    flyTo: (to) => map.setView(...viewOf(to)),
    zoomBy: (levels) => map.setView(...viewOf({ ...camera(), zoom: map.getZoom() + levels })),
    reframe: () => map.invalidateSize(),
    toScreen: ({ x, y }) => map.latLngToContainerPoint([y, x]),
    toPlace: ({ x, y }) => {
      const { lng, lat } = map.containerPointToLatLng([x, y]);
      return { x: lng, y: lat };
    },
    destroy() {
      strokes.length = 0;
      map.remove();
    },
  };
};
