// Lesson: particles in a plain vector field, beside the same in curl noise.
import type { VNode } from "preact";
import { useCallback, useRef } from "preact/hooks";
import { fieldUrl, getJson } from "../api";
import { useFrames, useLoaded } from "../ui/hooks";
import { mix } from "../util";
import { Figure, Film, type Lesson, type LessonProps, Specimen, slider, usePlaying } from "./parts";

type Path = [number, number][];

const SIDE = 800;
const STEPS = 100;
const STEPS_PER_SECOND = 10;
const TAIL = 9;
const HUES = 24;
const NOTES = {
  vector: "One noise for each component. The field has sinks, and everything ends up in them.",
  curl: "The slope of one noise, turned by a right angle. Nothing gathers, as in water.",
};

function positionAt(path: Path, step: number): [number, number] {
  const [x, y] = path[Math.floor(step)] ?? [0, 0];
  const [nextX, nextY] = path[Math.floor(step) + 1] ?? [x, y];
  return [mix(x, nextX, step % 1), mix(y, nextY, step % 1)];
}

/** Draws each particle's last few steps. The field wraps, so particles come back in. */
function draw(context: CanvasRenderingContext2D, paths: Path[], step: number): void {
  const byHeading = Array.from({ length: HUES }, () => new Path2D());
  for (const path of paths) {
    const [x, y] = positionAt(path, step);
    const [beforeX, beforeY] = positionAt(path, Math.max(step - 1, 0));
    const turns = Math.atan2(y - beforeY, x - beforeX) / (2 * Math.PI) + 1;
    const trail = byHeading[Math.round(turns * HUES) % HUES];
    trail?.moveTo(SIDE * (x - Math.floor(x)), SIDE * (y - Math.floor(y)));
    for (let back = 1; back <= TAIL; back++) {
      const [u, v] = positionAt(path, Math.max(step - back, 0));
      trail?.lineTo(SIDE * (u - Math.floor(x)), SIDE * (v - Math.floor(y)));
    }
  }
  context.lineWidth = 2;
  byHeading.forEach((trails, hue) => {
    context.strokeStyle = `oklch(0.78 0.14 ${(360 * hue) / HUES} / 0.85)`;
    context.stroke(trails);
  });
}

function Swarm(props: {
  field: string;
  note: string;
  url: string;
  clock: { step: number };
  playing: boolean;
}): VNode {
  const { data, problem } = useLoaded(props.url, getJson<{ paths: Path[] }>);
  const drawNow = useCallback(
    (context: CanvasRenderingContext2D) => draw(context, data?.paths ?? [], props.clock.step),
    [data],
  );
  return (
    <Specimen name={props.field} note={props.note} problem={problem}>
      <Film
        label={`Particles in the ${props.field} field`}
        width={SIDE}
        height={SIDE}
        playing={props.playing}
        draw={drawNow}
      />
    </Specimen>
  );
}

function Flow({ seed }: LessonProps): VNode {
  const [frequency, frequencyControl] = slider("flow.frequency", 3, { min: 1, max: 8, step: 1 });
  const [count, countControl] = slider("flow.count", 1000, { min: 200, max: 2000, step: 100 });
  const row = useRef<HTMLDivElement>(null);
  const [playing, playControl] = usePlaying(row);
  const clock = useRef({ step: STEPS / 4 }).current;
  useFrames(playing, (seconds) => {
    clock.step = (clock.step + seconds * STEPS_PER_SECOND) % STEPS;
  });
  const query = { frequency, wrap: "xy", count, steps: STEPS, speed: 0.04, precision: 4 };
  const urlOf = (field: string): string =>
    fieldUrl({ noise: "perlin", seed, query: { field, ...query } }, "particles.json");
  return (
    <Figure controls={[playControl, frequencyControl, countControl]} url={urlOf("curl")}>
      <div class="row of-2 stacking" ref={row}>
        {Object.entries(NOTES).map(([field, note]) => (
          <Swarm key={field} {...{ field, note, clock, playing }} url={urlOf(field)} />
        ))}
      </div>
    </Figure>
  );
}

export const flow: Lesson = {
  id: "flow",
  title: "Flow without sinks",
  text: `Give every point a direction and let particles drift. Both swarms start from the same even
    scatter and are coloured by heading, but only the curl field is free of divergence.`,
  Figure: Flow,
};
