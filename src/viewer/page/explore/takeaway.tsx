// The address of what is on the map, and the ways to copy or download it.
import { Check, Copy, Download, Share2 } from "lucide-preact";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { address, fragmentOf } from "../address";
import { fieldUrl, messageOf, type Query, request, serverUrl, tileAt, tileUrl } from "../api";
import { IconButton } from "../ui/controls";
import { useMenu } from "../ui/hooks";
import { UrlText } from "../ui/url";
import { clamp, saveFile } from "../util";
import { type MapView, TILE_PX, tileZoom } from "./map";
import { fieldFor, pictureUse, type Scene } from "./scene";

interface Kind {
  format: string;
  name: string;
  note: string;
  cut: Query;
}

/** A download is the tile under the middle of the view, with half a tile more on each side. */
const DOWNLOADS: Kind[] = [
  { format: "png", name: "PNG", note: "1024 × 1024", cut: { size: 512, border: 256 } },
  {
    format: "r16",
    name: "r16",
    note: "1025 × 1025",
    cut: { size: 513, border: 256, align: "edge" },
  },
  { format: "glb", name: "GLB", note: "257 × 257", cut: { size: 129, border: 64 } },
];

async function copy(text: string): Promise<void> {
  if (isSecureContext) return navigator.clipboard.writeText(text);
  // Plain HTTP from another machine has only the old way to the clipboard.
  const supply = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", supply);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  if (!copied) throw new Error("The browser refused to copy.");
}

async function download(scene: Scene, map: MapView, kind: Kind): Promise<void> {
  const { format, cut } = kind;
  const camera = map.camera();
  const viewInTiles = Math.min(innerWidth, innerHeight) / TILE_PX;
  const zoom = clamp(Math.round(camera.zoom - Math.log2(viewInTiles)), 0, 30);
  const tile = tileAt(camera, zoom);
  const field = fieldFor(scene, format === "png" ? pictureUse(scene) : { route: "tile", format });
  const response = await request(tileUrl(field, tile, `.${format}`, cut));
  saveFile(
    `${field.noise}-${field.seed}-${zoom}_${tile.x}_${tile.y}.${format}`,
    await response.blob(),
  );
}

function textsOf(scene: Scene, map: MapView): Record<string, string> & { "Tile URL": string } {
  const field = fieldFor(scene, pictureUse(scene));
  const camera = map.camera();
  return {
    "Tile URL": fieldUrl(field, "{z}/{x}/{y}.png"),
    "TileJSON URL": fieldUrl(field, "tilejson.json"),
    "curl command": `curl -o tile.png '${tileUrl(field, tileAt(camera, tileZoom(camera)), ".png")}'`,
    "Link to this view": serverUrl(fragmentOf(address.value)),
  };
}

export function Takeaway(props: {
  scene: Scene;
  map: MapView;
  onProblem: (problem: string) => void;
}): VNode {
  const { scene, map } = props;
  const element = useRef<HTMLElement>(null);
  const [open, setOpen] = useMenu(element);
  const [copied, setCopied] = useState<string>();
  const texts = textsOf(scene, map);
  const fail = (error: unknown): void => props.onProblem(messageOf(error));
  const copyText = (text: string): Promise<void> => copy(text).then(() => setCopied(text), fail);
  const template = texts["Tile URL"];
  return (
    <section class="takeaway card" aria-label="Use this map" ref={element}>
      <UrlText url={template} />
      <IconButton
        icon={copied === template ? Check : Copy}
        label="Copy the tile URL"
        onClick={() => copyText(template)}
      />
      <button type="button" class="primary" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Share2 size={15} /> Use it
      </button>
      {open && (
        <div class="menu card">
          <h2 class="eyebrow">Copy</h2>
          {Object.entries(texts).map(([name, text]) => (
            <button type="button" key={name} onClick={() => copyText(text)}>
              {copied === text ? <Check size={16} /> : <Copy size={16} />} {name}
              <small aria-live="polite">{copied === text && "copied"}</small>
            </button>
          ))}
          <h2 class="eyebrow">Download the view</h2>
          {DOWNLOADS.map((kind) => (
            <button
              type="button"
              key={kind.name}
              onClick={() => download(scene, map, kind).catch(fail)}
            >
              <Download size={16} /> {kind.name} <small>{kind.note}</small>
            </button>
          ))}
        </div>
      )}
    </section>
  );
}
