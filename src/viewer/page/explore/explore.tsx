// The Explore page: a map that fills the window, with the panel and tools that float over it.
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { address } from "../address";
import { ORIGIN_TILE, type Point, tileUrl } from "../api";
import type { Catalog } from "../catalog";
import { HintNote, ProblemNote } from "../ui/controls";
import { Panel } from "./panel";
import { Profile } from "./profile";
import { Rain } from "./rain";
import { Readout } from "./readout";
import { hasRivers, sceneOf, setSeed } from "./scene";
import { useStage } from "./stage";
import { Takeaway } from "./takeaway";
import { Tools } from "./tools";

/** The night sky is a tile too: the brightest few samples of white noise. */
const STARS = tileUrl({ noise: "white", seed: "stars", query: {} }, ORIGIN_TILE, ".png", {
  size: 700,
  frequency: 700,
  range: "0.9985,1",
});

function detectWebGl(): boolean {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}

export function Explore({ catalog }: { catalog: Catalog }): VNode {
  const hasWebGl = useMemo(detectWebGl, []);
  const scene = sceneOf(catalog, address.value, hasWebGl);
  // A link names its noise and seed, whatever the defaults may become.
  useEffect(() => {
    const [page, , seed] = address.peek().path;
    if (page !== "learn" && !seed) setSeed(scene, scene.seed);
  });
  const holder = useRef<HTMLDivElement>(null);
  const { map, shown, motion, problem, hint, report } = useStage(holder, scene);
  const pointer = useSignal<Point | undefined>(undefined);
  const editing = scene.values["map.panel"] === "graph";
  const [raised, setRaised] = useState(editing);
  useEffect(() => {
    const reframe = (): void => map?.reframe();
    addEventListener("resize", reframe);
    return () => removeEventListener("resize", reframe);
  }, [map]);
  useEffect(() => void map?.reframe(), [editing, raised]);

  return (
    <main class={editing ? "explore editing" : "explore"}>
      <div class="stars" style={{ backgroundImage: `url("${STARS}")` }} />
      <Panel
        scene={scene}
        editing={editing}
        raised={raised}
        onRaise={setRaised}
        problem={problem}
      />
      <div
        class="stage"
        ref={holder}
        onPointerMove={({ clientX, clientY, pointerType }) => {
          if (pointerType !== "touch") pointer.value = { x: clientX, y: clientY };
        }}
        onPointerLeave={() => {
          pointer.value = undefined;
        }}
      />
      <div class="overlay">
        {map && shown && <Profile scene={shown} map={map} motion={motion} />}
        {map && shown && hasRivers(shown) && <Rain scene={shown} map={map} motion={motion} />}
        <div class="notices">
          {problem ? !editing && <ProblemNote text={problem} /> : <HintNote text={hint} />}
        </div>
        {map && shown && (
          <Readout scene={shown} map={map} camera={map.camera()} pointer={pointer} />
        )}
        {map && <Tools scene={scene} map={map} />}
        {map && <Takeaway scene={scene} map={map} onProblem={report} />}
      </div>
    </main>
  );
}
