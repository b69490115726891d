// The buttons at the edge of the map: globe or plane, zoom, places, lines, the profile and time.
import {
  ChartSpline,
  CloudRain,
  Earth,
  Fingerprint,
  Grid2x2,
  Minus,
  Navigation2,
  Pause,
  Play,
  Plus,
  Scan,
  Waves,
} from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { address, amend } from "../address";
import { isWorld } from "../catalog";
import { IconButton } from "../ui/controls";
import { rounded } from "../util";
import { cameraText, type MapView, type Shape } from "./map";
import { Places } from "./places";
import { toggleProfile } from "./profile";
import { dropRain } from "./rain";
import {
  hasRivers,
  metresOf,
  pictureUse,
  type Scene,
  settableFor,
  shapesFor,
  shownShapes,
  type View,
} from "./scene";

const TICK_MS = 66;
const CELLS_PER_SECOND = 0.3;
/** Worlds state no frequency; this one suits the built-in ones. */
const WORLD_FREQUENCY = 4;

function usePlayback(scene: Scene, playing: boolean): void {
  const { source, values } = scene;
  const frequency = isWorld(source)
    ? WORLD_FREQUENCY
    : Number(values.frequency) || source.frequency;
  useEffect(() => {
    if (!playing) return;
    const step = (CELLS_PER_SECOND * TICK_MS) / 1000 / frequency;
    const decimals = Math.max(Math.ceil(1 - Math.log10(step)), 0);
    const timer = setInterval(() => {
      const t = Number(address.peek().query.t) || 0;
      amend({ t: String(rounded(t + step, decimals)) });
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [playing, frequency]);
}

function ViewSwitch({ scene, map }: { scene: Scene; map: MapView }): VNode {
  const turnTo = (view: View): void =>
    amend({ "map.view": view, "map.at": cameraText(map.camera()) });
  return (
    <div class="card">
      <IconButton
        icon={Earth}
        label={scene.hasWebGl ? "Globe" : "The globe needs WebGL"}
        pressed={scene.view === "globe"}
        disabled={!scene.hasWebGl}
        onClick={() => turnTo("globe")}
      />
      <IconButton
        icon={Grid2x2}
        label="Endless plane"
        pressed={scene.view === "flat"}
        onClick={() => turnTo("flat")}
      />
    </div>
  );
}

const SHAPE_SWITCHES = {
  rivers: { icon: Waves, label: "Rivers" },
  contours: { icon: Fingerprint, label: "Contours" },
};

function LandTools({ scene, map }: { scene: Scene; map: MapView }): VNode {
  const shown = shownShapes(scene);
  const toggle = (kind: Shape): void => {
    const kinds = shown.includes(kind) ? shown.filter((other) => other !== kind) : [...shown, kind];
    amend({ "map.show": kinds.join() || undefined });
  };
  const raining = "map.rain" in scene.values;
  return (
    <div class="card land">
      <Places scene={scene} map={map} />
      {shapesFor(scene).map((kind) => (
        <IconButton
          key={kind}
          {...SHAPE_SWITCHES[kind]}
          pressed={shown.includes(kind)}
          onClick={() => toggle(kind)}
        />
      ))}
      {hasRivers(scene) && (
        <IconButton
          icon={CloudRain}
          label="Drop rain in the middle, or click anywhere on the map"
          pressed={raining}
          onClick={() => dropRain(raining ? undefined : map.camera(), map.camera().zoom)}
        />
      )}
    </div>
  );
}

export function Tools({ scene, map }: { scene: Scene; map: MapView }): VNode {
  const hasTime = settableFor(scene, pictureUse(scene)).some(({ name }) => name === "t");
  const [playing, setPlaying] = useState(false);
  usePlayback(scene, playing && hasTime);
  return (
    <div class="tools">
      <ViewSwitch scene={scene} map={map} />
      <div class="card moves">
        <IconButton icon={Plus} label="Zoom in" onClick={() => map.zoomBy(1)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => map.zoomBy(-1)} />
        <IconButton icon={Scan} label="See the whole world" onClick={() => map.flyTo()} />
        {scene.view === "globe" && (
          <IconButton
            icon={Navigation2}
            label="Look straight down, north up"
            onClick={() => map.flyTo({ ...map.camera(), bearing: 0, pitch: 0 })}
          />
        )}
      </div>
      {metresOf(scene) !== undefined && <LandTools scene={scene} map={map} />}
      <div class="card">
        <IconButton
          icon={ChartSpline}
          label="Profile along a line"
          pressed={"map.profile" in scene.values}
          onClick={() => toggleProfile(scene, map)}
        />
        <IconButton
          icon={playing && hasTime ? Pause : Play}
          label="Play time"
          pressed={playing && hasTime}
          disabled={!hasTime}
          onClick={() => setPlaying(!playing)}
        />
      </div>
    </div>
  );
}
