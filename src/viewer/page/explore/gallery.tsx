// The name of the present noise or world, which opens a gallery of them all.
import { ChevronsUpDown, X } from "lucide-preact";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { ORIGIN_TILE, tileUrl } from "../api";
import { describe, type Noise, type World } from "../catalog";
import { IconButton } from "../ui/controls";
import { Picture } from "../ui/picture";
import { type Scene, setSource } from "./scene";

function Shelf(props: {
  title: string;
  note: string;
  sources: (Noise | World)[];
  scene: Scene;
  onPick: (source: Noise | World) => void;
}): VNode {
  const { scene } = props;
  return (
    <section>
      <h2>
        {props.title} <small>{props.note}</small>
      </h2>
      <div class="shelf">
        {props.sources.map((source) => (
          <button
            type="button"
            key={source.name}
            aria-label={source.name}
            aria-current={source === scene.source}
            title={describe(source)}
            onClick={() => props.onPick(source)}
          >
            <Picture
              url={tileUrl(
                { noise: source.name, seed: scene.seed, query: {} },
                ORIGIN_TILE,
                ".png",
              )}
            />
            {source.name}
          </button>
        ))}
      </div>
    </section>
  );
}

export function Gallery({ scene }: { scene: Scene }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [open, setOpen] = useState(false);
  const { catalog, source } = scene;
  const close = (): void => dialog.current?.close();
  const pick = (picked: Noise | World): void => {
    close();
    if (picked !== source) setSource(scene, picked);
  };
  const shelf = { scene, onPick: pick };
  return (
    <>
      <button
        type="button"
        class="source"
        aria-haspopup="dialog"
        aria-label={`${source.name}: choose another noise or world`}
        onClick={() => {
          setOpen(true);
          dialog.current?.showModal();
        }}
      >
        <span>{source.name}</span>
        <ChevronsUpDown size={18} />
      </button>
      <dialog
        class="gallery"
        aria-label="Noises and worlds"
        ref={dialog}
        onClose={() => setOpen(false)}
      >
        <IconButton icon={X} label="Close" onClick={close} />
        {open && (
          <>
            <Shelf
              {...shelf}
              title="Worlds"
              note="graphs of many noises"
              sources={catalog.worlds}
            />
            <Shelf {...shelf} title="Noises" note="the raw materials" sources={catalog.noises} />
          </>
        )}
      </dialog>
    </>
  );
}
