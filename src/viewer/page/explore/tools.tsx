// The buttons at the edge of the map: globe or plane, zoom, time, the summit and the profile.
import {
  ChartSpline,
  Earth,
  Grid2x2,
  Minus,
  MountainSnow,
  Navigation2,
  Pause,
  Play,
  Plus,
  Scan,
} from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { address, amend } from "../address";
import { messageOf } from "../api";
import { isWorld } from "../catalog";
import { IconButton } from "../ui/controls";
import { rounded } from "../util";
import { findSummit } from "./landmarks";
import { cameraText, type MapView } from "./map";
import { toggleProfile } from "./profile";
import { metresOf, pictureUse, type Scene, settableFor, type View } from "./scene";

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

export function Tools(props: {
  scene: Scene;
  map: MapView;
  onProblem: (problem: string) => void;
}): VNode {
  const { scene, map } = props;
  const hasTime = settableFor(scene, pictureUse(scene)).some(({ name }) => name === "t");
  const [playing, setPlaying] = useState(false);
  usePlayback(scene, playing && hasTime);
  const visitSummit = (): Promise<void> =>
    findSummit(scene).then(
      (summit) => map.flyTo({ ...summit, zoom: 12.5, bearing: 25, pitch: 76 }),
      (error) => props.onProblem(messageOf(error)),
    );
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
      <div class="card">
        {metresOf(scene) !== undefined && (
          <IconButton icon={MountainSnow} label="Fly to a summit" onClick={visitSummit} />
        )}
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
