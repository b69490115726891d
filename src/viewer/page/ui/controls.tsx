// The buttons, sliders and fields that both pages are made of.
import { Dices, Lightbulb, type LucideIcon, TriangleAlert } from "lucide-preact";
import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { clamp } from "../util";

export function IconButton(props: {
  icon: LucideIcon;
  label: string;
  pressed?: boolean;
  expanded?: boolean;
  disabled?: boolean;
  onClick: () => void;
}): VNode {
  return (
    <button
      type="button"
      class="icon-button"
      title={props.label}
      aria-label={props.label}
      aria-pressed={props.pressed}
      aria-expanded={props.expanded}
      disabled={props.disabled}
      onClick={props.onClick}
    >
      <props.icon size={18} strokeWidth={1.75} />
    </button>
  );
}

export interface Range {
  min: number;
  max: number;
  step: number;
}

export function Track(
  props: Range & {
    label: string;
    value: number;
    valueText: string;
    onInput: (value: number) => void;
  },
): VNode {
  const filled = clamp((props.value - props.min) / (props.max - props.min), 0, 1);
  return (
    <input
      type="range"
      aria-label={props.label}
      aria-valuetext={props.valueText}
      min={props.min}
      max={props.max}
      step={props.step}
      value={props.value}
      style={{ "--filled": `${100 * filled}%` }}
      onInput={(event) => props.onInput(event.currentTarget.valueAsNumber)}
    />
  );
}

/** One of a few options, all in view. */
export function Choice<T extends string>(props: {
  label: string;
  options: readonly T[];
  value: string;
  onChange: (value: T) => void;
}): VNode {
  const group = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={props.label}>
      {props.options.map((option) => (
        <label key={option}>
          <input
            type="radio"
            name={group}
            checked={option === props.value}
            onChange={() => props.onChange(option)}
          />
          {option}
        </label>
      ))}
    </div>
  );
}

export function SeedField(props: { seed: string; onChange: (seed: string) => void }): VNode {
  // No address can hold an empty step in its path, and browsers drop steps of one or two dots.
  const type = (seed: string): void => {
    if (!/^\.{0,2}$/.test(seed)) props.onChange(seed);
  };
  return (
    <div class="seed">
      <span>Seed</span>
      <TextInput label="Seed" value={props.seed} live onChange={type} />
      <IconButton
        icon={Dices}
        label="Roll a new seed"
        onClick={() => props.onChange(String(Math.floor(Math.random() * 1e6)))}
      />
    </div>
  );
}

/** A text field that keeps what is being typed while the page changes around it. It reports every
 * keystroke if `live`, and otherwise the finished text. */
export function TextInput(props: {
  value: string;
  label: string;
  placeholder?: string;
  live?: boolean;
  onChange: (text: string) => void;
}): VNode {
  const [draft, setDraft] = useState<string>();
  return (
    <input
      type="text"
      aria-label={props.label}
      placeholder={props.placeholder}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      value={draft ?? props.value}
      onInput={({ currentTarget }) => {
        setDraft(currentTarget.value);
        if (props.live) props.onChange(currentTarget.value.trim());
      }}
      onChange={({ currentTarget }) => {
        props.onChange(currentTarget.value.trim());
        setDraft(undefined);
      }}
      onBlur={() => setDraft(undefined)}
    />
  );
}

export function ProblemNote({ text }: { text: string | undefined }): VNode | null {
  if (!text) return null;
  return (
    <p class="problem" role="alert">
      <TriangleAlert size={16} />
      <span>{text}</span>
    </p>
  );
}

export function HintNote({ text }: { text: string | undefined }): VNode | null {
  if (!text) return null;
  return (
    <p class="problem advice" role="note">
      <Lightbulb size={16} />
      <span>{text}</span>
    </p>
  );
}
