// The panel of controls, built from the catalog. On a phone it is a sheet that slides up.
import { ChevronDown, SlidersHorizontal } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { amend } from "../address";
import { describe, isWorld, type Parameter } from "../catalog";
import { EditorPane } from "../editor/pane";
import { Choice, IconButton, SeedField } from "../ui/controls";
import { Gallery } from "./gallery";
import { ParameterControl } from "./parameter";
import { pictureUse, type Scene, setSeed, settableFor } from "./scene";

function Group(props: {
  title: string;
  scene: Scene;
  rows: Parameter[];
  closed?: boolean;
  children?: ComponentChildren;
}): VNode | null {
  if (!props.rows.length) return null;
  return (
    <details open={!props.closed}>
      <summary class="eyebrow">
        {props.title} <ChevronDown size={14} />
      </summary>
      {props.children}
      {props.rows.map((row) => (
        <ParameterControl key={row.name} scene={props.scene} row={row} />
      ))}
    </details>
  );
}

function Parameters({ scene }: { scene: Scene }): VNode {
  const { source, view } = scene;
  const rows = settableFor(scene, pictureUse(scene)).filter(
    ({ name }) => name !== "layer" && !(name === "wrap" && view === "globe"),
  );
  const look = rows.filter((row) => row.formats && !row.formats.includes("json"));
  const space = rows.filter((row) => row.worlds && !look.includes(row));
  const shape = isWorld(source) ? source.knobs : rows.filter((row) => !row.worlds);
  const layers = isWorld(source) ? source.layers.map(({ name }) => name) : [];
  const setLayer = (layer: string): void =>
    amend({ layer: layer === layers[0] ? undefined : layer, style: undefined, ramp: undefined });
  return (
    <div class="parameters">
      <p class="description">{describe(source)}</p>
      <Group title="Shape" scene={scene} rows={shape} />
      <Group title="Look" scene={scene} rows={look}>
        {layers.length > 1 && (
          <Choice
            label="Layer"
            options={layers}
            value={scene.layer?.name ?? ""}
            onChange={setLayer}
          />
        )}
      </Group>
      <Group title="Time and space" scene={scene} rows={space} closed />
    </div>
  );
}

export function Panel(props: {
  scene: Scene;
  editing: boolean;
  raised: boolean;
  onRaise: (raised: boolean) => void;
  problem: string | undefined;
}): VNode {
  const { scene, editing, raised } = props;
  return (
    <aside class={raised ? "panel card raised" : "panel card"} aria-label="Controls">
      <header>
        <Gallery scene={scene} />
        <SeedField seed={scene.seed} onChange={(seed) => setSeed(scene, seed)} />
        <IconButton
          icon={raised ? ChevronDown : SlidersHorizontal}
          label="Show the controls"
          pressed={raised}
          onClick={() => props.onRaise(!raised)}
        />
      </header>
      <Choice
        label="Edit by"
        options={["controls", "graph"]}
        value={editing ? "graph" : "controls"}
        onChange={(tab) => amend({ "map.panel": tab === "graph" ? tab : undefined })}
      />
      {editing ? (
        <EditorPane scene={scene} problem={props.problem} />
      ) : (
        <Parameters scene={scene} />
      )}
    </aside>
  );
}
