// A line on the map, with ends to drag, and the chart of the field along it.
import type { Signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { address, amend, numbersOf } from "../address";
import { fieldUrl, getJson, type Point } from "../api";
import { Chart } from "../ui/chart";
import { IconButton, ProblemNote } from "../ui/controls";
import { arrowStep, onDrag, pointerPart } from "../ui/drag";
import { useLoaded } from "../ui/hooks";
import { mix } from "../util";
import { type MapView, placeText, TILE_PX, tileZoom } from "./map";
import { valueText } from "./readout";
import { metresOf, pointFieldFor, type Scene } from "./scene";

type Ends = [Point, Point];

const SAMPLES = 512;
const SEGMENTS = 64;

function along([from, to]: Ends, part: number): Point {
  return { x: mix(from.x, to.x, part), y: mix(from.y, to.y, part) };
}

function setEnds(map: MapView, ends: Ends | undefined): void {
  const text = ends?.map((end) => placeText(end, map.camera().zoom)).join(",");
  amend({ "map.profile": text, "map.rain": undefined });
}

/** Removes the line, or lays one across the middle of the view. */
export function toggleProfile(scene: Scene, map: MapView): void {
  const { x, y, zoom, bearing } = map.camera();
  const reach = Math.min(innerWidth * 0.3, 220) / (TILE_PX * 2 ** zoom);
  const turn = (bearing * Math.PI) / 180;
  const end = (side: number): Point => ({
    x: x + side * reach * Math.cos(turn),
    y: y + side * reach * Math.sin(turn),
  });
  setEnds(map, scene.values["map.profile"] ? undefined : [end(-1), end(1)]);
}

/** The values along the line; for a vector field, its strength. */
async function getProfile(url: string): Promise<number[]> {
  const { values, channels } = await getJson<{ values: number[]; channels: number }>(url);
  if (channels === 1) return values;
  return Array.from({ length: SAMPLES }, (_, i) =>
    Math.hypot(...values.slice(i * channels, (i + 1) * channels)),
  );
}

function Handle(props: { map: MapView; ends: Ends; index: 0 | 1 }): VNode | null {
  const { map, ends, index } = props;
  const pixel = map.toScreen(ends[index]);
  if (!pixel) return null;
  const moveTo = (to: Point): void => {
    const place = map.toPlace(to);
    if (place) setEnds(map, index ? [ends[0], place] : [place, ends[1]]);
  };
  return (
    <button
      type="button"
      class="handle"
      aria-label={`${index ? "End" : "Start"} of the profile; arrow keys move it`}
      style={{ left: `${pixel.x}px`, top: `${pixel.y}px` }}
      {...onDrag(({ clientX, clientY }) => moveTo({ x: clientX, y: clientY }))}
      onKeyDown={(event) => {
        const step = arrowStep(event, 8);
        if (step) moveTo({ x: pixel.x + step.x, y: pixel.y + step.y });
      }}
    >
      {index ? "B" : "A"}
    </button>
  );
}

function Line(props: {
  map: MapView;
  ends: Ends;
  mark: number | undefined;
  motion: Signal<number>;
}): VNode {
  const { map, ends, mark } = props;
  void props.motion.value; // Reading it redraws the line as the map moves.
  let path = "";
  let joined = false;
  for (let i = 0; i <= SEGMENTS; i++) {
    const pixel = map.toScreen(along(ends, i / SEGMENTS));
    if (pixel) path += `${joined ? "L" : "M"}${pixel.x} ${pixel.y}`;
    joined = pixel !== undefined;
  }
  const marked = mark === undefined ? undefined : map.toScreen(along(ends, mark));
  return (
    <div class="profile-line">
      <svg aria-hidden="true">
        <path class="casing" d={path} />
        <path d={path} />
        {marked && <circle cx={marked.x} cy={marked.y} r={5} />}
      </svg>
      <Handle map={map} ends={ends} index={0} />
      <Handle map={map} ends={ends} index={1} />
    </div>
  );
}

function useEnds(): Ends | undefined {
  const [x = 0, y = 0, toX = 0, toY] = numbersOf(address.value.query["map.profile"]);
  if (toY === undefined) return undefined;
  return [
    { x, y },
    { x: toX, y: toY },
  ];
}

export function Profile(props: {
  scene: Scene;
  map: MapView;
  motion: Signal<number>;
}): VNode | null {
  const { scene, map } = props;
  const ends = useEnds();
  const [mark, setMark] = useState<number>();
  const field = pointFieldFor(scene, "line", tileZoom(map.camera()));
  const [from = "", to = ""] = ends?.map(({ x, y }) => `${x},${y}`) ?? [];
  const url = ends && fieldUrl(field, "line.json", { from, to, count: SAMPLES });
  const { data = [0], problem } = useLoaded(url, getProfile);
  if (!ends) return null;
  const [low, high] = [Math.min(...data), Math.max(...data)];
  const margin = (high - low) * 0.12 || 0.01;
  const marked = mark === undefined ? undefined : data[Math.round(mark * (data.length - 1))];
  return (
    <>
      <Line map={map} ends={ends} mark={mark} motion={props.motion} />
      <section class="profile card" aria-label="Profile">
        <header>
          <span class="eyebrow">Profile from A to B</span>
          <output>
            {marked === undefined
              ? `${valueText(scene, low)} to ${valueText(scene, high)}`
              : valueText(scene, marked)}
          </output>
          <IconButton icon={X} label="Remove the profile" onClick={() => setEnds(map, undefined)} />
        </header>
        <ProblemNote text={problem} />
        <div
          onPointerMove={(event) => setMark(pointerPart(event).x)}
          onPointerLeave={() => setMark(undefined)}
        >
          <Chart
            label="The field along the line"
            values={data.length > 1 ? data : undefined}
            low={low - margin}
            high={high + margin}
            ground={metresOf(scene) !== undefined}
          >
            {mark !== undefined && <i class="mark" style={{ left: `${100 * mark}%` }} />}
          </Chart>
        </div>
      </section>
    </>
  );
}
