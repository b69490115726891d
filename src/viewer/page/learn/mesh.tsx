// Lesson: a surface whose heights are slices through 3D noise, one after another.
import type { VNode } from "preact";
import { useCallback, useRef } from "preact/hooks";
import { amend } from "../address";
import { getFloats, ORIGIN_TILE, tileUrl } from "../api";
import { onDrag } from "../ui/drag";
import { useLoaded } from "../ui/hooks";
import { clamp, mix } from "../util";
import { Figure, Film, type Lesson, type LessonProps, slider, usePlaying } from "./parts";

/** With this many slices of this many samples, the volume spans the loop's one world unit. */
const SIZE = 48;
const SLICES_PER_SECOND = 4;
const [WIDTH, HEIGHT] = [1600, 800];
const LOW_TO_HIGH = [
  [22, 42, 92],
  [44, 104, 160],
  [128, 184, 180],
  [245, 190, 100],
];

/** The heights between two slices. */
function heightsAt(volume: Float32Array, slice: number): Float32Array {
  const sliceAt = (k: number): Float32Array =>
    volume.subarray((k % SIZE) * SIZE * SIZE).subarray(0, SIZE * SIZE);
  const next = sliceAt(Math.floor(slice) + 1);
  return sliceAt(Math.floor(slice)).map((height, i) => mix(height, next[i] ?? 0, slice % 1));
}

function colourOf(height: number, light: number): string {
  const place = clamp(0.5 + 0.9 * height, 0, 0.999) * (LOW_TO_HIGH.length - 1);
  const [below = [], above = []] = LOW_TO_HIGH.slice(Math.floor(place));
  const channels = below.map((from, i) => Math.round(light * mix(from, above[i] ?? 0, place % 1)));
  return `rgb(${channels.join()})`;
}

/** Paints the cells from the farthest to the nearest, which hides what is behind. */
function draw(context: CanvasRenderingContext2D, heights: Float32Array, degrees: number): void {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const heightAt = (i: number, j: number): number => heights[j * SIZE + i] ?? 0;
  const project = (i: number, j: number): [number, number] => {
    const [u, v] = [i / (SIZE - 1) - 0.5, j / (SIZE - 1) - 0.5];
    const near = u * sin + v * cos;
    const size = (0.6 * WIDTH) / (1 - 0.3 * near);
    const down = 0.42 * near - 0.16 * heightAt(i, j);
    return [WIDTH / 2 + size * (u * cos - v * sin), 0.43 * HEIGHT + size * down];
  };
  const order = (step: number, rising: boolean): number => (rising ? step : SIZE - 2 - step);
  for (let row = 0; row < SIZE - 1; row++) {
    for (let column = 0; column < SIZE - 1; column++) {
      const [i, j] = [order(column, sin >= 0), order(row, cos >= 0)];
      const height = heightAt(i, j);
      const facing = heightAt(i + 1, j) + heightAt(i, j + 1) - 2 * height;
      context.fillStyle = colourOf(height, 0.9 + 1.1 * facing);
      context.strokeStyle = colourOf(height, 1.15 + 1.1 * facing);
      context.beginPath();
      context.moveTo(...project(i, j));
      context.lineTo(...project(i + 1, j));
      context.lineTo(...project(i + 1, j + 1));
      context.lineTo(...project(i, j + 1));
      context.closePath();
      context.fill();
      context.stroke();
    }
  }
}

function Mesh({ seed }: LessonProps): VNode {
  const [frequency, frequencyControl] = slider("time.frequency", 3, { min: 1, max: 6, step: 1 });
  const [octaves, octavesControl] = slider("time.octaves", 2, { min: 1, max: 4, step: 1 });
  const [turn, turnControl] = slider("time.turn", 35, { min: 0, max: 360, step: 1 });
  const query = { frequency, octaves, t: 0, loop: 1, size: SIZE, depth: SIZE };
  const url = tileUrl({ noise: "perlin", seed, query }, ORIGIN_TILE, ".f32");
  const { data: volume, problem } = useLoaded(url, getFloats);
  const holder = useRef<HTMLDivElement>(null);
  const [playing, playControl] = usePlaying(holder);
  const slice = useRef(0);
  const advance = useCallback(
    (context: CanvasRenderingContext2D, seconds: number) => {
      slice.current += seconds * SLICES_PER_SECOND;
      if (volume) draw(context, heightsAt(volume, slice.current), turn);
    },
    [volume, turn],
  );
  const drag = ({ movementX }: PointerEvent): void =>
    amend({ "time.turn": String((Math.round(turn - movementX / 2) + 360) % 360) });
  return (
    <Figure
      controls={[playControl, frequencyControl, octavesControl, turnControl]}
      url={url}
      problem={problem}
    >
      <div class="turnable" ref={holder} {...onDrag(drag)}>
        <Film
          label="A mesh that rises and falls"
          width={WIDTH}
          height={HEIGHT}
          playing={playing}
          draw={advance}
        />
      </div>
    </Figure>
  );
}

export const time: Lesson = {
  id: "time",
  title: "Time is a third axis",
  text: `Take a flat slice through 3D noise as the heights of a mesh, and move the slice. The
    surface changes in place instead of sliding past. This volume loops, so one request lasts for
    ever. Drag to turn it.`,
  Figure: Mesh,
};
