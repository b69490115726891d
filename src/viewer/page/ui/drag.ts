// Moving a point with a pointer or with the arrow keys.
import type { Point } from "../api";
import { clamp } from "../util";

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** The step that an arrow key asks for, five times as long with Shift. It consumes the event. */
export function arrowStep(event: KeyboardEvent, length: number): Point | undefined {
  const arrow = ARROWS[event.key];
  if (!arrow) return undefined;
  event.preventDefault();
  const scale = length * (event.shiftKey ? 5 : 1);
  return { x: arrow.x * scale, y: arrow.y * scale };
}

/** Where the pointer is in the element that listens, from 0 to 1 each way. */
export function pointerPart(event: PointerEvent): Point {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  return {
    x: clamp((event.clientX - box.left) / box.width, 0, 1),
    y: clamp((event.clientY - box.top) / box.height, 0, 1),
  };
}

type Listener = (event: PointerEvent) => void;

/** Listeners that call `move` while the element is being dragged. */
export function onDrag(move: Listener): { onPointerDown: Listener; onPointerMove: Listener } {
  return {
    onPointerDown: (event) => (event.currentTarget as Element).setPointerCapture(event.pointerId),
    onPointerMove: (event) => {
      if ((event.currentTarget as Element).hasPointerCapture(event.pointerId)) move(event);
    },
  };
}
