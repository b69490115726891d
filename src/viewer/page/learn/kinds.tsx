// Lesson: white, sine, value and Perlin noise side by side, each with the chart of one row.
import type { VNode } from "preact";
import { amend } from "../address";
import { type Field, getFloats, ORIGIN_TILE, tileUrl } from "../api";
import { Chart } from "../ui/chart";
import { pointerPart } from "../ui/drag";
import { useLoaded } from "../ui/hooks";
import { Picture } from "../ui/picture";
import { Figure, type Lesson, type LessonProps, Specimen, slider } from "./parts";

const SIZE = 256;
const NOTES = {
  white: "Random, but with no shape: neighbours are strangers.",
  sine: "Smooth, but with no surprise: it only repeats.",
  value: "Random heights on a grid, blended. The grid shows.",
  perlin: "Random slopes on a grid, blended. Smooth and irregular.",
};

function Kind({ field, note, row }: { field: Field; note: string; row: number }): VNode {
  const { data, problem } = useLoaded(tileUrl(field, ORIGIN_TILE, ".f32"), getFloats);
  const point = (event: PointerEvent): void =>
    amend({ "kinds.row": String(Math.round(pointerPart(event).y * (SIZE - 1))) });
  return (
    <Specimen name={field.noise} note={note} problem={problem}>
      <div class="scanned" onPointerMove={point} onPointerDown={point}>
        <Picture url={tileUrl(field, ORIGIN_TILE, ".png")} label={`A tile of ${field.noise}`} />
        <i style={{ top: `${(100 * (row + 0.5)) / SIZE}%` }} />
      </div>
      <Chart
        label={`Row ${row} of ${field.noise}`}
        values={data?.subarray(row * SIZE, (row + 1) * SIZE)}
      />
    </Specimen>
  );
}

function Kinds({ seed }: LessonProps): VNode {
  const [frequency, frequencyControl] = slider("kinds.frequency", 6, { min: 1, max: 24, step: 1 });
  const [row, rowControl] = slider("kinds.row", 128, { min: 0, max: SIZE - 1, step: 1 });
  const fieldOf = (noise: string): Field => ({
    noise,
    seed,
    query: { frequency: noise === "white" ? 16 * frequency : frequency },
  });
  return (
    <Figure
      controls={[frequencyControl, rowControl]}
      url={tileUrl(fieldOf("perlin"), ORIGIN_TILE, ".png")}
    >
      <div class="row of-4">
        {Object.entries(NOTES).map(([noise, note]) => (
          <Kind key={noise} field={fieldOf(noise)} note={note} row={Math.round(row)} />
        ))}
      </div>
    </Figure>
  );
}

export const kinds: Lesson = {
  id: "kinds",
  title: "Between chance and order",
  text: `Hills, clouds and wood grain are unpredictable from afar and smooth up close. Pure chance
    has only the first quality and a wave only the second. Point at a picture to chart that row.`,
  Figure: Kinds,
};
