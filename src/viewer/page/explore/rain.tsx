// A drop of rain: its way to the sea on the map, and the chart of its fall.
import type { Signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { address, amend, numbersOf } from "../address";
import { fieldUrl, getJson, type Point } from "../api";
import { Chart } from "../ui/chart";
import { IconButton, ProblemNote } from "../ui/controls";
import { pointerPart } from "../ui/drag";
import { useFrames, useLoaded } from "../ui/hooks";
import { clamp, numberText, prefersStillness } from "../util";
import { type MapView, placeText, tileZoom } from "./map";
import { fieldFor, magnificationOf, type Scene } from "./scene";

interface Step extends Point {
  metres: number;
}

interface Course {
  steps: Step[];
  ends: string;
  km: number;
}

interface Feature {
  geometry: { coordinates: [number, number, number][] };
  properties: { ends: string; length_km: number };
}

const CHART_SAMPLES = 400;
const FLOW_SECONDS = 1.6;
/** On a world the size of the Earth. Nearer than this, a long river is megabytes of points. */
const FINEST_ZOOM = 13;

export function dropRain(place: Point | undefined, zoom = 0): void {
  amend({ "map.rain": place && placeText(place, zoom), "map.profile": undefined });
}

function fromDegrees(longitude: number, latitude: number): Point {
  const northing = Math.asinh(Math.tan((latitude * Math.PI) / 180));
  return { x: longitude / 360 + 0.5, y: 0.5 - northing / (2 * Math.PI) };
}

async function getCourse(url: string): Promise<Course> {
  const { geometry, properties } = await getJson<Feature>(url);
  const query = new URL(url).searchParams;
  // The globe repeats from side to side on the flat map, and degrees leave that out.
  const turns = Math.floor(Number(query.get("x")));
  const steps = geometry.coordinates.map(([a, b, metres]) => {
    if (query.get("wrap") !== "sphere") return { x: a, y: b, metres };
    return { ...fromDegrees(a + 360 * turns, b), metres };
  });
  return { steps, ends: properties.ends, km: properties.length_km };
}

function stepAt({ steps }: Course, part: number): Step | undefined {
  return steps[Math.round(clamp(part, 0, 1) * (steps.length - 1))];
}

function titleOf({ km, ends }: Course): string {
  const goal = ends === "sea" ? "the sea" : "a lake";
  if (km === 0) return `The rain falls on ${goal}`;
  return `The rain runs ${numberText(km, km < 20 ? 1 : 0)} km to ${goal}`;
}

/** Draws the course on the map, a little more with each frame once the rain has fallen. */
function useFlow(map: MapView, course: Course | undefined, drop: string | undefined): void {
  const [part, setPart] = useState(1);
  useEffect(() => setPart(prefersStillness() ? 1 : 0), [drop]);
  const isNew = course !== undefined && part < 1;
  useFrames(isNew, (seconds) => setPart((done) => Math.min(done + seconds / FLOW_SECONDS, 1)));
  useEffect(() => {
    map.trace(course?.steps.slice(0, Math.ceil(part * course.steps.length)) ?? []);
  }, [map, course, part]);
}

function Marks(props: { map: MapView; places: Point[]; motion: Signal<number> }): VNode {
  void props.motion.value; // Reading it redraws the marks as the map moves.
  const pixels = props.places.map((place) => props.map.toScreen(place));
  return (
    <div class="profile-line">
      <svg aria-hidden="true">
        {pixels.map((pixel, i) => pixel && <circle key={i} cx={pixel.x} cy={pixel.y} r={5} />)}
      </svg>
    </div>
  );
}

function Fall(props: {
  course: Course;
  mark: number | undefined;
  onMark: (mark: number | undefined) => void;
}): VNode {
  const { course, mark } = props;
  const heights = Array.from(
    { length: CHART_SAMPLES },
    (_, i) => stepAt(course, i / (CHART_SAMPLES - 1))?.metres ?? 0,
  );
  const [high = 0, low = 0] = [heights[0], heights.at(-1)];
  const margin = (high - low) * 0.12 || 1;
  return (
    <div
      onPointerMove={(event) => props.onMark(pointerPart(event).x)}
      onPointerLeave={() => props.onMark(undefined)}
    >
      <Chart
        label="The height of the water along its way"
        values={heights}
        low={low - margin}
        high={high + margin}
        ground
      >
        {mark !== undefined && <i class="mark" style={{ left: `${100 * mark}%` }} />}
      </Chart>
    </div>
  );
}

export function Rain(props: { scene: Scene; map: MapView; motion: Signal<number> }): VNode | null {
  const { scene, map } = props;
  const drop = address.value.query["map.rain"];
  const [x = 0, y] = numbersOf(drop);
  const [mark, setMark] = useState<number>();
  const finest = Math.round(FINEST_ZOOM - 0.7 * Math.log2(magnificationOf(scene)));
  const zoom = clamp(tileZoom(map.camera()), 0, Math.max(finest, 0));
  const field = fieldFor(scene, { route: "downstream", format: "json" });
  const url = y === undefined ? undefined : fieldUrl(field, "downstream.json", { x, y, zoom });
  const { data, problem } = useLoaded(url, async (from) => ({ drop, ...(await getCourse(from)) }));
  const course = data?.drop === drop && !problem ? data : undefined;
  useFlow(map, course, drop);
  useEffect(() => () => map.trace([]), [map]);
  if (y === undefined) return null;
  const marked = course && stepAt(course, mark ?? 0);
  return (
    <>
      <Marks map={map} places={[{ x, y }, ...(marked ? [marked] : [])]} motion={props.motion} />
      <section class="profile card" aria-label="Rain">
        <header>
          <span class="eyebrow">{course ? titleOf(course) : "Following the rain…"}</span>
          <output>
            {marked && `${mark === undefined ? "from " : ""}${numberText(marked.metres, 0)} m`}
          </output>
          <IconButton icon={X} label="Remove the rain" onClick={() => dropRain(undefined)} />
        </header>
        <ProblemNote text={problem} />
        {course && course.km > 0 && <Fall course={course} mark={mark} onMark={setMark} />}
      </section>
    </>
  );
}
