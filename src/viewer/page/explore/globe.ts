// The globe, in MapLibre, which becomes tilted 3D ground as it comes near.
import {
  addProtocol,
  type JumpToOptions,
  LngLat,
  MapLibreMap,
  MercatorCoordinate,
  type RasterTileSource,
  type StyleSpecification,
  setWorkerUrl,
} from "maplibre-gl";
import workerPath from "maplibre-gl/dist/maplibre-gl-worker.mjs";
import { type Field, fieldUrl, type Point, Problem, request } from "../api";
import { clamp } from "../util";
import { addAtmosphere } from "./atmosphere";
import { loadShapes, setTrace } from "./globe_lines";
import {
  type Camera,
  coveredSides,
  MAX_ZOOM,
  type MapMaker,
  type MapView,
  TILE_ENDING,
  TILE_PX,
  type Tiles,
  within,
} from "./map";

/** MapLibre counts zoom in tiles of 512 pixels. */
const ZOOM_OFFSET = 1;
/** From farther than this, mountains are under a pixel high and not worth their tiles. */
const GROUND_ZOOM = 5;
const MAX_PITCH = 80;
const SCHEME = "noisetile://";

setWorkerUrl(new URL(workerPath, import.meta.url).href);

// Tiles go through request(), which waits out a busy server and reads the detail of a refusal.
addProtocol("noisetile", async ({ url }, { signal }) => {
  const response = await request(url.slice(SCHEME.length), signal);
  return { data: await response.arrayBuffer() };
});

const STYLE: StyleSpecification = {
  version: 8,
  projection: { type: "globe" },
  sources: {},
  layers: [],
  sky: {
    "sky-color": "#5b9be0",
    "horizon-color": "#dcebf7",
    "fog-color": "#c3d6e8",
    "sky-horizon-blend": 0.7,
    "horizon-fog-blend": 0.7,
    "fog-ground-blend": 0.6,
    "atmosphere-blend": 0,
  },
};

function lngLatOf({ x, y }: Point): LngLat {
  return new MercatorCoordinate(x, clamp(y, 0, 1)).toLngLat();
}

function placeOf(lngLat: LngLat): Point {
  const { x, y } = MercatorCoordinate.fromLngLat(lngLat);
  return { x, y };
}

function optionsOf(camera: Camera): JumpToOptions {
  return {
    center: lngLatOf(camera).wrap(),
    zoom: camera.zoom - ZOOM_OFFSET,
    bearing: camera.bearing,
    pitch: clamp(camera.pitch, 0, MAX_PITCH),
  };
}

/** The whole planet from above a place, filling most of what is uncovered. */
function overview(element: HTMLElement, { x, y }: Point): Camera {
  const { left, top, bottom } = coveredSides(element);
  const room = Math.min(element.clientWidth - left, element.clientHeight - top - bottom);
  const zoom = Math.log2((Math.PI * Math.max(room, TILE_PX)) / TILE_PX);
  return { x, y: clamp(y, 0.42, 0.58), zoom, bearing: 0, pitch: 0 };
}

/** Points a source at new tiles, and says whether there was one to point. */
function retarget(map: MapLibreMap, id: string, url: string): boolean {
  const source = map.getSource<RasterTileSource>(id);
  if (source && source.tiles?.[0] !== url) source.setTiles([url]);
  return source !== undefined;
}

function setTiles(map: MapLibreMap, { picture, heights }: Tiles): void {
  const template = (field: Field, ending: string): string =>
    SCHEME + fieldUrl(field, `{z}/{x}/{y}${ending}`);
  const pictureUrl = template(picture, TILE_ENDING);
  if (!retarget(map, "picture", pictureUrl)) {
    map.addSource("picture", { type: "raster", tiles: [pictureUrl], tileSize: TILE_PX });
    map.addLayer({ id: "picture", type: "raster", source: "picture" }, map.getLayersOrder()[0]);
  }
  const heightsUrl = heights && template(heights, ".png");
  if (heightsUrl && !retarget(map, "heights", heightsUrl)) {
    map.addSource("heights", {
      type: "raster-dem",
      encoding: "terrarium",
      tiles: [heightsUrl],
      tileSize: TILE_PX,
      maxzoom: 16,
    });
  }
}

/** Leans the camera towards the horizon as it comes down, until the user tilts it themselves. */
function tiltWithZoom(map: MapLibreMap, hasGround: () => boolean): (zoom: number) => number {
  const tiltAt = (zoom: number): number => (hasGround() ? clamp((zoom - 4.5) * 13, 0, 62) : 0);
  let follows = true;
  map.on("pitchend", ({ originalEvent }) => {
    if (originalEvent) follows = false;
  });
  const pitchFor = (zoom: number): number => (follows ? tiltAt(zoom) : map.getPitch());
  // Zooms that the page makes set their own tilt. Those of the wheel carry no original event.
  let userZoomed = false;
  map.on("wheel", () => {
    userZoomed = true;
  });
  map.on("zoom", ({ originalEvent }) => {
    userZoomed ||= originalEvent !== undefined;
  });
  map.on("moveend", () => {
    const pitch = pitchFor(map.getZoom());
    const lean = userZoomed && Math.abs(pitch - map.getPitch()) > 1;
    userZoomed = false;
    if (lean) map.easeTo({ pitch });
  });
  return pitchFor;
}

/** Conversions that know that half of a globe is out of sight, and that it has an edge. */
function projection(map: MapLibreMap): Pick<MapView, "toScreen" | "toPlace"> {
  return {
    toScreen: (place) => {
      const lngLat = lngLatOf(place);
      const pixel = map.project(lngLat);
      const metresPerPixel = 4e7 / (TILE_PX * 2 ** (map.getZoom() + ZOOM_OFFSET));
      const seen = map.getTerrain() ? lngLat : map.unproject(pixel);
      return seen.distanceTo(lngLat) < 4 * metresPerPixel ? pixel : undefined;
    },
    toPlace: ({ x, y }) => {
      const lngLat = map.unproject([x, y]);
      const back = map.project(lngLat);
      const place = placeOf(new LngLat(lngLat.lng, clamp(lngLat.lat, -85.05, 85.05)));
      return Math.hypot(back.x - x, back.y - y) < 8 ? place : undefined;
    },
  };
}

export const createMap: MapMaker = (element, start, events) => {
  const map = new MapLibreMap({
    container: element,
    style: STYLE,
    maxZoom: MAX_ZOOM - ZOOM_OFFSET,
    maxPitch: MAX_PITCH,
    attributionControl: false,
    canvasContextAttributes: { antialias: devicePixelRatio < 2 },
  });
  Object.assign(element, { maplibre: map }); // For the browser's console, and for tests.
  const styled = map.once("style.load");
  let hasGround = false;
  let exaggeration = 1;
  let destroyed = false;

  const camera = (): Camera => ({
    ...placeOf(map.getCenter().wrap()),
    zoom: map.getZoom() + ZOOM_OFFSET,
    bearing: map.getBearing(),
    pitch: map.getPitch(),
  });
  const reframe = (): void => void map.setPadding({ ...coveredSides(element), right: 0 });
  const raiseGround = (zoom = map.getZoom()): void => {
    const wanted = hasGround && zoom >= GROUND_ZOOM;
    if ((wanted ? exaggeration : undefined) !== map.getTerrain()?.exaggeration)
      map.setTerrain(wanted ? { source: "heights", exaggeration } : null);
  };

  addAtmosphere(map);
  reframe();
  map.jumpTo(optionsOf({ ...overview(element, { x: 0.5, y: 0.45 }), ...start }));
  const pitchFor = tiltWithZoom(map, () => hasGround);
  map.on("move", events.moving);
  map.on("moveend", () => {
    raiseGround();
    events.moved(camera());
  });
  map.on("click", ({ point }) => {
    const place = projection(map).toPlace(point);
    if (place) events.clicked(place, camera().zoom);
  });
  map.on("error", ({ error }) => {
    if (error instanceof Problem) events.failed(error.message);
    else console.error(error);
  });
  return {
    ...projection(map),
    async show(tiles) {
      const [setShapes] = await Promise.all([loadShapes(tiles.shapes, SCHEME), styled]);
      if (destroyed) return;
      setTiles(map, tiles);
      setShapes(map);
      exaggeration = tiles.magnification;
      hasGround = tiles.heights !== undefined;
      raiseGround();
      await within(Promise.resolve(map.once("idle")));
    },
    async trace(places) {
      await styled;
      if (!destroyed) setTrace(map, places.map(lngLatOf));
    },
    camera,
    jumpTo: (to) => map.jumpTo(optionsOf(to ?? overview(element, camera()))),
    flyTo(to = overview(element, camera())) {
      raiseGround(Math.max(to.zoom - ZOOM_OFFSET, map.getZoom()));
      map.flyTo({ ...optionsOf(to), maxDuration: 12_000, speed: 1.1 });
    },
    zoomBy(levels) {
      const zoom = map.getZoom() + levels;
      map.easeTo({ zoom, pitch: pitchFor(zoom) });
    },
    reframe,
    destroy() {
      destroyed = true;
      map.remove();
    },
  };
};
