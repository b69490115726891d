// One chunk: its meshes as the daemon made them, and the height of its surface at any point.
import { type BufferGeometry, Color, Group, InstancedMesh, Mesh } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { type Field, fieldUrl, type Query, request } from "../api";
import { clamp } from "../util";
import type { Materials } from "./materials";

/** Metres across a chunk at lod 0. */
export const SPAN = 64;

export interface Square {
  lod: number;
  x: number;
  y: number;
}

export function widthOf(lod: number): number {
  return SPAN * 2 ** lod;
}

export function chunkUrl(field: Field, square: Square, ending: string, more: Query): string {
  return fieldUrl(field, `chunk/${square.x}/${square.y}${ending}`, { lod: square.lod, ...more });
}

/** Positions in a chunk are metres from its own north-west corner, so that they suit floats. */
export class Chunk extends Group {
  readonly width: number;
  readonly west: number;
  readonly north: number;
  /** For each sample; NaN away from water. */
  private readonly waterLevels: Float32Array | undefined;

  constructor(
    readonly square: Square,
    readonly size: number,
    readonly ground: Mesh,
    water: Mesh | undefined,
  ) {
    super();
    this.width = widthOf(square.lod);
    this.west = square.x * this.width;
    this.north = square.y * this.width;
    this.add(ground);
    if (water) this.add(water);
    this.waterLevels = water && this.levelsOf(water.geometry);
  }

  /** The index of the sample nearest to a point. */
  private sampleAt(x: number, z: number): number {
    const steps = (this.size - 1) / this.width;
    return Math.round(z * steps) * this.size + Math.round(x * steps);
  }

  /** On the very triangles that are drawn, which part each square from north-east to south-west. */
  heightAt(x: number, z: number): number {
    const { size } = this;
    const positions = this.ground.geometry.getAttribute("position");
    const [u, v] = [(x / this.width) * (size - 1), (z / this.width) * (size - 1)];
    const [column, row] = [clamp(Math.floor(u), 0, size - 2), clamp(Math.floor(v), 0, size - 2)];
    const [east, south] = [u - column, v - row];
    const at = (offset: number): number => positions.getY(row * size + column + offset);
    return east + south <= 1
      ? at(0) * (1 - east - south) + at(1) * east + at(size) * south
      : at(size + 1) * (east + south - 1) + at(1) * (1 - south) + at(size) * (1 - east);
  }

  colorAt(x: number, z: number): Color {
    const colors = this.ground.geometry.getAttribute("color");
    return new Color().fromBufferAttribute(colors, this.sampleAt(x, z));
  }

  /** The level of the water's surface, or -Infinity if none is near. */
  waterAt(x: number, z: number): number {
    const level = this.waterLevels?.[this.sampleAt(x, z)] ?? Number.NaN;
    return Number.isNaN(level) ? -Infinity : level;
  }

  release(): void {
    this.removeFromParent();
    this.traverse((part) => {
      if (part instanceof InstancedMesh) part.dispose();
      else if (part instanceof Mesh) part.geometry.dispose();
    });
  }

  private levelsOf(water: BufferGeometry): Float32Array {
    const levels = new Float32Array(this.size ** 2).fill(Number.NaN);
    const positions = water.getAttribute("position");
    for (let i = 0; i < positions.count; i++)
      levels[this.sampleAt(positions.getX(i), positions.getZ(i))] = positions.getY(i);
    return levels;
  }
}

export async function loadChunk(
  field: Field,
  square: Square,
  size: number,
  materials: Materials,
  signal: AbortSignal,
): Promise<Chunk> {
  const response = await request(chunkUrl(field, square, ".glb", { size }), signal);
  const { scene } = await new GLTFLoader().parseAsync(await response.arrayBuffer(), "");
  const [ground, water] = (["ground", "water"] as const).map((name) => {
    const found = scene.getObjectByName(name);
    if (!(found instanceof Mesh)) return undefined;
    return Object.assign(new Mesh(found.geometry, materials[name]), { name, receiveShadow: true });
  });
  if (!ground) throw new Error("A chunk came without ground.");
  return new Chunk(square, size, ground, water);
}
