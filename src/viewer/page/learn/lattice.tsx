// Lesson: the grid and gradients of Perlin noise, and how they give the value at one point.
import type { VNode } from "preact";
import { address, amend, numbersOf } from "../address";
import { fieldUrl, getJson, getSample, ORIGIN_TILE, type Point, tileUrl } from "../api";
import { arrowStep, pointerPart } from "../ui/drag";
import { useLoaded } from "../ui/hooks";
import { Picture } from "../ui/picture";
import { clamp, numberText, rounded } from "../util";
import { choice, Figure, type Lesson, type LessonProps, slider } from "./parts";

interface Knot extends Point {
  gradient: [number, number];
}

interface Lattice {
  cell_width: number;
  scale: number;
  points: Knot[];
}

interface Corner {
  knot: Knot;
  dot: number;
  weight: number;
}

const SIDE = 600;
const CORNER_NAMES = ["A", "B", "C", "D"];
const BLUE_TO_AMBER = "0:0b2a4d,0.3:2a5c8a,0.5:39414f,0.7:9a6a35,1:f3c27a";

function quintic(t: number): number {
  return t * t * t * (t * (6 * t - 15) + 10);
}

function cornersAround({ points, cell_width: cell }: Lattice, place: Point): Corner[] {
  return points.flatMap((knot) => {
    const [x, y] = [(place.x - knot.x) / cell, (place.y - knot.y) / cell];
    if (x < -1 || x >= 1 || y < -1 || y >= 1) return [];
    const dot = knot.gradient[0] * x + knot.gradient[1] * y;
    return [{ knot, dot, weight: quintic(1 - Math.abs(x)) * quintic(1 - Math.abs(y)) }];
  });
}

function Arrow({ from, by }: { from: Point; by: Point }): VNode {
  const length = SIDE * Math.hypot(by.x, by.y);
  const degrees = (Math.atan2(by.y, by.x) * 180) / Math.PI;
  return (
    <path
      class="gradient"
      transform={`translate(${SIDE * from.x} ${SIDE * from.y}) rotate(${degrees})`}
      d={`M0 0H${length}m-8 -5l8 5l-8 5`}
    />
  );
}

function Drawing(props: { lattice: Lattice; corners: Corner[]; place: Point }): VNode {
  const { points, cell_width: cell } = props.lattice;
  const columns = [...new Set(points.map(({ x }) => `M${SIDE * x} 0V${SIDE}`))];
  const rows = [...new Set(points.map(({ y }) => `M0 ${SIDE * y}H${SIDE}`))];
  const [x, y] = [SIDE * props.place.x, SIDE * props.place.y];
  return (
    <svg viewBox={`0 0 ${SIDE} ${SIDE}`} aria-hidden="true">
      <path class="grid" d={[...columns, ...rows].join("")} />
      {points.map((knot) => (
        <Arrow
          key={`${knot.x},${knot.y}`}
          from={knot}
          by={{ x: 0.33 * cell * knot.gradient[0], y: 0.33 * cell * knot.gradient[1] }}
        />
      ))}
      {props.corners.map(({ knot }, i) => (
        <g key={CORNER_NAMES[i]} class="corner">
          <path d={`M${SIDE * knot.x} ${SIDE * knot.y}L${x} ${y}`} />
          <circle cx={SIDE * knot.x} cy={SIDE * knot.y} r={12} />
          <text x={SIDE * knot.x} y={SIDE * knot.y}>
            {CORNER_NAMES[i]}
          </text>
        </g>
      ))}
      <circle class="probe" cx={x} cy={y} r={7} />
    </svg>
  );
}

function Sums(props: { corners: Corner[]; scale: number; sampled: number | undefined }): VNode {
  const { corners, scale, sampled } = props;
  const blend = corners.reduce((sum, { dot, weight }) => sum + dot * weight, 0);
  return (
    <div class="sums">
      <table>
        <thead>
          <tr>
            <th>Corner</th>
            <th>Gradient</th>
            <th>Dot product</th>
            <th>Weight</th>
          </tr>
        </thead>
        <tbody>
          {corners.map(({ knot, dot, weight }, i) => (
            <tr key={CORNER_NAMES[i]}>
              <th>{CORNER_NAMES[i]}</th>
              <td>{knot.gradient.map((part) => numberText(part, 2)).join(", ")}</td>
              <td>{numberText(dot, 3)}</td>
              <td>{numberText(weight, 3)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <dl>
        <dt>Weighted sum × {numberText(scale, 3)}</dt>
        <dd>{numberText(blend * scale, 3)}</dd>
        <dt>The server's sample</dt>
        <dd>{sampled === undefined ? "–" : numberText(sampled, 3)}</dd>
      </dl>
    </div>
  );
}

function LatticeFigure({ seed }: LessonProps): VNode {
  const [frequency, frequencyControl] = slider("lattice.frequency", 4, { min: 2, max: 8, step: 1 });
  const [gradients, setControl] = choice("lattice.gradients", ["uniform", "diagonal", "6", "8"]);
  const [x = 0.45, y = 0.55] = numbersOf(address.value.query["lattice.at"]);
  const field = { noise: "perlin", seed, query: { frequency, gradients } };
  const url = fieldUrl(field, "lattice/0/0/0.json");
  const { data: lattice, problem } = useLoaded(url, getJson<Lattice>);
  const sample = useLoaded(fieldUrl(field, "sample", { x, y }), getSample);
  const corners = lattice ? cornersAround(lattice, { x, y }) : [];
  const moveTo = (to: Point): void =>
    amend({ "lattice.at": [to.x, to.y].map((part) => rounded(clamp(part, 0, 1), 3)).join(",") });
  const point = (event: PointerEvent): void => moveTo(pointerPart(event));
  return (
    <Figure controls={[frequencyControl, setControl]} url={url} problem={problem}>
      <div class="row of-2 stacking">
        <button
          type="button"
          class="lattice"
          aria-label="The point to work out; arrow keys move it"
          onPointerMove={point}
          onPointerDown={point}
          onKeyDown={(event) => {
            const step = arrowStep(event, 0.01);
            if (step) moveTo({ x: x + step.x, y: y + step.y });
          }}
        >
          <Picture url={tileUrl(field, ORIGIN_TILE, "@2x.png", { ramp: BLUE_TO_AMBER })} />
          {lattice && <Drawing lattice={lattice} corners={corners} place={{ x, y }} />}
        </button>
        {lattice && <Sums corners={corners} scale={lattice.scale} sampled={sample.data?.[0]} />}
      </div>
    </Figure>
  );
}

export const lattice: Lesson = {
  id: "lattice",
  title: "Inside the lattice",
  text: `Every grid point holds a gradient: an arrow that points uphill. To find a value, take the
    vector from each of the four corners to the point, dot it with that corner's gradient, and
    blend. These are the server's own gradients, so the sum matches its sample.`,
  Figure: LatticeFigure,
};
