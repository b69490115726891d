// Hooks for data that comes from the daemon and for things that move.
import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../api";

export interface Loaded<T> {
  /** The last answer, which stays while the next loads and if the next fails. */
  data?: T | undefined;
  problem?: string;
}

/** Loads what is at `url`. One request runs at a time, and then only the newest that waits, so a
 * dragged slider shows results as fast as they come and builds no backlog. */
export function useLoaded<T>(
  url: string | undefined,
  load: (url: string) => Promise<T>,
): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  const queue = useRef<{ running: boolean; next?: (() => Promise<T>) | undefined }>({
    running: false,
  }).current;

  async function drain(): Promise<void> {
    queue.running = true;
    for (let job = queue.next; job; job = queue.next) {
      queue.next = undefined;
      await job().then(
        (data) => setLoaded({ data }),
        (error) => setLoaded(({ data }) => ({ data, problem: messageOf(error) })),
      );
    }
    queue.running = false;
  }

  useEffect(() => {
    queue.next = url === undefined ? undefined : () => load(url);
    if (!queue.running) void drain();
  }, [url]);
  return loaded;
}

export function useOnScreen(element: RefObject<Element | null>, margin = "0px"): boolean {
  const [onScreen, setOnScreen] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => setOnScreen(entries.some((entry) => entry.isIntersecting)),
      { rootMargin: margin },
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element, margin]);
  return onScreen;
}

/** Calls `frame` with the seconds since its last call, for as long as `running`. */
export function useFrames(running: boolean, frame: (seconds: number) => void): void {
  const latest = useRef(frame);
  latest.current = frame;
  useEffect(() => {
    if (!running) return;
    let before: number | undefined;
    let handle = requestAnimationFrame(function tick(now: number): void {
      latest.current(Math.min((now - (before ?? now)) / 1000, 0.1));
      before = now;
      handle = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(handle);
  }, [running]);
}

/** Whether a menu inside `element` is open. A press elsewhere, or Escape, closes it. */
export function useMenu(element: {
  current: HTMLElement | null;
}): [boolean, (open: boolean) => void] {
  const [open, setOpen] = useState(false);
  useEffect(() => {
    const dismiss = (event: PointerEvent | KeyboardEvent): void => {
      const inside = element.current?.contains(event.target as Node);
      if ("key" in event ? event.key !== "Escape" : inside) return;
      setOpen(false);
      if (inside) element.current?.querySelector<HTMLElement>("[aria-expanded]")?.focus();
    };
    const listening = new AbortController();
    addEventListener("pointerdown", dismiss, { signal: listening.signal });
    addEventListener("keydown", dismiss, { signal: listening.signal });
    return () => listening.abort();
  }, [element]);
  return [open, setOpen];
}
