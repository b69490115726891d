// What the tests of the examples share.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { scratchFile, withDaemon } from "../clients/harness.js";

export const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
export const example = (name) => pathOf(`../../docs/examples/${name}`);

/** Calls use with the address of a world on a daemon of its own. */
export const withWorld = (use) =>
  withDaemon((origin) => use(`${origin}/v1/realm/${process.env.SEED ?? 42}`));

/** A copy of an example, which engines may write to. */
export function copyOf(name, to = scratchFile(name)) {
  cpSync(example(name), to, { recursive: true });
  return to;
}

/** With a home of its own. */
export const ENV = {
  ...process.env,
  HOME: scratchFile(""),
  PATH: `${process.env.PATH}:/usr/games`,
};

/** Runs a program, and gives { stdout, stderr }; rejects if it fails. */
export function launch(program, words, options = {}) {
  const limits = { timeout: 240_000, maxBuffer: 1 << 26 };
  return promisify(execFile)(program, words, { env: ENV, ...limits, ...options });
}

export async function freePort() {
  const socket = createSocket("udp4").bind(0, "127.0.0.1");
  await once(socket, "listening");
  const { port } = socket.address();
  socket.close();
  return port;
}

export async function get(url, options) {
  const reply = await fetch(url, options);
  if (!reply.ok) assert.fail(`${url}: ${await reply.text()}`);
  return reply;
}

/** What chunk/sample gives at points of [east, south] metres. */
export async function sample(world, points, query = "") {
  const post = { method: "POST", body: JSON.stringify(points) };
  return (await (await get(`${world}/chunk/sample${query}`, post)).json()).values;
}

export function assertNear(found, wanted, slack, what = "") {
  assert(Math.abs(found - wanted) <= slack, `${what} ${found} is not within ${slack} of ${wanted}`);
}
