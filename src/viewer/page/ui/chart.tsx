// A line chart that stretches to fill its box.
import type { ComponentChildren, VNode } from "preact";
import { clamp } from "../util";

const SIDE = 1000;

function pathOf(values: ArrayLike<number>, low: number, high: number): string {
  const steps = Array.from(values, (value, i) => {
    const x = (SIDE * i) / (values.length - 1);
    const y = (SIDE * (high - value)) / (high - low);
    return `${x.toFixed(1)} ${y.toFixed(1)}`;
  });
  return steps.length ? `M${steps.join("L")}` : "";
}

export function Chart(props: {
  label: string;
  values: ArrayLike<number> | undefined;
  /** A fainter line to compare with. */
  ghost?: ArrayLike<number> | undefined;
  low?: number;
  high?: number;
  /** Shades what is above zero as land and what is below as water. */
  ground?: boolean;
  children?: ComponentChildren;
}): VNode {
  const { low = -1.1, high = 1.1 } = props;
  const line = pathOf(props.values ?? [], low, high);
  const zero = (SIDE * high) / (high - low);
  const level = clamp(zero, 0, SIDE);
  const floor = props.ground ? SIDE : level;
  const depths = Array.from(props.values ?? [0, 0], (value) =>
    clamp(Math.min(value, 0), low, high),
  );
  const water = pathOf(depths, low, high);
  return (
    <div class={props.ground ? "chart ground" : "chart"}>
      <svg viewBox={`0 0 ${SIDE} ${SIDE}`} preserveAspectRatio="none" role="img">
        <title>{props.label}</title>
        {props.ground && <path class="water" d={`${water}V${level}H0Z`} />}
        {line && <path class="area" d={`${line}V${floor}H0Z`} />}
        {zero >= 0 && zero <= SIDE && <path class="zero" d={`M0 ${zero}H${SIDE}`} />}
        {props.ghost && <path class="ghost" d={pathOf(props.ghost, low, high)} />}
        <path class="line" d={line} />
      </svg>
      {props.children}
    </div>
  );
}
