// Bundles the page into the folder named on the command line, and writes beside it table.c, which
// compiles those files into the binary.
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** @typedef {{ name: string, bytes: Uint8Array }} File */
/** @typedef {import("esbuild").Metafile} Metafile */

const here = dirname(fileURLToPath(import.meta.url));

/** @type {Record<string, string>} */
const contentTypes = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".woff2": "font/woff2",
};

/** Files whose names hold no hash of their content, so browsers must ask before reusing them. */
const unhashed = ["index.html", "licenses.txt"];

/** @type {import("esbuild").Plugin} */
const workerAsFile = {
  name: "worker-as-file",
  setup(bundler) {
    bundler.onLoad({ filter: /maplibre-gl-worker\.mjs$/ }, async ({ path }) => ({
      contents: await readFile(path),
      loader: "file",
    }));
  },
};

/** @returns {Promise<{ files: File[], metafile: Metafile }>} */
async function bundle() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: here,
    entryPoints: ["page/main.tsx", "page/styles/style.css"],
    outdir: "assets",
    entryNames: "[name]-[hash]",
    loader: { ".svg": "file", ".woff2": "file", ".png": "dataurl" },
    plugins: [workerAsFile],
    format: "esm",
    target: ["chrome111", "firefox121", "safari16.4"],
    legalComments: "none",
    bundle: true,
    splitting: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const files = outputFiles.map((file) => ({ name: basename(file.path), bytes: file.contents }));
  return { files, metafile };
}

/**
 * index.html, with each {{source}} replaced by the file that was made from it.
 * @param {Metafile} metafile
 * @returns {Promise<File>}
 */
async function indexPage(metafile) {
  const template = await readFile(join(here, "page/index.html"), "utf8");
  const page = template.replace(/{{(.+?)}}/g, (_, source) => {
    const made = Object.entries(metafile.outputs).find(
      ([, { entryPoint, inputs }]) => (entryPoint ?? Object.keys(inputs)[0]) === `page/${source}`,
    );
    if (!made) throw new Error(`index.html names ${source}, which is not in the bundle`);
    return made[0];
  });
  return { name: "index.html", bytes: Buffer.from(page) };
}

/**
 * The licence of every package of which something is in the bundle.
 * @param {Metafile} metafile
 * @returns {Promise<File>}
 */
async function licenses(metafile) {
  const packages = new Set(
    Object.keys(metafile.inputs).flatMap(
      (path) => path.match(/(?<=node_modules\/)(@[^/]+\/)?[^/]+/)?.[0] ?? [],
    ),
  );
  let text = "The noisetile viewer contains these packages.\n";
  for (const name of [...packages].sort()) {
    const folder = join(here, "node_modules", name);
    const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file`);
    text += `\n===== ${name} =====\n\n${await readFile(join(folder, file), "utf8")}`;
  }
  return { name: "licenses.txt", bytes: Buffer.from(text) };
}

/**
 * Saves one body, and gives the C that includes it and the viewer_body that points at it.
 * @param {string} path
 * @param {Uint8Array} bytes
 * @returns {Promise<{ definition: string, value: string }>}
 */
async function embed(path, bytes) {
  await writeFile(path, bytes);
  const symbol = `viewer_${basename(path).replace(/\W/g, "_")}`;
  const etag = createHash("sha256").update(bytes).digest("hex").slice(0, 20);
  const assembly = `.pushsection .rodata\n${symbol}: .incbin ${JSON.stringify(path)}\n.popsection`;
  return {
    definition:
      `__asm__(${JSON.stringify(assembly)});\n` +
      `extern const unsigned char ${symbol}[] __attribute__((visibility("hidden")));\n`,
    value: `{${symbol}, ${bytes.length}, "\\"${etag}\\""}`,
  };
}

/**
 * @param {File[]} files
 * @param {string} folder
 * @returns {Promise<string>}
 */
async function table(files, folder) {
  let definitions = "";
  let rows = "";
  for (const { name, bytes } of files) {
    const type = contentTypes[extname(name)];
    if (!type) throw new Error(`no content type is known for ${name}`);
    const zipped = gzipSync(bytes, { level: 9 });
    const plain = await embed(join(folder, name), bytes);
    const gzip =
      zipped.length < 0.9 * bytes.length
        ? await embed(join(folder, `${name}.gz`), zipped)
        : { definition: "", value: "{NULL, 0, NULL}" };
    const path = name === "index.html" ? "/" : `/assets/${name}`;
    const caching = unhashed.includes(name) ? "no-cache" : "public, max-age=31536000, immutable";
    definitions += plain.definition + gzip.definition;
    rows += `    {"${path}", "${type}", "${caching}", ${plain.value}, ${gzip.value}},\n`;
  }
  return `/* Generated by src/viewer/bundle.mjs. */
#include "viewer/assets.h"

${definitions}
const viewer_asset viewer_assets[] = {
${rows}};

const size_t viewer_asset_count = ${files.length};
`;
}

const output = process.argv[2];
if (!output) throw new Error("usage: node bundle.mjs FOLDER");
const folder = resolve(output, "files");
const { files, metafile } = await bundle();
const notices = await licenses(metafile);
await rm(folder, { recursive: true, force: true });
await mkdir(folder, { recursive: true });
await writeFile(join(output, notices.name), notices.bytes);
await writeFile(
  join(output, "table.c"),
  await table([await indexPage(metafile), notices, ...files], folder),
);
