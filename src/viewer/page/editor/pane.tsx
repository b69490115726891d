// The world editor: the scene's graph as text, which the map follows through the noise `custom`.
import { CircleCheck, FolderOpen, Save } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { amend, navigate } from "../address";
import { escapeText, getJson, serverUrl } from "../api";
import { isWorld, type NodeKind } from "../catalog";
import { decodeGraph, encodeGraph, layOutWorld } from "../explore/graph";
import { CUSTOM, type Scene } from "../explore/scene";
import { ProblemNote } from "../ui/controls";
import { useLoaded } from "../ui/hooks";
import { saveFile } from "../util";
import type { Code } from "./code";

const TYPING_PAUSE_MS = 250;

/** A world of one node that has the type and parameters of a noise. */
function worldOfNoise({ catalog, source, values }: Scene): Record<string, unknown> {
  const node: Record<string, unknown> = { type: source.name };
  for (const { name, type } of catalog.nodes.find((k) => k.name === source.name)?.inputs ?? []) {
    const value = values[name];
    if (value)
      node[name] = type === "keyword" || Number.isNaN(Number(value)) ? value : Number(value);
  }
  return { version: 1, description: "", layers: { height: "out" }, nodes: { out: node } };
}

async function textOf(scene: Scene): Promise<string> {
  const { source, values } = scene;
  if (source.name === CUSTOM) return decodeGraph(values.graph ?? "");
  if (!isWorld(source)) return layOutWorld(worldOfNoise(scene));
  return layOutWorld(await getJson(serverUrl(`v1/worlds/${escapeText(source.name)}.json`)));
}

function apply(scene: Scene, text: string): void {
  const graph = encodeGraph(text);
  const query = { ...scene.values, "map.view": scene.view, graph };
  if (scene.source.name === CUSTOM) amend({ graph });
  else navigate({ path: ["explore", CUSTOM, scene.seed], query });
}

/** UTF-8, or UTF-16 with a byte order mark, as the daemon reads world files. */
async function readText(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0];
  return new TextDecoder(encoding).decode(bytes);
}

function NodeHelp({ kind }: { kind: NodeKind | undefined }): VNode {
  if (!kind) return <p class="node-help">Put the cursor in a node to see what it takes.</p>;
  return (
    <p class="node-help">
      <b>{kind.name}</b> {kind.help}{" "}
      {kind.inputs.map(({ name, help }) => (
        <code key={name} title={help}>
          {name}
        </code>
      ))}
    </p>
  );
}

function FileButtons({ code }: { code: Code | undefined }): VNode {
  const save = (): void =>
    saveFile("my-world.json", new Blob([code?.text() ?? ""], { type: "application/json" }));
  const open = async (input: HTMLInputElement): Promise<void> => {
    if (input.files?.[0]) code?.type(await readText(input.files[0]));
    input.value = "";
  };
  return (
    <>
      <label class="secondary">
        <FolderOpen size={15} /> Open
        <input type="file" accept=".json" onChange={(event) => open(event.currentTarget)} />
      </label>
      <button type="button" class="primary" title="A file for the --worlds folder" onClick={save}>
        <Save size={15} /> Save
      </button>
    </>
  );
}

export function EditorPane(props: { scene: Scene; problem: string | undefined }): VNode {
  const { scene } = props;
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef({ scene, sent: "", timer: 0 }).current;
  latest.scene = scene;
  const [nodeType, setNodeType] = useState<string>();

  const { data: code, problem: codeProblem } = useLoaded("code", async () => {
    const { createCode } = await import("./code");
    const typed = (text: string): void => {
      clearTimeout(latest.timer);
      latest.timer = setTimeout(() => {
        latest.sent = text;
        apply(latest.scene, text);
      }, TYPING_PAUSE_MS);
    };
    return host.current ? createCode(host.current, { typed, entered: setNodeType }) : undefined;
  });
  useEffect(() => () => code?.destroy(), [code]);
  useEffect(() => () => clearTimeout(latest.timer), []);

  const { data: text, problem: textProblem } = useLoaded(
    `${scene.source.name} ${scene.values.graph}`,
    () => textOf(scene),
  );
  useEffect(() => {
    // What comes back from the address is older than what has been typed since.
    if (code && text !== undefined && text !== latest.sent) code.show(text);
    if (code) latest.sent = "";
  }, [code, text]);
  useEffect(() => code?.markProblem(props.problem), [code, text, props.problem]);

  const problem = codeProblem ?? textProblem ?? props.problem;
  return (
    <div class="editor">
      <div class="code" ref={host} />
      <ProblemNote text={problem} />
      {!problem && <NodeHelp kind={scene.catalog.nodes.find(({ name }) => name === nodeType)} />}
      <footer>
        <span class="status">
          {!problem && <CircleCheck size={15} />}
          {problem ? "The map shows the last good graph" : "The map follows as you type"}
        </span>
        <FileButtons code={code} />
      </footer>
    </div>
  );
}
