// Running noisetile and other programs for the client tests.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const binary = process.env.NOISETILE_TEST_BINARY;
// Debian's Python packages are for Debian's interpreter, which need not be the first on the PATH.
export const python = process.env.PYTHON ?? "/usr/bin/python3";

const scratch = mkdtempSync(join(tmpdir(), "noisetile-clients-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** The path of a file that is removed at exit, written first if there are contents. */
export function scratchFile(name, contents) {
  const path = join(scratch, name);
  if (contents !== undefined) writeFileSync(path, contents);
  return path;
}

/** The standard output of a program; throws if it fails. */
export function run(program, ...words) {
  return execFileSync(program, words, { maxBuffer: 1 << 28, timeout: 120_000 });
}

export const render = (target) => run(binary, "render", target, "-o", "-");
export const renderJson = (target) => JSON.parse(render(target));

/** The path of an export. */
export function exported(name, target, ...flags) {
  const path = scratchFile(name);
  const result = spawnSync(binary, ["export", target, ...flags, "-o", path]);
  assert.equal(result.status, 0, String(result.stderr));
  return path;
}

/** Calls use with the origin of a daemon on a free loopback port, and stops it afterwards. */
export async function withDaemon(use) {
  const daemon = spawn(binary, ["serve", "--listen", "127.0.0.1:0"], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(daemon, "exit");
  try {
    const origin = await new Promise((resolve, reject) => {
      let said = "";
      daemon.stderr.on("data", (text) => {
        said += text;
        const found = said.match(/listening on (\S+)\n/);
        if (found) resolve(found[1]);
      });
      exited.then(() => reject(new Error(`the daemon ended: ${said}`)), reject);
    });
    return await use(origin);
  } finally {
    daemon.kill();
    await exited;
  }
}
