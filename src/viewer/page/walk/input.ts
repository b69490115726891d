// Keys, the mouse and fingers, as what the walker is asked to do.
import type { Intent, Walker } from "./walker";

const RADIANS_PER_PIXEL = 0.003;
const RADIANS_PER_SECOND = 1.8;

export class Input {
  /** By `code`, so that WASD are in the same places on every layout. */
  private readonly held = new Set<string>();
  private readonly fingers = new Set<number>();

  constructor(
    canvas: HTMLCanvasElement,
    private readonly walker: Walker,
    signal: AbortSignal,
  ) {
    const on = <K extends keyof HTMLElementEventMap>(
      name: K,
      act: (event: HTMLElementEventMap[K]) => void,
    ): void => canvas.addEventListener(name, act, { signal });
    on("keydown", (event) => this.press(event));
    on("keyup", ({ code }) => this.held.delete(code));
    on("blur", () => this.held.clear());
    on("pointerdown", ({ pointerId }) => {
      this.fingers.add(pointerId);
      if (!document.pointerLockElement) canvas.setPointerCapture(pointerId);
    });
    on("pointerup", ({ pointerId }) => this.fingers.delete(pointerId));
    on("pointercancel", ({ pointerId }) => this.fingers.delete(pointerId));
    on("pointermove", ({ isPrimary, movementX, movementY }) => {
      if (isPrimary && (this.fingers.size || document.pointerLockElement === canvas))
        walker.turn(movementX * RADIANS_PER_PIXEL, -movementY * RADIANS_PER_PIXEL);
    });
    // Where the browser refuses the lock, dragging still works.
    on("dblclick", () => canvas.requestPointerLock?.()?.catch(() => undefined));
  }

  /** Turns the walker by the arrow keys, and says how it should move. */
  read(seconds: number): Intent {
    const any = (...codes: string[]): number => Number(codes.some((code) => this.held.has(code)));
    this.walker.turn((any("ArrowRight") - any("ArrowLeft")) * RADIANS_PER_SECOND * seconds, 0);
    return {
      forward: (any("KeyW", "ArrowUp") || Number(this.fingers.size > 1)) - any("KeyS", "ArrowDown"),
      right: any("KeyD") - any("KeyA"),
      up: any("Space") - any("KeyC"),
      hurry: any("ShiftLeft", "ShiftRight") > 0,
    };
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.code === "KeyF" && !event.repeat) this.walker.flying = !this.walker.flying;
    this.held.add(event.code);
  }
}
