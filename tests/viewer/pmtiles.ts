// The recipe of docs/export.md that gives MapLibre the heights of a PMTiles file, run as printed.
import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { it } from "node:test";
import { binary, eventually, getJson, visit, world } from "./harness";

const PACKAGES = ["src/viewer/node_modules", "tests/viewer/node_modules"].map((path) =>
  resolve(path),
);
const PAGE = `<link rel="icon" href="data:,"><div id="map" style="height: 400px"></div>
<script type="module" src="page.js"></script>`;
const PLACE = { lon: 70.3, lat: -13.9 };

function recipe(language: string): string {
  const section = readFileSync("docs/export.md", "utf8").split("## In MapLibre")[1] ?? "";
  return section.split(`\`\`\`${language}\n`)[1]?.split("```")[0] ?? "";
}

function bundle(input: string, ...files: string[]): Buffer {
  return execFileSync(`${PACKAGES[0]}/.bin/esbuild`, ["--bundle", "--format=esm", ...files], {
    input,
    env: { ...process.env, NODE_PATH: PACKAGES.join(":") },
    maxBuffer: 1 << 26,
  });
}

function exportArchive(): Buffer {
  const folder = mkdtempSync(join(tmpdir(), "noisetile-pmtiles-"));
  try {
    symlinkSync(dirname(resolve(binary())), join(folder, "build"));
    execSync(recipe("sh"), { cwd: folder, stdio: "ignore" });
    return readFileSync(join(folder, "world.pmtiles"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A static host, which takes ranges. */
async function serve(files: Record<string, Buffer>): Promise<Server> {
  const server = createServer(({ url = "", headers }, response) => {
    const file = files[url] ?? Buffer.alloc(0);
    const [first, last] = headers.range?.match(/\d+/g)?.map(Number) ?? [];
    const body = first === undefined ? file : file.subarray(first, Number(last) + 1);
    response.writeHead(first === undefined ? 200 : 206, {
      "Content-Type": url.endsWith(".js") ? "text/javascript" : "text/html",
      "Content-Length": body.length,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

export function pmtilesTests(): void {
  it("has a recipe that gives MapLibre the true heights of a PMTiles file", async () => {
    const server = await serve({
      "/": Buffer.from(PAGE),
      "/world.pmtiles": exportArchive(),
      "/worker.js": bundle("", `${PACKAGES[0]}/maplibre-gl/dist/maplibre-gl-worker.mjs`),
      "/page.js": bundle(`import { setWorkerUrl } from "maplibre-gl";
        setWorkerUrl(new URL("worker.js", location.href).href);
        ${recipe("js")}
        map.jumpTo({ center: [${PLACE.lon}, ${PLACE.lat}], zoom: 5 });
        window.shown = map;`),
    });
    const root = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const query = `wrap=sphere&zoom=4&units=m&lon=${PLACE.lon}&lat=${PLACE.lat}`;
    const { url } = (await world()).daemon;
    const { value } = await getJson<{ value: number }>(`${url}v1/terrain/42/sample?${query}`);
    try {
      await visit("", { root }, (page) =>
        eventually(async () => {
          const seen = await page.evaluate(
            `shown.queryTerrainElevation([${PLACE.lon}, ${PLACE.lat}])`,
          );
          assert(
            Math.abs(value) > 1000 && Math.abs(Number(seen) - value) < 100,
            `${seen}, not ${value}`,
          );
        }),
      );
    } finally {
      server.close();
      server.closeAllConnections();
    }
  });
}
