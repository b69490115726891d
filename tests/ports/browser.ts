// The installed package in Chromium, beside the daemon. npm.sh runs this in the folder to serve.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { after, describe, it } from "node:test";
import { PNG } from "pngjs";
import { stopWorld, visit, world } from "../viewer/harness";

const PLACE = [3, 4, 3];
// The module has no type here, as on many hosts.
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript" };

const server = createServer(async (request, response) => {
  const path = new URL(request.url ?? "", "http://localhost").pathname;
  const body = await readFile(`.${path}`).catch(() => undefined);
  const type = TYPES[extname(path)] ?? "application/octet-stream";
  response.writeHead(body ? 200 : 404, { "Content-Type": type }).end(body);
});

async function inPage<T>(call: string): Promise<T> {
  if (!server.listening) await once(server.listen(0, "127.0.0.1"), "listening");
  const root = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  let result: T | undefined;
  await visit("page.html", { root }, async (page) => {
    result = await page.evaluate(`${call}([${PLACE}])`);
  });
  return result as T;
}

async function served(ending: string): Promise<ArrayBuffer> {
  const { daemon } = await world();
  return (await fetch(`${daemon.url}v1/terrain/42/${PLACE.join("/")}${ending}`)).arrayBuffer();
}

describe("the package in Chromium", { timeout: 300_000 }, () => {
  after(() => {
    server.close();
    return stopWorld();
  });

  it("draws the daemon's tile in a page, with no bundler", async () => {
    const { values, grays } = await inPage<{ values: number[]; grays: number[] }>("draw");
    assert.deepEqual(values, [...new Float32Array(await served(".f32?wrap=sphere"))]);
    const picture = PNG.sync.read(Buffer.from(await served(".png?wrap=sphere&style=gray")));
    assert.ok(new Set(grays).size > 20);
    // The page rounds in doubles, and the daemon in floats.
    assert.ok(grays.every((gray, i) => Math.abs(gray - picture.data.readUInt8(4 * i)) <= 1));
  });

  it("gives the daemon's tile in a bundled worker", async () => {
    const expected = [...new Float32Array(await served(".f32?wrap=sphere"))];
    assert.deepEqual(await inPage("askWorker"), expected);
  });
});
