// The lessons: that each draws, answers its controls, and tells the truth.
import assert from "node:assert/strict";
import { it } from "node:test";
import type { Locator } from "playwright-core";
import { eventually, numberIn, visit } from "./harness";
import { canvasPixels, countColours } from "./pictures";

const LESSONS = [
  { id: "kinds", canvases: 4, charts: 4, slider: "frequency", to: "9" },
  { id: "scale", canvases: 0, charts: 1, slider: "amplitude", to: "0.5" },
  { id: "octaves", canvases: 9, charts: 1, slider: "gain", to: "0.7" },
  { id: "fade", canvases: 3, charts: 3, slider: "frequency", to: "3" },
  { id: "lattice", canvases: 1, charts: 0, slider: "frequency", to: "6" },
  { id: "time", canvases: 1, charts: 0, slider: "frequency", to: "5" },
  { id: "walkers", canvases: 3, charts: 0, slider: "rate", to: "0.02" },
  { id: "flow", canvases: 2, charts: 0, slider: "frequency", to: "5" },
  { id: "pyramid", canvases: 3, charts: 0, slider: "level", to: "14" },
];

/** All that a lesson has drawn, once none of it is blank. */
async function drawingOf(lesson: Locator, canvases: number, charts: number): Promise<Buffer> {
  const pictures = await Promise.all((await lesson.locator("canvas").all()).map(canvasPixels));
  const paths = await lesson.locator(".chart .line").all();
  const lines = await Promise.all(paths.map(async (path) => (await path.getAttribute("d")) ?? ""));
  assert.equal(pictures.filter((pixels) => countColours(pixels) > 20).length, canvases);
  assert.equal(lines.filter((line) => new Set(line.match(/ [\d.]+/g)).size > 20).length, charts);
  return Buffer.concat([...pictures, Buffer.from(lines.join())]);
}

export function learnTests(): void {
  it("draws each lesson, and redraws it when a slider moves", () =>
    visit("#/learn", {}, async (page) => {
      for (const { id, canvases, charts, slider, to } of LESSONS) {
        const lesson = page.locator(`#${id}`);
        const drawing = (): Promise<Buffer> => drawingOf(lesson, canvases, charts);
        const before = await eventually(drawing);
        await lesson.getByRole("slider", { name: slider }).fill(to);
        await eventually(async () => assert(!before.equals(await drawing()), `${id} is unchanged`));
      }
      assert.equal(await page.locator(".lesson").count(), LESSONS.length);
      assert.equal(await page.getByRole("alert").count(), 0);
    }));

  it("blends the lattice's dot products into the value that the server samples", () =>
    visit("#/learn/lattice", {}, async (page) => {
      const seen = new Set<number>();
      for (const gradients of ["uniform", "diagonal", "6", "8"]) {
        await page.getByRole("radio", { name: gradients, exact: true }).check();
        await page.locator(".lattice").press("Shift+ArrowRight");
        await eventually(async () => {
          const texts = await page.locator(".sums dd").allTextContents();
          const [blended = 0, sampled = 9] = texts.map(numberIn);
          assert(Math.abs(blended - sampled) < 0.0015 && !seen.has(sampled), texts.join(" and "));
          seen.add(sampled);
        });
        assert.equal(await page.locator(".lattice .corner").count(), 4);
      }
    }));

  it("moves the mesh, the walkers and the particles when asked to play", () =>
    visit("#/learn", {}, async (page) => {
      for (const id of ["time", "walkers", "flow"]) {
        const lesson = page.locator(`#${id}`);
        const canvas = lesson.locator("canvas").first();
        await eventually(async () => assert(countColours(await canvasPixels(canvas)) > 20));
        const still = await canvasPixels(canvas);
        await lesson.getByRole("button", { name: "Play" }).click();
        await eventually(async () => assert(!still.equals(await canvasPixels(canvas))));
        await lesson.getByRole("button", { name: "Pause" }).click();
      }
    }));
}
