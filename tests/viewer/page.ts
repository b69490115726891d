// The page as a whole: its headers, and proxies, phones, dark mode, no WebGL and hostile links.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { it } from "node:test";
import { visit, world } from "./harness";
import { flatMapShows, globeSettles } from "./pictures";

const PREFIX = "/maps/noise/";
const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true };
const MARKUP = '<img src=x id="planted">';

/** Serves `target` under PREFIX. */
async function startProxy(target: string): Promise<Server> {
  const proxy = createServer(({ url = "", headers }, response) => {
    request(target + url.slice(PREFIX.length), { headers }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers));
    })
      .on("error", () => response.destroy())
      .end();
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return proxy;
}

function withoutWebGl(): void {
  const { getContext } = HTMLCanvasElement.prototype;
  Object.assign(HTMLCanvasElement.prototype, {
    getContext(this: HTMLCanvasElement, kind: string) {
      return kind.startsWith("webgl") ? null : getContext.call(this, kind);
    },
  });
}

export function pageTests(): void {
  it("comes with a strict policy, and with scripts that are zipped and cached for good", async () => {
    const { url } = (await world()).daemon;
    const index = await fetch(url);
    const policy = index.headers.get("Content-Security-Policy") ?? "";
    assert.match(policy, /^default-src 'none'; script-src 'self';/);
    assert.doesNotMatch(policy, /unsafe|\*/);
    assert.equal(index.headers.get("Cache-Control"), "no-cache");
    const script = await fetch(url + (await index.text()).match(/src="(.+?)"/)?.[1]);
    assert.match(await script.text(), /catalog\.json/);
    assert.equal(script.headers.get("Content-Encoding"), "gzip");
    assert.match(script.headers.get("Cache-Control") ?? "", /immutable/);
    assert.match(await (await fetch(`${url}assets/licenses.txt`)).text(), /= maplibre-gl =/);
  });

  it("works under a path prefix", async () => {
    const proxy = await startProxy((await world()).daemon.url);
    const root = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}${PREFIX}`;
    try {
      await visit("#/explore/perlin/7?map.view=globe", { root, ...PHONE }, async (page) => {
        await globeSettles(page);
        await page.getByRole("button", { name: "Endless plane" }).click();
        await flatMapShows(page, `${root}v1/perlin/7/2/2/1.png`);
      });
    } finally {
      proxy.close();
      proxy.closeAllConnections();
    }
  });

  it("falls back to the flat map without WebGL", () =>
    visit("", { prepare: withoutWebGl }, async (page, root) => {
      await flatMapShows(page, `${root}v1/planet/42/2/2/2.png`);
      assert(await page.getByRole("button", { name: "The globe needs WebGL" }).isDisabled());
    }));

  it("keeps seeds, names and graphs from the address as text", async () => {
    const nodes = { out: { type: "perlin" } };
    const text = JSON.stringify({
      version: 1,
      description: MARKUP,
      layers: { height: "out" },
      nodes,
    });
    const graph = Buffer.from(text).toString("base64url");
    const markup = encodeURIComponent(MARKUP);
    const link = `#/explore/custom/${markup}?map.view=flat&graph=${graph}`;
    await visit(link, { refusals: true }, async (page, root) => {
      await flatMapShows(page, `${root}v1/custom/${markup}/2/2/2.png?graph=${graph}`);
      assert.equal(await page.getByRole("textbox", { name: "Seed" }).inputValue(), MARKUP);
      assert.equal(await page.locator(".description").textContent(), MARKUP);
      assert.equal(await page.locator("#planted").count(), 0);
      await page.goto(`${root}#/explore/${markup}/100%?map.at=1e999,x&map.profile=,`);
      await page.getByRole("alert").waitFor();
      assert.equal(await page.locator(".source").textContent(), MARKUP);
      assert.equal(await page.locator("#planted").count(), 0);
    });
  });

  it("fits a phone, in light and in dark", () =>
    visit("#/explore/perlin/7", PHONE, async (page, root) => {
      await page.getByRole("button", { name: "Show the controls" }).tap();
      await page.getByRole("slider", { name: "octaves", exact: true }).fill("2");
      await flatMapShows(page, `${root}v1/perlin/7/2/2/2.png?octaves=2`);
      await page.getByRole("link", { name: "Learn" }).tap();
      await page.locator(".sums").waitFor();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
      const brightness = async (colorScheme: "light" | "dark"): Promise<number> => {
        await page.emulateMedia({ colorScheme });
        const colour = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
        return Number(colour.match(/\d+/)?.[0]);
      };
      assert((await brightness("light")) > 200);
      assert((await brightness("dark")) < 50);
      await page.getByRole("link", { name: "Explore" }).tap();
      await flatMapShows(page, `${root}v1/perlin/7/2/2/2.png?octaves=2`);
    }));
}
