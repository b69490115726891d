// The control for one row of the catalog.
import { RotateCcw } from "lucide-preact";
import type { VNode } from "preact";
import { amend } from "../address";
import type { Parameter, Ramp } from "../catalog";
import { type Range, TextInput, Track } from "../ui/controls";
import { defaultOf, type Scene } from "./scene";

/** Where the catalog allows far more than a slider can usefully span. The field beside each slider
 * takes any value. */
const USEFUL: Record<string, Range> = {
  frequency: { min: 1, max: 64, step: 1 },
  warp_frequency: { min: 1, max: 64, step: 1 },
  octaves: { min: 1, max: 12, step: 1 },
  lacunarity: { min: 1, max: 4, step: 0.05 },
  gain: { min: 0, max: 1, step: 0.01 },
  warp: { min: 0, max: 4, step: 0.05 },
  spin: { min: 0, max: 360, step: 1 },
  angle: { min: 0, max: 360, step: 1 },
  azimuth: { min: 0, max: 360, step: 1 },
  t: { min: 0, max: 2, step: 0.005 },
  w: { min: 0, max: 2, step: 0.005 },
  loop: { min: 1, max: 8, step: 1 },
  steps: { min: 0, max: 32, step: 1 },
  exaggeration: { min: 1, max: 200, step: 1 },
  height_scale: { min: 500, max: 10000, step: 100 },
};

function rangeOf({ name, type, min = 0, max = 1 }: Parameter): Range {
  const step = type === "integer" ? 1 : 10 ** Math.floor(Math.log10((max - min) / 50));
  const useful = Object.hasOwn(USEFUL, name) ? USEFUL[name] : undefined;
  if (useful && type === "point") return useful; // Its min and max count coordinates.
  if (!useful || useful.min >= max || useful.max <= min) return { min, max, step };
  return { min: Math.max(useful.min, min), max: Math.min(useful.max, max), step: useful.step };
}

interface Editing {
  row: Parameter;
  /** What the parameter is now, by default or not; empty if it is absent. */
  value: string;
  set: (value: string | undefined) => void;
}

function Select({ row, value, set }: Editing): VNode {
  const options = row.keywords ?? [];
  return (
    <select
      aria-label={row.name}
      value={value}
      onChange={(event) => set(event.currentTarget.value)}
    >
      {!options.includes(value) && <option value={value}>{value || "default"}</option>}
      {options.map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
    </select>
  );
}

function Keywords({ row, value, set }: Editing): VNode {
  return (
    <>
      {row.keywords?.map((keyword) => (
        <button
          type="button"
          class="chip"
          key={keyword}
          aria-pressed={value === keyword}
          onClick={() => set(value === keyword ? undefined : keyword)}
        >
          {keyword}
        </button>
      ))}
    </>
  );
}

function Swatches({ ramps, value, set }: Editing & { ramps: Ramp[] }): VNode {
  const gradient = ({ stops }: Ramp): string =>
    stops.map(({ position, color }) => `${color} ${100 * position}%`).join(",");
  return (
    <div class="swatches">
      {ramps.map((ramp) => (
        <button
          type="button"
          key={ramp.name}
          title={`${ramp.name}: ${ramp.help}`}
          aria-label={`${ramp.name} ramp`}
          aria-pressed={ramp.name === value}
          style={{ backgroundImage: `linear-gradient(90deg,${gradient(ramp)})` }}
          onClick={() => set(ramp.name)}
        />
      ))}
    </div>
  );
}

export function ParameterControl({ scene, row }: { scene: Scene; row: Parameter }): VNode {
  const { name, type } = row;
  const given = scene.values[name];
  const fallback = defaultOf(scene, row);
  const value = name === "style" ? scene.style : (given ?? fallback ?? "");
  const set = (to: string | undefined): void => {
    // No style draws both values and vectors.
    if (name === "field") amend({ style: undefined });
    const isImplied = to === "" || (to === fallback && name !== "style");
    amend({ [name]: isImplied ? undefined : to });
  };
  const editing = { row, value, set };
  const isNumber = type === "point" ? row.max === 1 : type === "number" || type === "integer";
  const range = rangeOf(row);
  const note = row.default_note ? ` By default: ${row.default_note}.` : "";
  return (
    <div class="parameter" title={row.help + note}>
      <span class="name">
        {name}
        {isNumber && <Keywords {...editing} />}
        {given !== undefined && (
          <button type="button" class="reset" aria-label={`Reset ${name}`} onClick={() => set("")}>
            <RotateCcw size={12} />
          </button>
        )}
      </span>
      {isNumber && (
        <Track
          {...range}
          label={name}
          value={value && Number.isFinite(Number(value)) ? Number(value) : range.min}
          valueText={value || "default"}
          onInput={(number) => set(String(number))}
        />
      )}
      {type === "keyword" ? (
        <Select {...editing} />
      ) : (
        <TextInput label={`${name} as text`} value={value} placeholder="default" onChange={set} />
      )}
      {name === "ramp" && <Swatches {...editing} ramps={scene.catalog.ramps} />}
    </div>
  );
}
