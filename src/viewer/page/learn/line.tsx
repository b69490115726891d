// Lessons on noise along a line: scale and amplitude, octaves, and the fade curves.
import type { VNode } from "preact";
import { amend } from "../address";
import { type Field, ORIGIN_TILE, tileUrl } from "../api";
import { Chart } from "../ui/chart";
import { Picture } from "../ui/picture";
import {
  choice,
  Figure,
  type Lesson,
  type LessonProps,
  lineUrl,
  Specimen,
  slider,
  useLine,
} from "./parts";

function Scale({ seed }: LessonProps): VNode {
  const [noise, noiseControl] = choice("scale.noise", ["perlin", "value"]);
  const [frequency, scaleControl] = slider("scale.scale", 12, { min: 1, max: 64, step: 0.25 });
  const [amplitude, amplitudeControl] = slider("scale.amplitude", 1, {
    min: 0,
    max: 2,
    step: 0.05,
  });
  const url = lineUrl({ noise, seed, query: { frequency } }, { amplitude });
  const { data, problem } = useLine(url);
  return (
    <Figure controls={[scaleControl, amplitudeControl, noiseControl]} url={url} problem={problem}>
      <div class="wide">
        <Chart label="One-dimensional noise" values={data} low={-2} high={2}>
          <i class="bounds" style={{ insetBlock: `${50 - 25 * amplitude}%` }}>
            ±{amplitude}
          </i>
        </Chart>
      </div>
    </Figure>
  );
}

export const scale: Lesson = {
  id: "scale",
  title: "Scale and amplitude",
  text: `Noise is a function: the same position always gives the same value. Multiply the position
    and the bumps crowd together; that scale is the frequency. Multiply the value and they grow.`,
  Figure: Scale,
};

const MAX_OCTAVES = 8;

function Octaves({ seed }: LessonProps): VNode {
  const range = { min: 1, max: MAX_OCTAVES, step: 1 };
  const [octaves, octavesControl] = slider("octaves.octaves", 4, range);
  const [gain, gainControl] = slider("octaves.gain", 0.5, { min: 0.1, max: 0.9, step: 0.05 });
  const fieldOf = (count: number): Field => ({
    noise: "perlin",
    seed,
    query: { frequency: 3, octaves: count, gain },
  });
  const url = lineUrl(fieldOf(octaves));
  const { data, problem } = useLine(url);
  const before = useLine(lineUrl(fieldOf(Math.max(octaves - 1, 1))));
  const look = { style: "relief" };
  return (
    <Figure controls={[octavesControl, gainControl]} url={url} problem={problem}>
      <div class="row beside">
        <Picture
          url={tileUrl(fieldOf(octaves), ORIGIN_TILE, "@2x.png", look)}
          label={`Terrain of ${octaves} octaves`}
        />
        <Chart label={`The sum of ${octaves} octaves`} values={data} ghost={before.data} />
      </div>
      <div class="steps">
        {Array.from({ length: MAX_OCTAVES }, (_, i) => i + 1).map((count) => (
          <button
            type="button"
            key={count}
            aria-label={`${count} octaves`}
            aria-pressed={count === octaves}
            onClick={() => amend({ "octaves.octaves": String(count) })}
          >
            <Picture
              url={tileUrl(fieldOf(count), ORIGIN_TILE, ".png", { size: 128, range: "-0.7,0.7" })}
            />
            <span>{count}</span>
          </button>
        ))}
      </div>
    </Figure>
  );
}

export const octaves: Lesson = {
  id: "octaves",
  title: "Octaves",
  text: `One layer of noise makes only rolling hills. Add another at twice the frequency and a part
    of the strength, the gain, and then another. The dashed line is the sum before the last one.`,
  Figure: Octaves,
};

const FADES = {
  linear: "t. The slope jumps at each grid line, and leaves a crease.",
  cubic: "3t² − 2t³. The slope is continuous, but its rate of change is not.",
  quintic: "6t⁵ − 15t⁴ + 10t³. Both are continuous, so even the lighting is smooth.",
};

function Fade({ field, note }: { field: Field; note: string }): VNode {
  const { data, problem } = useLine(lineUrl(field));
  const { fade } = field.query;
  return (
    <Specimen name={String(fade)} note={note} problem={problem}>
      <Picture
        url={tileUrl(field, ORIGIN_TILE, "@2x.png", { style: "hillshade" })}
        label={`Shaded noise with the ${fade} fade`}
      />
      <Chart label={`A line of noise with the ${fade} fade`} values={data} />
    </Specimen>
  );
}

function Fades({ seed }: LessonProps): VNode {
  const [noise, noiseControl] = choice("fade.noise", ["value", "perlin"]);
  const [frequency, frequencyControl] = slider("fade.frequency", 5, { min: 1, max: 12, step: 1 });
  const fieldOf = (fade: string): Field => ({ noise, seed, query: { frequency, fade } });
  return (
    <Figure controls={[frequencyControl, noiseControl]} url={lineUrl(fieldOf("cubic"))}>
      <div class="row of-3">
        {Object.entries(FADES).map(([fade, note]) => (
          <Fade key={fade} field={fieldOf(fade)} note={note} />
        ))}
      </div>
    </Figure>
  );
}

export const fade: Lesson = {
  id: "fade",
  title: "The fade curve",
  text: `Between two grid points the noise blends from one to the other, and the fade curve sets the
    pace. The differences are slight in a chart and plain under a light, which shows slope.`,
  Figure: Fades,
};
