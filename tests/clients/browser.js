// Runs a recipe of the docs, as printed, in headless Chromium. A console error, or a request to any
// host but the page's own and the daemon, fails the test.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";
import { withDaemon } from "./harness.js";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const PATIENCE_MS = 240_000;
const TYPES = {
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  "": "text/html",
};

/** The first block of code in that language under a heading of a page in docs/. */
export function recipe(page, heading, language = "js") {
  const text = readFileSync(join(HERE, "../../docs", page), "utf8");
  return text.split(`# ${heading}\n`)[1].split(`\`\`\`${language}\n`)[1].split("```")[0];
}

/** A static host that takes ranges, for these files and for the packages. */
async function serve(files) {
  const server = createServer(({ url, headers }, response) => {
    const { pathname } = new URL(url, "http://page");
    const installed = pathname.startsWith("/node_modules/") && existsSync(join(HERE, pathname));
    const file = installed ? readFileSync(join(HERE, pathname)) : files[pathname];
    if (!file) return response.writeHead(404).end();
    const [first, last] = headers.range?.match(/\d+/g).map(Number) ?? [];
    const body = first === undefined ? file : file.subarray(first, last + 1);
    response.writeHead(first === undefined ? 200 : 206, {
      "Content-Type": TYPES[extname(pathname)] ?? "application/octet-stream",
      "Content-Length": body.length,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** MapLibre and Cesium are loaded as they ship, and find their own workers. */
function pageFiles(code, [width, height]) {
  const imports = {
    "maplibre-gl": "/node_modules/maplibre-gl/dist/maplibre-gl.mjs",
    cesium: "/node_modules/cesium/Build/Cesium/index.js",
  };
  const [script] = buildSync({
    stdin: { contents: code, resolveDir: HERE },
    bundle: true,
    format: "esm",
    external: Object.keys(imports),
    write: false,
    logLevel: "error",
  }).outputFiles;
  const page = `<link rel="icon" href="data:,">
    <link rel="stylesheet" href="/node_modules/cesium/Build/Cesium/Widgets/CesiumWidget/CesiumWidget.css">
    <style>body { margin: 0; background: black; overflow: hidden }</style>
    <div id="map" style="position: relative; width: ${width}px; height: ${height}px"></div>
    <script>CESIUM_BASE_URL = "/node_modules/cesium/Build/Cesium/"</script>
    <script type="importmap">${JSON.stringify({ imports })}</script>
    <script type="module" src="page.js"></script>`;
  return { "/": Buffer.from(page), "/page.js": Buffer.from(script.contents) };
}

function launch() {
  const found = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? found.find(existsSync),
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"],
    timeout: PATIENCE_MS,
  });
}

/** Calls act with a page that has run code, in which localhost:8080 stands for a daemon. The code
 * ends by setting `shown`. Gives act the paths that the daemon has been asked for, too. */
export function withPage(code, { files = {}, size = [256, 256] }, act) {
  return withDaemon(async (origin) => {
    const made = pageFiles(code.replaceAll("http://localhost:8080", origin), size);
    const server = await serve({ ...made, ...files });
    const root = `http://127.0.0.1:${server.address().port}`;
    const faults = [];
    const asked = [];
    let browser;
    try {
      browser = await launch();
      const page = await browser.newPage({ viewport: { width: size[0], height: size[1] } });
      page.setDefaultTimeout(PATIENCE_MS);
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      await page.route(
        (url) => url.origin !== origin && url.origin !== root,
        (route) => {
          faults.push(`request to ${route.request().url()}`);
          return route.abort();
        },
      );
      page.on("request", (request) => {
        if (request.url().startsWith(origin)) asked.push(request.url().slice(origin.length));
      });
      await page.goto(root);
      await eventually(async () => assert(faults.length || (await page.evaluate("!!self.shown"))));
      assert.deepEqual(faults, []);
      await act(page, asked);
      assert.deepEqual(faults, []);
    } finally {
      await browser?.close();
      server.close();
      server.closeAllConnections();
    }
  });
}

/** Repeats check until it stops throwing. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await pause(200)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The red, green and blue of each pixel on the screen. */
export async function screenColors(page) {
  const { data } = PNG.sync.read(await page.screenshot());
  return Array.from({ length: data.length / 4 }, (_, i) => [...data.subarray(4 * i, 4 * i + 3)]);
}
