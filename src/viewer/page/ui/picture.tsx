// A picture from the daemon, which changes without a blank moment and shows a refusal as text.
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { getImage } from "../api";
import { ProblemNote } from "./controls";
import { useLoaded } from "./hooks";

export function paint(canvas: HTMLCanvasElement, image: ImageBitmap): void {
  canvas.width = image.width;
  canvas.height = image.height;
  canvas.getContext("2d")?.drawImage(image, 0, 0);
}

/** Without a label it is an ornament, which stays empty on failure. */
export function Picture({ url, label }: { url: string | undefined; label?: string }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { data, problem } = useLoaded(url, getImage);
  useEffect(() => {
    if (canvas.current && data) paint(canvas.current, data);
  }, [data]);
  return (
    <span class="picture">
      <canvas ref={canvas} role="img" aria-label={label} aria-hidden={!label} />
      {label && <ProblemNote text={problem} />}
    </span>
  );
}
