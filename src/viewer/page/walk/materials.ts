// How the sky, the ground, the water and the plants are shaded. Every pattern repeats within
// PERIOD metres, so the scene's origin can move by that much unseen.
import {
  BackSide,
  DataTexture,
  DoubleSide,
  LinearFilter,
  LinearMipmapLinearFilter,
  type Material,
  MeshBasicMaterial,
  MeshLambertMaterial,
  RepeatWrapping,
  Vector3,
} from "three";
import { getFloats, ORIGIN_TILE, tileUrl } from "../api";
import { clamp } from "../util";

export const PERIOD = 4096;
export const TO_SUN = new Vector3(-0.68, 0.52, 0.52).normalize();
/** Metres from the eye at which grass has shrunk away. */
export const GRASS_REACH = 42;
const GRAIN_SIZE = 256;

export type Materials = Record<"sky" | "ground" | "water" | "plant" | "grass", Material>;

export interface Uniforms {
  grain: { value: DataTexture };
  seconds: { value: number };
  reach: { value: number };
}

/** Noise that tiles: its value in red, and its slopes in green and blue. */
export async function loadGrain(): Promise<DataTexture> {
  const query = { wrap: "xy", frequency: 8, octaves: 5, gain: 0.6, size: GRAIN_SIZE, border: 1 };
  const values = await getFloats(
    tileUrl({ noise: "perlin", seed: "1", query }, ORIGIN_TILE, ".f32"),
  );
  const side = GRAIN_SIZE + 2;
  const pixels = new Uint8Array(4 * GRAIN_SIZE ** 2);
  for (let i = 0; i < GRAIN_SIZE ** 2; i++) {
    const middle = (Math.floor(i / GRAIN_SIZE) + 1) * side + (i % GRAIN_SIZE) + 1;
    const at = (offset: number): number => values[middle + offset] ?? 0;
    const channels = [2 * at(0), 4 * (at(1) - at(-1)), 4 * (at(side) - at(-side))];
    pixels.set(
      channels.map((value) => clamp(128 + 128 * value, 0, 255)),
      4 * i,
    );
  }
  return Object.assign(new DataTexture(pixels, GRAIN_SIZE, GRAIN_SIZE), {
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    magFilter: LinearFilter,
    minFilter: LinearMipmapLinearFilter,
    generateMipmaps: true,
    anisotropy: 4,
    needsUpdate: true,
  });
}

const SHARED = `
uniform sampler2D grain;
uniform float seconds, reach;
varying vec3 place;
const vec3 toSun = vec3(${TO_SUN.toArray()});

vec3 noiseAt(vec2 at) { return texture2D(grain, at).rgb * 2.0 - 1.0; }

vec3 airColor(vec3 ray) {
  float up = max(ray.y, 0.0), sunward = max(dot(ray, toSun), 0.0);
  vec3 air = mix(vec3(0.10, 0.27, 0.68), vec3(0.60, 0.73, 0.87), exp(-4.5 * up));
  return air + vec3(0.42, 0.28, 0.10) * pow(sunward, 6.0);
}

vec3 skyColor(vec3 ray) {
  vec2 at = ray.xz / (max(ray.y, 0.0) + 0.14) * 0.06 + seconds * 0.0004;
  float cover = noiseAt(at).r + 0.7 * noiseAt(at * 0.37).r + 0.12 * noiseAt(at * 5.0).r;
  vec3 cloud = mix(vec3(1.0, 0.97, 0.93), vec3(0.66, 0.71, 0.80), smoothstep(0.3, 1.0, cover));
  return mix(airColor(ray), cloud, smoothstep(0.1, 0.55, cover) * smoothstep(0.01, 0.2, ray.y));
}
`;

const PLACE = `
vec4 placed = vec4(transformed, 1.0);
#ifdef USE_INSTANCING
placed = instanceMatrix * placed;
#endif
place = (modelMatrix * placed).xyz;
`;

const SIGHT = `
float away = distance(place, cameraPosition);
vec3 ray = (place - cameraPosition) / away;
`;

/** Blue with distance, and all air where the land ends. */
const HAZE = `
float edge = smoothstep(0.6 * reach, reach, distance(place.xz, cameraPosition.xz));
vec3 haze = max(1.0 - exp(-away / vec3(13000.0, 10500.0, 7500.0)), edge);
outgoingLight = mix(outgoingLight, airColor(ray), haze);
`;

const SKY = `
float sunward = max(dot(ray, toSun), 0.0);
outgoingLight = skyColor(ray) + vec3(1.0, 0.9, 0.7) * (pow(sunward, 3000.0) * 4.0 + pow(sunward, 150.0) * 0.3);
`;

/** The daemon's colours are as seen from the air, where the shadows of trees darken them. */
const MOTTLE = `
diffuseColor.rgb *= 0.85 + vec3(1.9, 1.45, 0.6) * exp(-6.0 * diffuseColor.g);
vec3 broad = noiseAt(place.xz / 512.0), middling = noiseAt(place.zx / 64.0);
diffuseColor.rgb *= 1.0 + broad.r * vec3(0.42, 0.24, 0.1) + middling.r * vec3(0.3, 0.2, 0.12);
`;

const GROUND = `${MOTTLE}
vec3 fine = noiseAt(place.xz / 4.0);
float steep = smoothstep(0.1, 0.35, 1.0 - (vec4(normal, 0.0) * viewMatrix).y);
float strata = noiseAt(vec2((place.x + place.z) / 512.0, place.y / 48.0)).r;
diffuseColor.rgb *= 1.0 + 0.25 * fine.r + 0.35 * steep * strata;
vec2 bumps = 0.35 * fine.gb + (0.15 + 0.6 * steep) * middling.bg + (0.1 + 0.6 * steep) * broad.gb;
normal = normalize(normal - mat3(viewMatrix) * vec3(bumps.x, 0.0, bumps.y));
`;

const WATER = `
vec2 ripples = noiseAt(place.xz / 32.0 + seconds * 0.008).gb + noiseAt(place.zx / 16.0 - seconds * 0.011).bg
  + noiseAt(place.xz / 512.0 + seconds * 0.001).gb;
vec3 facing = normalize(vec3(ripples.x, 9.0, ripples.y));
vec3 mirrored = reflect(ray, facing);
mirrored.y = abs(mirrored.y) * 0.9 + 0.1;
mirrored = normalize(mirrored);
float shine = 0.03 + 0.7 * pow(1.0 - abs(dot(ray, facing)), 5.0);
outgoingLight = mix(outgoingLight, skyColor(mirrored), shine);
outgoingLight += vec3(2.0, 1.8, 1.4) * pow(max(dot(mirrored, toSun), 0.0), 400.0);
diffuseColor.a = mix(diffuseColor.a, 1.0, shine);
`;

const LEAVES = `
vec3 sides = pow(abs((vec4(normal, 0.0) * viewMatrix).xyz), vec3(4.0));
vec3 leaves = mat3(noiseAt(place.yz / 4.0), noiseAt(place.xz / 4.0), noiseAt(place.xy / 4.0)) * sides / length(sides);
diffuseColor.rgb *= 1.0 + 0.6 * leaves.r;
normal = normalize(normal + 0.9 * leaves.gbr);
`;

const SWAY = `
vec3 root = (modelMatrix * instanceMatrix[3]).xyz;
transformed *= 1.0 - smoothstep(${GRASS_REACH / 2}.0, ${GRASS_REACH}.0, distance(root, cameraPosition));
transformed.x += transformed.y * transformed.y * 0.35 * sin(1.7 * seconds + (root.x + root.z) * PI / 8.0);
`;

/** GLSL for three points in three.js's own shaders. */
interface Stages {
  vertex?: string;
  surface?: string;
  light: string;
}

export function createMaterials(uniforms: Uniforms): Materials {
  const shade = (material: Material, { vertex = "", surface = "", light }: Stages): Material => {
    const before = (source: string, chunk: string, code: string): string =>
      source.replace(`#include <${chunk}>`, `${code}\n$&`);
    material.customProgramCacheKey = () => vertex + surface + light;
    material.onBeforeCompile = (shader) => {
      Object.assign(shader.uniforms, uniforms);
      const lit = before(shader.fragmentShader, "lights_lambert_fragment", surface);
      shader.vertexShader = SHARED + before(shader.vertexShader, "project_vertex", vertex + PLACE);
      shader.fragmentShader = SHARED + before(lit, "opaque_fragment", SIGHT + light);
    };
    return material;
  };
  const painted = (more = {}): Material => new MeshLambertMaterial({ vertexColors: true, ...more });
  return {
    sky: shade(new MeshBasicMaterial({ side: BackSide, depthWrite: false }), { light: SKY }),
    ground: shade(painted(), { surface: GROUND, light: HAZE }),
    water: shade(painted({ transparent: true }), { light: WATER + HAZE }),
    plant: shade(painted(), { surface: LEAVES, light: HAZE }),
    grass: shade(painted({ side: DoubleSide }), {
      vertex: SWAY,
      surface: `${MOTTLE} normal = normalize(vNormal);`,
      light: HAZE,
    }),
  };
}
