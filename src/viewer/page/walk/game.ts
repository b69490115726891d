// The scene and its loop. The scene's origin follows the walker, so the GPU's floats only ever hold
// a few kilometres, and nothing shakes however far the walk goes.
import {
  type DataTexture,
  DirectionalLight,
  HemisphereLight,
  Mesh,
  PerspectiveCamera,
  Scene,
  SphereGeometry,
  Vector3,
  WebGLRenderer,
} from "three";
import type { Field } from "../api";
import { clamp, prefersStillness } from "../util";
import { type Chunk, loadChunk, type Square } from "./chunk";
import { Input } from "./input";
import { Land } from "./land";
import {
  createMaterials,
  GRASS_REACH,
  type Materials,
  PERIOD,
  TO_SUN,
  type Uniforms,
} from "./materials";
import { loadSpots, plant, sow } from "./plants";
import { EYE_HEIGHT, Walker } from "./walker";

export { loadGrain } from "./materials";

const DETAILS = {
  low: { size: 33, coarsest: 6, lastWooded: 2, rich: false },
  high: { size: 65, coarsest: 7, lastWooded: 4, rich: true },
};
export type Detail = keyof typeof DETAILS;
export type WalkCanvas = HTMLCanvasElement & { game?: Game };

const [SHADOW_METRES, SHADOW_PIXELS] = [320, 4096];
/** While chunks arrive and nothing else moves, drawing leaves them most of the time. */
const LOADING_FRAME_MS = 3000;

function createSun(): DirectionalLight {
  const sun = new DirectionalLight(0xffefd6, 3.3);
  const half = SHADOW_METRES / 2;
  sun.castShadow = true;
  sun.shadow.mapSize.setScalar(SHADOW_PIXELS);
  Object.assign(sun.shadow, { normalBias: 0.15, radius: 2 });
  Object.assign(sun.shadow.camera, {
    left: -half,
    right: half,
    top: half,
    bottom: -half,
    far: 800,
  });
  return sun;
}

/** Moves by whole pixels of the shadow map, or the edges of shadows would crawl. */
function aimSun(sun: DirectionalLight, at: Vector3): void {
  const across = new Vector3(0, 1, 0).cross(TO_SUN).normalize();
  sun.target.position.copy(at);
  for (const axis of [across, TO_SUN.clone().cross(across)])
    sun.target.position.addScaledVector(axis, -(at.dot(axis) % (SHADOW_METRES / SHADOW_PIXELS)));
  sun.position.copy(sun.target.position).addScaledVector(TO_SUN, 400);
}

export class Game {
  readonly land: Land;
  readonly walker: Walker;
  readonly renderer: WebGLRenderer;
  readonly sky: Mesh;
  private readonly detail: (typeof DETAILS)[Detail];
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(60);
  private readonly sun = createSun();
  private readonly uniforms: Uniforms;
  private readonly materials: Materials;
  private readonly input: Input;
  private readonly ending = new AbortController();
  private drawn = { view: "", at: 0, stale: true };

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly field: Field,
    detail: Detail,
    grain: DataTexture,
  ) {
    this.detail = DETAILS[detail];
    this.renderer = new WebGLRenderer({ canvas, antialias: this.detail.rich });
    this.renderer.shadowMap.enabled = this.detail.rich;
    this.land = new Land(this.detail.coarsest, (square, signal) => this.load(square, signal));
    this.walker = new Walker(this.land);
    this.input = new Input(canvas, this.walker, this.ending.signal);
    this.uniforms = {
      grain: { value: grain },
      seconds: { value: 0 },
      reach: { value: this.land.reach },
    };
    this.materials = createMaterials(this.uniforms);
    this.sky = new Mesh(new SphereGeometry(1.5 * this.land.reach), this.materials.sky);
    this.sky.renderOrder = 1;
    this.camera.far = 2 * this.land.reach;
    const daylight = new HemisphereLight(0xb9d3ff, 0x8a8562, 1.5);
    this.scene.add(this.land, this.sky, this.sun, this.sun.target, daylight);
  }

  /** One frame. It draws only if something has changed. */
  advance(seconds: number): void {
    if (this.land.follow(this.walker)) this.drawn.stale = true;
    this.walker.advance(seconds, this.input.read(seconds));
    const windy = !prefersStillness();
    if (windy) this.uniforms.seconds.value += seconds;
    const due = this.land.missing === 0 || performance.now() > this.drawn.at + LOADING_FRAME_MS;
    if (windy || (due && this.drawn.stale) || this.drawn.view !== this.view()) this.draw();
  }

  draw(): void {
    const { x, y, z, heading, pitch, altitude } = this.walker;
    const [east, south] = [PERIOD * Math.round(x / PERIOD), PERIOD * Math.round(z / PERIOD)];
    for (const chunk of this.land.shown) {
      chunk.position.set(chunk.west - east, 0, chunk.north - south);
      if (this.detail.rich && chunk.square.lod === 0) this.tendGrass(chunk);
    }
    this.land.visible = y !== undefined;
    this.camera.position.set(x - east, (y ?? 0) + EYE_HEIGHT, z - south);
    this.camera.rotation.set(pitch, -heading, 0, "YXZ");
    this.camera.near = clamp(altitude / 10, 0.25, 50);
    this.sky.position.copy(this.camera.position);
    aimSun(this.sun, this.camera.position.clone().setY((y ?? 0) - altitude));
    this.fitCanvas();
    this.renderer.render(this.scene, this.camera);
    this.drawn = { view: this.view(), at: performance.now(), stale: false };
  }

  release(): void {
    this.ending.abort();
    this.land.release();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private view(): string {
    const { x, y, z, heading, pitch } = this.walker;
    return [x, y, z, heading, pitch, this.canvas.clientWidth, this.canvas.clientHeight].join();
  }

  private fitCanvas(): void {
    const { canvas } = this;
    const density = this.detail.rich ? Math.min(devicePixelRatio, 1.5) : 1;
    const width = Math.ceil(canvas.clientWidth * density);
    const height = Math.ceil(canvas.clientHeight * density);
    if (width !== canvas.width || height !== canvas.height)
      this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
  }

  private tendGrass(chunk: Chunk): void {
    const { x, z, altitude } = this.walker;
    const gap = (at: number): number => Math.max(0, -at, at - chunk.width);
    const near = Math.hypot(gap(x - chunk.west), gap(z - chunk.north), altitude) < GRASS_REACH;
    const grass = chunk.getObjectByName("grass");
    if (grass) grass.visible = near;
    else if (near) chunk.add(sow(chunk, this.materials.grass));
  }

  private async load(square: Square, signal: AbortSignal): Promise<Chunk> {
    const { size, lastWooded, rich } = this.detail;
    const [chunk, spots] = await Promise.all([
      loadChunk(this.field, square, size, this.materials, signal),
      square.lod <= lastWooded ? loadSpots(this.field, square, signal) : [],
    ]);
    plant(chunk, spots, this.materials.plant, rich ? 0 : 1);
    return chunk;
  }
}
