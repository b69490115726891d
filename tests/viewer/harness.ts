// Starts the real daemon and a headless Chromium, and opens pages that fail on any console error.
import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

export const PATIENCE_MS = Number(process.env.PATIENCE_MS) || 60_000;

export function binary(): string {
  return process.env.NOISETILE_TEST_BINARY ?? "build/noisetile";
}

export interface Daemon {
  url: string;
  process: ChildProcess;
}

export async function startDaemon(...flags: string[]): Promise<Daemon> {
  const child = spawn(binary(), ["serve", "--listen", "127.0.0.1:0", ...flags], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  process.on("exit", () => child.kill());
  let said = "";
  for await (const line of createInterface(child.stderr)) {
    said += `${line}\n`;
    const url = line.match(/listening on (\S+)/)?.[1];
    if (url) return { url: `${url}/`, process: child };
  }
  throw new Error(`the daemon did not start:\n${said}`);
}

function findChromium(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error("chromium is not on PATH; install it, or set CHROMIUM");
  return found;
}

export function startBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      "--use-angle=swiftshader",
      "--enable-unsafe-swiftshader",
      "--disable-gpu-compositing", // Only WebGL need pay for the emulated GPU.
      "--disable-accelerated-2d-canvas",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

let shared: Promise<{ daemon: Daemon; browser: Browser }> | undefined;

/** The daemon and browser that all tests use. */
export function world(): NonNullable<typeof shared> {
  shared ??= (async () => ({ daemon: await startDaemon(), browser: await startBrowser() }))();
  return shared;
}

export async function stopWorld(): Promise<void> {
  const { daemon, browser } = await world();
  await browser.close();
  daemon.process.kill();
}

export interface Visit extends BrowserContextOptions {
  /** Where the page is, if not at the shared daemon's root. */
  root?: string;
  /** The test provokes 4xx answers, each of which the browser logs. */
  refusals?: boolean;
  /** Runs in the page before its own scripts. */
  prepare?: () => void;
}

/** Opens the viewer at `fragment` for `act`. Console errors, which include breaches of the security
 * policy, and requests that leave the page's root fail the test. */
export async function visit(
  fragment: string,
  options: Visit,
  act: (page: Page, root: string) => Promise<void>,
): Promise<void> {
  const { daemon, browser } = await world();
  const { root = daemon.url, refusals, prepare, ...settings } = options;
  const context = await browser.newContext({
    viewport: { width: 900, height: 620 },
    reducedMotion: "reduce",
    permissions: ["clipboard-read", "clipboard-write"],
    ...settings,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const faults: string[] = [];
  context.on("weberror", (error) => faults.push(String(error.error().stack)));
  context.on("console", (message) => {
    const expected = refusals && /status of 4\d\d/.test(message.text());
    if (message.type() === "error" && !expected)
      faults.push(`${message.text()} ${message.location().url}`);
  });
  context.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(root) && !/^(data|blob):/.test(url)) faults.push(`request to ${url}`);
  });
  try {
    if (prepare) await context.addInitScript(prepare);
    const page = await context.newPage();
    await page.goto(root + fragment);
    await act(page, root);
  } finally {
    await context.close();
    assert.deepEqual(faults, []);
  }
}

/** Repeats `check` until it stops throwing. */
export async function eventually<T>(check: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(100);
    }
  }
}

export async function getJson<T>(url: string): Promise<T> {
  return (await fetch(url)).json() as Promise<T>;
}

/** The number in a text such as "−1,234 m". */
export function numberIn(text: string | null): number {
  return Number.parseFloat((text ?? "").replace("−", "-").replace(/,/g, ""));
}

/** Of planet/42. */
export async function placeOf(name: string, query = ""): Promise<{ x: number; y: number }> {
  const { daemon } = await world();
  const { places } = await getJson<{ places: { name: string; x: number; y: number }[] }>(
    `${daemon.url}v1/planet/42/places.json?${query}`,
  );
  const place = places.find((other) => other.name === name);
  assert(place, `the planet has no ${name}`);
  return place;
}
