// The shapes of trees, bushes, rocks and grass, in metres, with their colours in their vertices.
import {
  BufferGeometry,
  Color,
  ConeGeometry,
  CylinderGeometry,
  Float32BufferAttribute,
  IcosahedronGeometry,
  OctahedronGeometry,
} from "three";
import { mergeGeometries, mergeVertices } from "three/addons/utils/BufferGeometryUtils.js";

export type Kind = "fir" | "oak" | "acacia" | "bush" | "rock";
/** From the nearest to the farthest. */
export type Fineness = 0 | 1 | 2;

/** From 0 to 1, and always the same for the same whole numbers. */
export function chance(first: number, second = 0): number {
  let bits = Math.imul(first | 0, 0x9e3779b1) ^ Math.imul((second | 0) + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** Roughens a shape by up to `dent` metres, and colours it, darker towards its underside. */
function finish(shape: BufferGeometry, hex: number, dent = 0): BufferGeometry {
  const part = mergeVertices(shape.deleteAttribute("uv").deleteAttribute("normal"));
  part.computeVertexNormals();
  part.computeBoundingBox();
  const [low, high] = [part.boundingBox?.min.y ?? 0, part.boundingBox?.max.y ?? 1];
  const positions = part.getAttribute("position");
  const colors: number[] = [];
  for (let i = 0; i < positions.count; i++) {
    const light = 0.5 + (0.7 * (positions.getY(i) - low)) / (high - low);
    colors.push(...new Color(hex).multiplyScalar(light).toArray());
    for (let axis = 0; axis < 3; axis++) {
      const shift = dent * (2 * chance(3 * i + axis, 100 * high) - 1);
      positions.setComponent(i, axis, positions.getComponent(i, axis) + shift);
    }
  }
  return part.setAttribute("color", new Float32BufferAttribute(colors, 3));
}

function trunk(height: number, fineness: Fineness): BufferGeometry[] {
  if (fineness === 2) return [];
  const shape = new CylinderGeometry(0.14, 0.34, height + 1, fineness ? 3 : 7, 1, true);
  return [finish(shape.translate(0, height / 2 - 0.5, 0), 0x7a624a)];
}

/** A crown of lumps within an ellipsoid; far off, the ellipsoid alone. */
function crown(
  hex: number,
  [radius, half, middle]: [number, number, number],
  fineness: Fineness,
): BufferGeometry[] {
  if (fineness === 2) {
    const shape = new OctahedronGeometry().scale(1.25 * radius, 1.25 * half, 1.25 * radius);
    return [finish(shape.translate(0, 0.8 * middle, 0), hex)];
  }
  const count = fineness ? 3 : 11;
  return Array.from({ length: count }, (_, i) => {
    const up = (2 * (i + 0.5)) / count - 1;
    const out = (fineness ? 0.4 : 0.66) * radius * Math.sqrt(1 - up * up);
    const size = fineness ? 0.78 : 0.4 + 0.16 * chance(i);
    const lump = new IcosahedronGeometry(size, 1 - fineness)
      .scale(radius, half, radius)
      .translate(out * Math.cos(2.4 * i), middle + 0.6 * half * up, out * Math.sin(2.4 * i));
    return finish(lump, hex, 0.07 * half);
  });
}

function boughs(fineness: Fineness): BufferGeometry[] {
  const tiers = [8, 3, 1][fineness] ?? 1;
  return Array.from({ length: tiers }, (_, i) => {
    const foot = 2 + (10.5 * i) / tiers;
    const height = Math.min(13.5 - foot, 23 / tiers);
    const sides = [11, 6, 4][fineness];
    const cone = new ConeGeometry(2.8 * (1 - (0.9 * i) / tiers), height, sides, 1, fineness > 0);
    return finish(
      cone.rotateY(i).translate(0, foot + height / 2, 0),
      0x35633c,
      fineness ? 0 : 0.24,
    );
  });
}

const PARTS: Record<Kind, (fineness: Fineness) => BufferGeometry[]> = {
  fir: (fineness) => [...trunk(5, fineness), ...boughs(fineness)],
  oak: (fineness) => [...trunk(6, fineness), ...crown(0x5a8534, [3.6, 3.3, 6.4], fineness)],
  acacia: (fineness) => [...trunk(5, fineness), ...crown(0x748a3a, [4, 1.2, 5.2], fineness)],
  bush: (fineness) => crown(0x60803c, [1.2, 0.9, 0.5], fineness),
  rock: (fineness) => [
    finish(new IcosahedronGeometry(0.8, fineness ? 0 : 1).scale(1.3, 0.8, 1), 0x908b82, 0.13),
  ],
};

const made = new Map<string, BufferGeometry>();

export function modelOf(kind: Kind, fineness: Fineness): BufferGeometry {
  const model = made.get(kind + fineness) ?? mergeGeometries(PARTS[kind](fineness));
  made.set(kind + fineness, model);
  return model;
}

/** A patch of blades, lit as the ground is. Its colours multiply the ground's. */
function tuft(): BufferGeometry {
  const [positions, colors, normals]: [number[], number[], number[]] = [[], [], []];
  for (let i = 0; i < 12; i++) {
    const [cos, sin] = [Math.cos(2.4 * i), Math.sin(2.4 * i)];
    const [out, height] = [0.14 * Math.sqrt(i), 0.18 + 0.26 * chance(i)];
    const [x, z] = [out * cos, out * sin];
    positions.push(x - 0.02 * sin, -0.05, z + 0.02 * cos, x + 0.02 * sin, -0.05, z - 0.02 * cos);
    positions.push(x + 0.12 * cos, height, z + 0.12 * sin);
    colors.push(0.75, 0.78, 0.75, 0.75, 0.78, 0.75, 1.7, 1.6, 1.2);
    normals.push(0, 1, 0, 0, 1, 0, 0, 1, 0);
  }
  return new BufferGeometry()
    .setAttribute("position", new Float32BufferAttribute(positions, 3))
    .setAttribute("color", new Float32BufferAttribute(colors, 3))
    .setAttribute("normal", new Float32BufferAttribute(normals, 3));
}

export const TUFT = tuft();
