// Keeps a map on the page, showing the scene from the camera that the address gives.
import { type Signal, useSignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { address, amend } from "../address";
import { EQUATOR_METRES, messageOf, ORIGIN_TILE, request, tileUrl } from "../api";
import { useLoaded } from "../ui/hooks";
import { findContinent } from "./landmarks";
import {
  type Camera,
  cameraOf,
  cameraText,
  type MapEvents,
  type MapView,
  TILE_ENDING,
  type Tiles,
} from "./map";
import { dropRain } from "./rain";
import {
  fieldFor,
  hasRivers,
  magnificationOf,
  metresOf,
  pictureUse,
  type Scene,
  shownShapes,
} from "./scene";

export interface Stage {
  map: MapView | undefined;
  /** The newest scene that the daemon accepted, which is the one on the map. */
  shown: Scene | undefined;
  /** Changes whenever the camera does. */
  motion: Signal<number>;
  problem: string | undefined;
  /** What the daemon thinks was meant, if the scene looks like a mistake. */
  hint: string | undefined;
  /** Shows a problem until the scene next changes. */
  report(problem: string): void;
}

const MAKERS = { globe: () => import("./globe"), flat: () => import("./flat") };

function hasGround(scene: Scene): boolean {
  return scene.view === "globe" && metresOf(scene) !== undefined;
}

function tilesOf(scene: Scene): Tiles {
  const use = pictureUse(scene);
  const magnification = magnificationOf(scene);
  const kinds = shownShapes(scene);
  const field = fieldFor(scene, { route: "tile", format: "mvt" });
  return {
    magnification,
    shapes: kinds.length ? { field, kinds, unit: EQUATOR_METRES / magnification } : undefined,
    picture: fieldFor(scene, use),
    heights: hasGround(scene) ? fieldFor(scene, { ...use, style: "terrarium" }) : undefined,
  };
}

async function startOf(scene: Scene): Promise<Partial<Camera> | undefined> {
  const linked = cameraOf(scene.values["map.at"]);
  if (linked || !hasGround(scene)) return linked;
  return findContinent(scene).catch(() => undefined); // The tiles will report the same problem.
}

function useMap(
  holder: RefObject<HTMLElement | null>,
  scene: Scene,
  events: Omit<MapEvents, "moved">,
): MapView | undefined {
  const [made, setMade] = useState<{ map: MapView; view: string }>();
  const { view } = scene;
  const at = scene.values["map.at"];
  const atOfMap = useRef(at);

  useEffect(() => {
    const element = document.createElement("div");
    element.className = "map";
    holder.current?.append(element);
    let map: MapView | undefined;
    const moved: MapEvents["moved"] = (camera) => {
      if (address.peek().path[0] === "learn") return;
      atOfMap.current = cameraText(camera);
      amend({ "map.at": atOfMap.current });
    };
    Promise.all([MAKERS[view](), startOf(scene)])
      .then(([{ createMap }, start]) => {
        if (!element.isConnected) return;
        map = createMap(element, start, { ...events, moved });
        moved(map.camera());
        setMade({ map, view });
      })
      .catch((error) => events.failed(messageOf(error)));
    return () => {
      setMade(undefined);
      map?.destroy();
      element.remove();
    };
  }, [view]);

  const map = made?.view === view ? made.map : undefined;
  useEffect(() => {
    // Effects run late, when the map may have moved on from `at` and written that itself.
    const now = address.peek().query["map.at"];
    if (now !== atOfMap.current) map?.jumpTo(cameraOf(now));
  }, [at]);
  return map;
}

export function useStage(holder: RefObject<HTMLElement | null>, scene: Scene): Stage {
  const motion = useSignal(0);
  const [shown, setShown] = useState<Scene>();
  const [reported, report] = useState<string>();
  const [hint, setHint] = useState<string>();
  const rains = useRef(false);
  rains.current = shown !== undefined && hasRivers(shown);
  const map = useMap(holder, scene, {
    moving: () => motion.value++,
    clicked: (place, zoom) => rains.current && dropRain(place, zoom),
    failed: report,
  });

  // One tile is tried first, so that a refused change leaves the last good picture in place.
  const tiles = tilesOf(scene);
  const { problem } = useLoaded(map && JSON.stringify([scene.view, tiles]), async () => {
    const response = await request(tileUrl(tiles.picture, ORIGIN_TILE, TILE_ENDING));
    await response.blob();
    setHint(response.headers.get("Noisetile-Hint") ?? undefined);
    report(undefined);
    setShown(scene);
    await map?.show(tiles);
  });
  return { map, shown, motion, problem: problem ?? reported, hint, report };
}
