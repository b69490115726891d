// Streams a quadtree of chunks: fine near the eye and coarse far off. A chunk stays in view until
// all four of its quarters have come, so the ground never has a hole.
import { Group } from "three";
import { messageOf } from "../api";
import { type Chunk, type Square, widthOf } from "./chunk";

/** A square is quartered when the eye is this many of its widths away, and joined again later. */
const [SPLIT, JOIN] = [0.8, 1];
/** In widths of the coarsest chunks. */
const REACH = 1.25;
const AT_ONCE = 6;
const RETRY_MS = 3000;

export interface Eye {
  x: number;
  z: number;
  /** Metres above the ground. */
  altitude: number;
}

interface Node extends Square {
  chunk?: Chunk;
  loading?: AbortController | undefined;
  quarters?: Node[] | undefined;
}

export type Loader = (square: Square, signal: AbortSignal) => Promise<Chunk>;

function widthsAway({ lod, x, y }: Square, eye: Eye): number {
  const width = widthOf(lod);
  const gap = (at: number, index: number): number =>
    Math.max(0, Math.abs(at / width - index - 0.5) - 0.5);
  return Math.hypot(gap(eye.x, x), gap(eye.z, y), eye.altitude / width);
}

function drop(node: Node): void {
  node.loading?.abort();
  node.chunk?.release();
  node.quarters?.forEach(drop);
}

export class Land extends Group {
  /** The chunks in view. They cover the ground once. */
  shown: Chunk[] = [];
  /** How many chunks are still to come. */
  missing = 1;
  problem: string | undefined;
  /** There is ground at least this many metres from the eye. */
  readonly reach: number;
  private readonly roots = new Map<string, Node>();
  private waiting: Node[] = [];
  private running = 0;
  private retryAt = 0;

  constructor(
    private readonly coarsest: number,
    private readonly load: Loader,
  ) {
    super();
    this.reach = REACH * widthOf(coarsest);
  }

  /** Returns whether the chunks in view have changed. */
  follow(eye: Eye): boolean {
    this.moveRoots({ ...eye, altitude: 0 });
    const wanted: Node[] = [];
    for (const root of this.roots.values()) this.refine(root, eye, wanted);
    this.missing = wanted.length;
    const urgency = (node: Node): number => widthsAway(node, eye) - node.lod / 4;
    this.waiting = wanted.filter((node) => !node.loading).sort((a, b) => urgency(a) - urgency(b));
    this.fetchMore();
    return this.show([...this.roots.values()].flatMap((root) => this.cover(root)));
  }

  /** The chunk in view at a point, in metres from the world's origin. */
  chunkAt(x: number, z: number): Chunk | undefined {
    return this.shown.find(
      ({ west, north, width }) => x >= west && x < west + width && z >= north && z < north + width,
    );
  }

  release(): void {
    this.roots.forEach(drop);
    this.roots.clear();
    this.waiting = [];
  }

  private moveRoots(eye: Eye): void {
    const lod = this.coarsest;
    const index = (metres: number): number => Math.floor(metres / widthOf(lod));
    for (let y = index(eye.z - this.reach); y <= index(eye.z + this.reach); y++) {
      for (let x = index(eye.x - this.reach); x <= index(eye.x + this.reach); x++) {
        if (!this.roots.has(`${x}/${y}`) && widthsAway({ lod, x, y }, eye) < REACH)
          this.roots.set(`${x}/${y}`, { lod, x, y });
      }
    }
    for (const [key, root] of this.roots) {
      if (widthsAway(root, eye) < REACH + JOIN - SPLIT) continue;
      drop(root);
      this.roots.delete(key);
    }
  }

  private refine(node: Node, eye: Eye, wanted: Node[]): void {
    if (!node.chunk) wanted.push(node);
    const away = widthsAway(node, eye);
    if (node.lod > 0 && away < SPLIT) {
      node.quarters ??= [0, 1, 2, 3].map((i) => ({
        lod: node.lod - 1,
        x: 2 * node.x + (i % 2),
        y: 2 * node.y + (i >> 1),
      }));
    } else if (away > JOIN && node.chunk) {
      node.quarters?.forEach(drop);
      node.quarters = undefined;
    }
    for (const quarter of node.quarters ?? []) this.refine(quarter, eye, wanted);
  }

  /** The finest chunks that cover the whole of a node, or none. */
  private cover(node: Node): Chunk[] {
    const parts = node.quarters?.map((quarter) => this.cover(quarter));
    if (parts?.every((part) => part.length)) return parts.flat();
    return node.chunk ? [node.chunk] : [];
  }

  private show(chunks: Chunk[]): boolean {
    const same = chunks.length === this.shown.length && chunks.every((c, i) => c === this.shown[i]);
    if (same) return false;
    this.shown = chunks;
    this.clear();
    for (const chunk of chunks) this.add(chunk);
    return true;
  }

  /** Also runs as each chunk arrives, so that slow frames do not slow the loading. */
  private fetchMore(): void {
    if (performance.now() < this.retryAt) return;
    for (const node of this.waiting.splice(0, AT_ONCE - this.running)) void this.fetch(node);
  }

  private async fetch(node: Node): Promise<void> {
    node.loading = new AbortController();
    const { signal } = node.loading;
    this.running++;
    try {
      const chunk = await this.load({ lod: node.lod, x: node.x, y: node.y }, signal);
      if (!signal.aborted) node.chunk = chunk;
      this.problem = undefined;
    } catch (error) {
      if (signal.aborted) return;
      this.problem = messageOf(error);
      this.retryAt = performance.now() + RETRY_MS;
    } finally {
      node.loading = undefined;
      this.running--;
      this.fetchMore();
    }
  }
}
