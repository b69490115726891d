// The world editor: live changes, errors in their place, and files that the daemon loads.
import assert from "node:assert/strict";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { it } from "node:test";
import type { Page } from "playwright-core";
import { eventually, startDaemon, visit } from "./harness";
import { flatMapShows } from "./pictures";

const VIEW = "map.view=flat&map.panel=graph&map.at=1,0.7,0.7";

const HILLS = `{
  "version": 1, // with a comment, an accent (é) and a trailing comma
  "knobs": {"lift": {"default": 0, "min": -1, "max": 1, "help": "Raises it"}},
  "layers": {"height": "out"},
  "nodes": {
    "hills": {"type": "perlin", "frequency": 8},
    "out": {"type": "add", "a": "hills", "b": "lift"},
  }
}`;

function customTile(root: string, text: string): string {
  return `${root}v1/custom/7/1/1/1.png?graph=${Buffer.from(text).toString("base64url")}`;
}

function code(page: Page): ReturnType<Page["locator"]> {
  return page.locator(".cm-content");
}

/** By keys, since fill() selects behind CodeMirror's back and then races its noticing. */
async function typeOver(page: Page, text: string): Promise<void> {
  await code(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export function editorTests(): void {
  it("edits a built-in world through custom", () =>
    visit(`#/explore/terrain/7?${VIEW}`, {}, async (page, root) => {
      await code(page).getByText('"version"').click();
      await page.keyboard.press("End");
      await page.keyboard.type(" ");
      await eventually(async () => assert.match(page.url(), /#\/explore\/custom\/7\?.*graph=/));
      const graph = new URLSearchParams(page.url().split("?")[1]).get("graph");
      const bytesOf = async (tile: string): Promise<ArrayBuffer> =>
        (await fetch(`${root}v1/${tile}`)).arrayBuffer();
      const original = await bytesOf("terrain/7/1/1/1.f32");
      assert.deepEqual(await bytesOf(`custom/7/1/1/1.f32?graph=${graph}`), original);
      await flatMapShows(page, `${root}v1/terrain/7/1/1/1.png`);
    }));

  it("marks an error where it is, and saves a file that --worlds loads", () =>
    visit(`#/explore/perlin/7?${VIEW}`, { refusals: true }, async (page, root) => {
      await code(page).getByText('"perlin"').waitFor();
      await typeOver(page, HILLS.replace('"a": "hills"', '"a": "hils"'));
      assert.match(await page.getByRole("alert").innerText(), /line 7: nodes\.out\.a: .*hils/);
      assert.equal(await page.locator(".cm-lintRange-error").innerText(), '"a"');

      await typeOver(page, HILLS);
      await flatMapShows(page, customTile(root, HILLS));
      assert.equal(await page.locator(".cm-lintRange-error").count(), 0);

      const download = page.waitForEvent("download");
      await page.getByRole("button", { name: "Save" }).click();
      const folder = await mkdtemp(join(tmpdir(), "noisetile-viewer-"));
      await (await download).saveAs(join(folder, (await download).suggestedFilename()));
      const other = await startDaemon("--worlds", folder);
      try {
        await flatMapShows(page, `${other.url}v1/my-world/7/1/1/1.png`);
      } finally {
        other.process.kill();
        await rm(folder, { recursive: true });
      }

      await page.getByRole("radio", { name: "controls" }).check();
      await page.getByRole("slider", { name: "lift" }).fill("0.25");
      await flatMapShows(page, `${customTile(root, HILLS)}&lift=0.25`);
    }));

  it("opens a UTF-16 file with Windows line ends", () =>
    visit(`#/explore/perlin/7?${VIEW}`, {}, async (page, root) => {
      await code(page).getByText('"perlin"').waitFor();
      const buffer = Buffer.from(`\ufeff${HILLS.replace(/\n/g, "\r\n")}`, "utf16le");
      const file = { name: "hills.json", mimeType: "application/json", buffer };
      await page.getByLabel("Open").setInputFiles(file);
      await flatMapShows(page, customTile(root, HILLS));
    }));
}
