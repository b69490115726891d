// Walk: standing, streaming, cracks, falling and distance. All of it holds for any seed.
import assert from "node:assert/strict";
import { it } from "node:test";
import type { JSHandle, Page } from "playwright-core";
import { PNG } from "pngjs";
import type { Game, WalkCanvas } from "../../src/viewer/page/walk/game";
import { eventually, getJson, visit } from "./harness";
import { countColours } from "./pictures";

const WORLD = `realm/${process.env.SEED ?? 42}`;
const START = `#/walk/${WORLD}?walk.detail=low`;
const WINDOW = { viewport: { width: 400, height: 300 } };
const UNIT = 65536;

/** The game, once all its chunks have come. It draws no more by itself, as software WebGL is slow. */
export async function settled(page: Page): Promise<JSHandle<Game>> {
  const canvas = page.locator(".walk canvas");
  await eventually(async () => {
    const missing = await canvas.evaluate(({ game }: WalkCanvas) => {
      if (game) game.draw = () => undefined;
      game?.advance(0);
      return game?.land.missing;
    });
    assert.equal(missing, 0, "chunks are still to come");
  });
  return canvas.evaluateHandle(({ game }: WalkCanvas) => game as Game);
}

export async function picture(game: JSHandle<Game>): Promise<Buffer> {
  const url = await game.evaluate((game) => {
    Object.getPrototypeOf(game).draw.call(game);
    return game.renderer.domElement.toDataURL();
  });
  return PNG.sync.read(Buffer.from(url.split(",")[1] ?? "", "base64")).data;
}

function feetOf(game: JSHandle<Game>): Promise<{ x: number; y: number; z: number }> {
  return game.evaluate(({ walker: { x, y = Number.NaN, z } }) => ({ x, y, z }));
}

/** Pixels that show what is behind the ground, in looks down to four sides from two heights. */
async function countCracks(game: JSHandle<Game>): Promise<number> {
  let count = 0;
  // A frame between two looks would move the near plane, and swap chunks.
  await game.evaluate((game) => {
    game.advance = () => undefined;
  });
  const { y: feet } = await feetOf(game);
  const looks = [feet + 120, feet].flatMap((y) =>
    [0.3, 1.9, 3.4, 5].map((heading) => ({ y, heading, pitch: -0.9 })),
  );
  for (const look of looks) {
    await game.evaluate(({ walker, sky, renderer }, look) => {
      Object.assign(walker, look);
      sky.visible = false;
      renderer.setClearColor(0xff00ff);
    }, look);
    const pixels = await picture(game);
    for (let i = 0; i < pixels.length; i += 4)
      count += Number(pixels.readUInt32BE(i) === 0xff00ffff);
  }
  return count;
}

/** Runs or dives for 20 s of game time. Gives how far the feet ever were under a drawn triangle. */
function deepestSinking(game: JSHandle<Game>, flying: boolean): Promise<number> {
  return game.evaluate(({ walker, land }, flying) => {
    let deepest = -Infinity;
    Object.assign(walker, { flying, heading: 2, pitch: -1 });
    for (let frame = 0; frame < 200; frame++) {
      land.follow(walker);
      walker.advance(0.1, { forward: 1, right: 0, up: 0, hurry: true });
      const chunk = land.chunkAt(walker.x, walker.z);
      if (!chunk) return Infinity;
      const { index, attributes } = chunk.ground.geometry;
      const corner = (i: number): [number, number, number] => {
        const [at, from] = [index?.getX(i) ?? 0, attributes.position];
        const [x = 0, y = 0, z = 0] = [from?.getX(at), from?.getY(at), from?.getZ(at)];
        return [x + chunk.west - walker.x, y, z + chunk.north - walker.z];
      };
      for (let i = 0; i < 6 * (chunk.size - 1) ** 2; i += 3) {
        const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = [
          corner(i),
          corner(i + 1),
          corner(i + 2),
        ];
        const [a, b, c] = [bz * cx - bx * cz, cz * ax - cx * az, az * bx - ax * bz];
        if (a < 0 || b < 0 || c < 0) continue;
        deepest = Math.max(deepest, (a * ay + b * by + c * cy) / (a + b + c) - (walker.y ?? 0));
      }
    }
    return deepest;
  }, flying);
}

export function walkTests(): void {
  it("stands at the spawn among plants and water, and walks and flies by the keys", () =>
    visit(START, WINDOW, async (page, root) => {
      const game = await settled(page);
      const url = `${root}v1/${WORLD}/chunk/sample?x=0&y=0&size=33`;
      const { value } = await getJson<{ value: number }>(url);
      assert.deepEqual(await feetOf(game), { x: 0, y: Math.fround(value), z: 0 });
      assert(countColours(await picture(game)) > 500);
      const { lods, parts } = await game.evaluate(({ land }) => ({
        lods: land.shown.map(({ square }) => square.lod),
        parts: land.shown.flatMap(({ children }) => children.map(({ name }) => name)),
      }));
      assert(new Set(lods).size >= 6);
      assert(parts.includes("water") && parts.some((name) => /oak|fir|acacia/.test(name)));

      await page.keyboard.down("KeyW");
      await eventually(async () => {
        const { x, z } = await feetOf(game);
        assert(Math.hypot(x, z) > 1);
      });
      await page.keyboard.up("KeyW");
      await page.keyboard.press("KeyF");
      await page.keyboard.down("Space");
      await eventually(async () => assert.match(page.url(), /walk\.at=([^,]+,){4}[1-9]\d/));
      const frames = (): Promise<number> =>
        game.evaluate((game) => game.renderer.info.render.frame);
      const before = await frames();
      await game.evaluate((game) => Reflect.deleteProperty(game, "draw"));
      await eventually(async () => assert((await frames()) > before + 1, "it draws no frames"));
    }));

  it("has no cracks between levels of detail, and would without the skirts", () =>
    visit(`${START}&origin=summit&walk.at=20,30,0,0,25`, WINDOW, async (page) => {
      const game = await settled(page);
      assert.equal(await countCracks(game), 0);
      await game.evaluate(({ land }) => {
        for (const { ground, size } of land.shown)
          ground.geometry.setDrawRange(0, 6 * (size - 1) ** 2);
      });
      assert((await countCracks(game)) > 0);
    }));

  it("never falls through, though chunks are late, and drops those that it leaves", () =>
    visit(`${START}&origin=summit`, WINDOW, async (page) => {
      const game = await settled(page);
      const first = await game.evaluateHandle(({ land }) => land.chunkAt(0, 0));
      // No chunk can arrive during a run, so it crosses ever coarser ground.
      for (const flying of [false, true]) {
        const sinking = await deepestSinking(game, flying);
        assert(Math.abs(sinking) < 1e-6, `the feet were ${sinking} m under the ground`);
      }
      await game.evaluate(({ walker }) => Object.assign(walker, { flying: false }));
      await eventually(async () => {
        await settled(page);
        const under = await game.evaluate(({ land, walker: { x, z, altitude } }) => [
          land.chunkAt(x, z)?.square.lod,
          altitude,
          Math.hypot(x, z) > 1000,
        ]);
        assert.deepEqual(under, [0, 0, true]);
      });
      assert.equal(await first.evaluate((chunk) => chunk?.parent), null);
    }));

  it("draws the same pixels 68 million km from the origin, a few millimetres at a time", () =>
    visit("#/learn", WINDOW, async (page, root) => {
      // Scattered points are counted from the origin, so they would differ.
      await page.route(/scatter\.json/, (route) => route.fulfill({ json: { points: [] } }));
      type Places = { places: { name: string; x: number; y: number }[] };
      const { places } = await getJson<Places>(`${root}v1/${WORLD}/places.json`);
      const [x = 0, y = 0] = places.flatMap((place) =>
        place.name === "summit" ? [place.x, place.y].map((at) => Math.round(at * UNIT) / UNIT) : [],
      );
      const film = async (metres: number): Promise<Buffer[]> => {
        const origin = [x, y].map((at) => (at - metres / UNIT).toFixed(16));
        await page.goto("about:blank");
        await page.goto(`${root}${START}&origin=${origin}&walk.at=${metres},${metres},130,-30`);
        const game = await settled(page);
        const frames = [];
        for (let step = 0; step < 3; step++) {
          await game.evaluate(({ walker }) => {
            walker.x += 1 / 256;
            walker.advance(0, { forward: 0, right: 0, up: 0, hurry: false });
          });
          frames.push(await picture(game));
        }
        return frames;
      };
      const [near, far] = [await film(0), await film(2 ** 36)];
      assert(!near[0]?.equals(near[1] ?? near[0]), "a step changes nothing");
      for (const [i, frame] of far.entries()) assert(near[i]?.equals(frame), `frame ${i} differs`);
    }));

  it("says that it needs WebGL where there is none", () => {
    const prepare = () => Object.assign(HTMLCanvasElement.prototype, { getContext: () => null });
    return visit(START, { ...WINDOW, prepare }, async (page) => {
      assert.match((await page.getByRole("alert").textContent()) ?? "", /needs WebGL/);
    });
  });

  it("says why it cannot walk in a world that is not there", () =>
    visit("#/walk/relam/1", { ...WINDOW, refusals: true }, async (page) => {
      assert.match((await page.getByRole("alert").textContent()) ?? "", /did you mean 'realm'/);
    }));
}
