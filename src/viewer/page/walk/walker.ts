// The body that walks, swims and flies. Its position is in doubles: metres east, up and south.
import { clamp } from "../util";
import type { Land } from "./land";

export const EYE_HEIGHT = 1.7;
/** Doubles keep a quarter of a millimetre this far out. */
export const FARTHEST = 2 ** 40;
const [WALK_SPEED, FLY_SPEED, HURRY] = [4.5, 25, 4];
const [GRAVITY, JUMP_SPEED] = [18, 6];
/** How far below the surface the feet of a swimmer hang. */
const DRAUGHT = 1.2;

/** What the player asks for; each from -1 to 1. */
export interface Intent {
  forward: number;
  right: number;
  up: number;
  hurry: boolean;
}

export class Walker {
  x = 0;
  z = 0;
  /** Of the feet, above the ground or the water that bears them. */
  altitude = 0;
  /** Of the feet, above the sea; undefined until there is ground. */
  y: number | undefined;
  /** Radians clockwise from north, and up from level. */
  heading = 0;
  pitch = 0;
  flying = false;
  private rise = 0;

  constructor(private readonly land: Land) {}

  turn(right: number, up: number): void {
    this.heading += right;
    this.pitch = clamp(this.pitch + up, -Math.PI / 2, Math.PI / 2);
  }

  /** Stands on whatever is drawn, however coarse, and waits where nothing is. */
  advance(seconds: number, intent: Intent): void {
    const hurry = intent.hurry ? HURRY : 1;
    const speed = hurry * (this.flying ? FLY_SPEED + this.altitude / 4 : WALK_SPEED);
    const stride = (speed * seconds) / Math.max(1, Math.hypot(intent.forward, intent.right));
    const ahead = intent.forward * (this.flying ? Math.cos(this.pitch) : 1);
    const [sin, cos] = [Math.sin(this.heading), Math.cos(this.heading)];
    const x = this.x + stride * (ahead * sin + intent.right * cos);
    const z = this.z + stride * (intent.right * sin - ahead * cos);
    const floor = this.floorAt(x, z);
    if (floor === undefined) return;
    let y = this.y ?? floor + this.altitude;
    if (this.flying) {
      this.rise = 0;
      y += stride * (intent.up + intent.forward * Math.sin(this.pitch));
      y = Math.min(y, floor + this.land.reach / 2);
    } else if (this.altitude > 0) {
      this.rise -= GRAVITY * seconds;
      y += this.rise * seconds;
    } else {
      this.rise = intent.up > 0 ? JUMP_SPEED : 0;
      y = floor + this.rise * seconds;
    }
    [this.x, this.y, this.z] = [x, Math.max(y, floor), z];
    this.altitude = this.y - floor;
  }

  private floorAt(x: number, z: number): number | undefined {
    const chunk = this.land.chunkAt(x, z);
    if (!chunk) return undefined;
    const [east, south] = [x - chunk.west, z - chunk.north];
    return Math.max(chunk.heightAt(east, south), chunk.waterAt(east, south) - DRAUGHT);
  }
}
