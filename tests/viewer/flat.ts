// Explore on the flat map, whose tiles can be compared with the daemon's pixel for pixel.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { it } from "node:test";
import type { Page } from "playwright-core";
import { PNG } from "pngjs";
import { eventually, getJson, numberIn, visit } from "./harness";
import { flatMapShows, patchOfMap } from "./pictures";

const PERLIN = "#/explore/perlin/7?map.at=2,0.6,0.6";

function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

async function type(page: Page, name: string, text: string): Promise<void> {
  await page.getByLabel(`${name} as text`, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

function controlTests(): void {
  it("shows the daemon's hint until the mistake is mended", () =>
    visit(`${PERLIN}&range=0,2000`, {}, async (page, root) => {
      const note = page.getByRole("note");
      assert.match((await note.textContent()) ?? "", /write range=0m,2000m/);
      await type(page, "range", "0m,2000m");
      await note.waitFor({ state: "detached" });
      await flatMapShows(page, `${root}v1/perlin/7/2/2/2.png?range=0,0.5`);
    }));

  it("follows the controls, and a link restores the view", () =>
    visit(PERLIN, {}, async (page, root) => {
      const shows = (tile: string): Promise<void> => flatMapShows(page, `${root}v1/${tile}`);
      await shows("perlin/7/2/2/2.png");
      await page.getByRole("slider", { name: "octaves", exact: true }).fill("4");
      await page.getByLabel("fade", { exact: true }).selectOption("linear");
      await shows("perlin/7/2/2/2.png?octaves=4&fade=linear");
      await page.getByLabel("style", { exact: true }).selectOption("color");
      await press(page, "fire ramp");
      await page.getByRole("button", { name: "choose another" }).click();
      await press(page, "cellular");
      await page.getByRole("textbox", { name: "Seed" }).fill("a b&c");
      await press(page, "Zoom in");
      const tile = "cellular/a%20b%26c/3/4/4.png?octaves=4&style=color&ramp=fire";
      await shows(tile);
      await eventually(async () => assert.match(page.url(), /a%20b%26c\?.*map\.at=3,/));
      await visit(new URL(page.url()).hash, {}, async (copy) => {
        await flatMapShows(copy, `${root}v1/${tile}`);
        assert.equal(await copy.getByLabel("octaves as text", { exact: true }).inputValue(), "4");
      });
    }));

  it("draws every noise and world of the catalog, and each layer of terrain", () =>
    visit(
      `${PERLIN}&map.view=flat`,
      { viewport: { width: 400, height: 400 } },
      async (page, root) => {
        type Named = { name: string; layers?: Named[] };
        const { noises, worlds } = await getJson<Record<"noises" | "worlds", Named[]>>(
          `${root}v1/catalog.json`,
        );
        for (const { name, layers = [] } of [...noises, ...worlds])
          for (const query of ["", ...layers.slice(1).map((layer) => `layer=${layer.name}`)]) {
            await page.goto(`${root}#/explore/${name}/7?map.view=flat&map.at=2,0.6,0.6&${query}`);
            await flatMapShows(page, `${root}v1/${name}/7/2/2/2.png?${query}`);
          }
      },
    ));

  it("goes on past the origin, by keyboard", () =>
    visit("#/explore/perlin/7?map.at=0,-1000.5,-3.5", {}, async (page, root) => {
      await flatMapShows(page, `${root}v1/perlin/7/0/-1001/-4.png`);
      await page.locator(".leaflet-container").focus();
      await page.keyboard.press("Shift+ArrowLeft");
      await flatMapShows(page, `${root}v1/perlin/7/0/-1004/-4.png`);
      await page.locator(".readout .place").getByText("x -1001.4").waitFor();
      await press(page, "See the whole world");
      await flatMapShows(page, `${root}v1/perlin/7/2/2/2.png`);
    }));

  it("shows a refusal's detail, and keeps the last good picture", () =>
    visit(PERLIN, { refusals: true }, async (page, root) => {
      await flatMapShows(page, `${root}v1/perlin/7/2/2/2.png`);
      await type(page, "octaves", "99");
      const url = `${root}v1/perlin/7/0/0/0.png?octaves=99`;
      const { detail } = await getJson<{ detail: string }>(url);
      assert.equal(await page.getByRole("alert").textContent(), detail);
      await flatMapShows(page, `${root}v1/perlin/7/2/2/2.png`);
      await press(page, "Reset octaves");
      await page.getByRole("alert").waitFor({ state: "detached" });
    }));

  it("plays time", () =>
    visit(PERLIN, {}, async (page, root) => {
      await press(page, "Play time");
      await eventually(async () => assert.match(page.url(), /[?&]t=0\.\d*[1-9]/));
      const before = await patchOfMap(page);
      await eventually(async () => assert(!before.equals(await patchOfMap(page))));
      await press(page, "Play time");
      await page.getByText("Time and space").click();
      const t = await page.getByLabel("t as text", { exact: true }).inputValue();
      await flatMapShows(page, `${root}v1/perlin/7/2/2/2.png?t=${t}`);
    }));
}

function toolTests(): void {
  it("reads the value under the cursor, and charts a profile", () =>
    visit(`${PERLIN}&map.profile=0.4,0.5,0.7,0.6`, {}, async (page, root) => {
      await flatMapShows(page, `${root}v1/perlin/7/2/2/2.png`);
      await page.mouse.move(500, 150);
      await page.getByText("Value at cursor").waitFor();
      const [x, y] = (await page.locator(".readout .place").innerText()).match(/[\d.]+/g) ?? [];
      assert(Number(x) < 0.5 && Number(y) < 0.5);
      const { value } = await getJson<{ value: number }>(`${root}v1/perlin/7/sample?x=${x}&y=${y}`);
      await eventually(async () => {
        const shown = numberIn(await page.locator(".readout strong").textContent());
        assert(Math.abs(shown - value) < 1e-4, `${shown}, but sampled ${value}`);
      });

      const url = `${root}v1/perlin/7/line.json?from=0.4,0.5&to=0.7,0.6&count=512`;
      const { min } = await getJson<{ min: number }>(url);
      const span = page.locator(".profile output");
      await eventually(async () => assert(Math.abs(numberIn(await span.innerText()) - min) < 1e-4));
      const line = page.locator(".profile .line");
      const before = await line.getAttribute("d");
      await page.getByRole("button", { name: "Start of the profile" }).press("Shift+ArrowUp");
      await eventually(async () => assert.notEqual(await line.getAttribute("d"), before));
    }));

  it("copies addresses that work, and downloads the view", () =>
    visit(`${PERLIN}&octaves=3&style=color`, {}, async (page, root) => {
      const copied = async (name: string): Promise<string> => {
        await press(page, name);
        await page.getByRole("button", { name: `${name} copied` }).waitFor();
        return page.evaluate(() => navigator.clipboard.readText());
      };
      const saved = async (name: string): Promise<Buffer> => {
        const download = page.waitForEvent("download");
        await page.getByRole("button", { name }).click();
        return readFile(await (await download).path());
      };
      await press(page, "Use it");
      const query = "?octaves=3&style=color";
      assert.equal(await copied("Tile URL"), `${root}v1/perlin/7/{z}/{x}/{y}.png${query}`);
      const curl = `curl -o tile.png '${root}v1/perlin/7/2/2/2.png${query}'`;
      assert.equal(await copied("curl command"), curl);
      const { tiles } = await getJson<{ tiles: string[] }>(await copied("TileJSON URL"));
      await flatMapShows(page, String(tiles[0]).replace(/{[zxy]}/g, "2"));
      assert.equal(PNG.sync.read(await saved("PNG")).width, 1024);
      assert.equal((await saved("r16")).length, 2 * 1025 * 1025);
      assert.equal((await saved("GLB")).toString("latin1", 0, 4), "glTF");
    }));
}

export function flatTests(): void {
  controlTests();
  toolTests();
}
