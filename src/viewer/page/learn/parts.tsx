// What the lessons are made of: settings that live in the address, figures and moving canvases.
import { Pause, Play } from "lucide-preact";
import type { ComponentChildren, RefObject, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { address, amend, numbersOf } from "../address";
import { type Field, fieldUrl, getLine, type Query } from "../api";
import { Choice, IconButton, ProblemNote, type Range, Track } from "../ui/controls";
import { type Loaded, useFrames, useLoaded, useOnScreen } from "../ui/hooks";
import { UrlText } from "../ui/url";
import { clamp, prefersStillness } from "../util";

export interface LessonProps {
  seed: string;
}

export interface Lesson {
  id: string;
  title: string;
  text: string;
  Figure: (props: LessonProps) => VNode;
}

/** A value and the control that sets it. `key` is LESSON.NAME, and NAME labels the control. */
type Setting<T> = [T, VNode];

function labelOf(key: string): string {
  return key.slice(key.indexOf(".") + 1);
}

export function slider(key: string, fallback: number, range: Range): Setting<number> {
  const value = clamp(numbersOf(address.value.query[key])[0] ?? fallback, range.min, range.max);
  return [
    value,
    <div class="slider" key={key}>
      <span>{labelOf(key)}</span>
      <output>{value}</output>
      <Track
        {...range}
        label={labelOf(key)}
        value={value}
        valueText={String(value)}
        onInput={(to) => amend({ [key]: String(to) })}
      />
    </div>,
  ];
}

export function choice<T extends string>(key: string, options: readonly [T, ...T[]]): Setting<T> {
  const value = options.find((option) => option === address.value.query[key]) ?? options[0];
  const set = (to: T): void => amend({ [key]: to });
  return [
    value,
    <Choice key={key} label={labelOf(key)} options={options} value={value} onChange={set} />,
  ];
}

/** Whether a figure should move now, and its button. Nothing moves out of sight. */
export function usePlaying(element: RefObject<Element | null>): Setting<boolean> {
  const [wanted, setWanted] = useState(!prefersStillness());
  return [
    useOnScreen(element) && wanted,
    <IconButton
      key="play"
      icon={wanted ? Pause : Play}
      label={wanted ? "Pause" : "Play"}
      onClick={() => setWanted(!wanted)}
    />,
  ];
}

/** True 1D noise over one world unit. */
export function lineUrl(field: Field, more: Query = {}): string {
  return fieldUrl(field, "line.json", { dims: 1, count: 1024, ...more });
}

export function useLine(url: string | undefined): Loaded<number[]> {
  return useLoaded(url, getLine);
}

/** A canvas that is drawn afresh for each frame while playing, and whenever `draw` changes. */
export function Film(props: {
  label: string;
  width: number;
  height: number;
  playing: boolean;
  draw: (context: CanvasRenderingContext2D, seconds: number) => void;
}): VNode {
  const { label, width, height, draw } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const advance = (seconds: number): void => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    context.clearRect(0, 0, width, height);
    context.lineJoin = context.lineCap = "round";
    draw(context, seconds);
  };
  useFrames(props.playing, advance);
  useEffect(() => advance(0), [draw]);
  return <canvas ref={canvas} class="night" {...{ width, height }} role="img" aria-label={label} />;
}

export function Figure(props: {
  controls: ComponentChildren;
  /** The request that the figure is drawn from, or one of them. */
  url: string;
  problem?: string | undefined;
  children: ComponentChildren;
}): VNode {
  return (
    <figure class="figure">
      {props.children}
      <ProblemNote text={props.problem} />
      <div class="controls">{props.controls}</div>
      <figcaption>
        <a href={props.url} target="_blank" rel="noreferrer">
          <UrlText url={props.url} />
        </a>
      </figcaption>
    </figure>
  );
}

/** One of several things that are shown side by side. */
export function Specimen(props: {
  name: string;
  note: string;
  problem?: string | undefined;
  children: ComponentChildren;
}): VNode {
  return (
    <div class="specimen">
      {props.children}
      <h3>{props.name}</h3>
      <p>{props.note}</p>
      <ProblemNote text={props.problem} />
    </div>
  );
}
