// Lesson: three ways for noise to steer a walker.
import type { VNode } from "preact";
import { useCallback, useMemo, useRef } from "preact/hooks";
import { fieldUrl, getJson } from "../api";
import { useLoaded } from "../ui/hooks";
import { Figure, Film, type Lesson, type LessonProps, Specimen, slider, usePlaying } from "./parts";

type Position = [number, number];

const SIDE = 600;
const MARGIN = 40;
const STEPS_PER_SECOND = 90;
const TAIL = 160;
const NOTES = {
  location: "Noise is the position. The walker never leaves its area.",
  direction: "Noise is the velocity, one stream for each axis. It roams.",
  step: "Noise is the heading and the stride. It curls and dawdles.",
};

/** The walk, scaled to fill the canvas without changing its shape. */
function fitted(points: Position[]): Position[] {
  const extent = (axis: 0 | 1): { middle: number; span: number } => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, span: high - low };
  };
  const [across, down] = [extent(0), extent(1)];
  const scale = (SIDE - 2 * MARGIN) / (Math.max(across.span, down.span) || 1);
  return points.map(([x, y]) => [
    SIDE / 2 + scale * (x - across.middle),
    SIDE / 2 + scale * (y - down.middle),
  ]);
}

function draw(context: CanvasRenderingContext2D, points: Position[], head: number): void {
  const stroke = (part: Position[], style: string, width: number): void => {
    context.beginPath();
    for (const point of part) context.lineTo(...point);
    context.strokeStyle = style;
    context.lineWidth = width;
    context.stroke();
  };
  stroke(points, "#4f7fae", 2);
  for (let length = TAIL; length > 0; length -= 10)
    stroke(points.slice(Math.max(head - length, 0), head + 1), "#f5b45530", 4);
  const [x, y] = points[head] ?? [0, 0];
  context.beginPath();
  context.arc(x, y, 7, 0, 2 * Math.PI);
  context.fillStyle = "#fff3dd";
  context.fill();
}

function Walker(props: { mode: string; note: string; url: string; playing: boolean }): VNode {
  const { data, problem } = useLoaded(props.url, getJson<{ points: Position[] }>);
  const points = useMemo(() => data && fitted(data.points), [data]);
  const step = useRef(TAIL);
  const advance = useCallback(
    (context: CanvasRenderingContext2D, seconds: number) => {
      step.current += seconds * STEPS_PER_SECOND;
      if (points) draw(context, points, Math.floor(step.current) % points.length);
    },
    [points],
  );
  return (
    <Specimen name={props.mode} note={props.note} problem={problem}>
      <Film
        label={`The path of the ${props.mode} walker`}
        width={SIDE}
        height={SIDE}
        playing={props.playing}
        draw={advance}
      />
    </Specimen>
  );
}

function Walkers({ seed }: LessonProps): VNode {
  const [steps, stepsControl] = slider("walkers.steps", 1500, { min: 200, max: 5000, step: 100 });
  const [rate, rateControl] = slider("walkers.rate", 0.01, { min: 0.002, max: 0.05, step: 0.002 });
  const row = useRef<HTMLDivElement>(null);
  const [playing, playControl] = usePlaying(row);
  const urlOf = (mode: string): string =>
    fieldUrl({ noise: "perlin", seed, query: { mode, steps, rate, area: "400,400" } }, "walk.json");
  return (
    <Figure controls={[playControl, stepsControl, rateControl]} url={urlOf("direction")}>
      <div class="row of-3" ref={row}>
        {Object.entries(NOTES).map(([mode, note]) => (
          <Walker key={mode} mode={mode} note={note} url={urlOf(mode)} playing={playing} />
        ))}
      </div>
    </Figure>
  );
}

export const walkers: Lesson = {
  id: "walkers",
  title: "Three walkers",
  text: `A walker that rolls dice at each step only jitters. One that reads 1D noise, a little
    farther along each time, seems to have somewhere to go. The rate is how much farther.`,
  Figure: Walkers,
};
