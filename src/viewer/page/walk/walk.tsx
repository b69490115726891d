// Walk: a world on foot. The address is #/walk/WORLD/SEED, with the world's parameters and `walk.*`.
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { address, amend, numbersOf } from "../address";
import { type Field, fieldUrl, getJson, messageOf, type Point } from "../api";
import { Choice, ProblemNote, SeedField } from "../ui/controls";
import { useFrames, useLoaded } from "../ui/hooks";
import { clamp, numberText, rounded } from "../util";
import type { Detail, Game, WalkCanvas } from "./game";
import { FARTHEST, type Walker } from "./walker";

interface Places {
  places: (Point & { name: string })[];
}

const DEGREE = Math.PI / 180;
const REPORT_MS = 400;
const KEYS = {
  "W A S D": "move",
  Drag: "look",
  Shift: "run",
  Space: "jump, rise",
  C: "sink",
  F: "fly",
};

function fieldOf({ path, query }: typeof address.value): Field {
  const own = Object.entries(query).filter(([name]) => !name.startsWith("walk."));
  return { noise: path[1] || "realm", seed: path[2] || "42", query: Object.fromEntries(own) };
}

function placesUrl({ query: { origin: _, ...query }, ...field }: Field): string {
  return fieldUrl({ ...field, query }, "places.json");
}

/** East, south, heading and pitch; and for one who flies, the altitude. */
function poseOf({ x, z, heading, pitch, flying, altitude }: Walker): string {
  const pose = [x, z, (heading / DEGREE) % 360, pitch / DEGREE, ...(flying ? [altitude] : [])];
  return pose.map((value) => rounded(value, 1)).join();
}

function takePose(walker: Walker, pose: string | undefined, bearing = 0): void {
  const [x = 0, z = 0, heading = bearing, pitch = 0, altitude] = numbersOf(pose);
  Object.assign(walker, {
    x: clamp(x, -FARTHEST, FARTHEST),
    y: undefined,
    z: clamp(z, -FARTHEST, FARTHEST),
    heading: heading * DEGREE,
    pitch: clamp(pitch, -90, 90) * DEGREE,
    flying: altitude !== undefined,
    altitude: Math.max(0, altitude ?? 0),
  });
}

/** Degrees from where the walk starts to the summit, or from there to the spawn. */
function bearingOf({ places }: Places, start: unknown = "spawn"): number {
  const from = places.find(({ name }) => name === start);
  const to = places.find(({ name }) => name === (start === "summit" ? "spawn" : "summit"));
  return from && to ? Math.atan2(to.x - from.x, from.y - to.y) / DEGREE : 0;
}

function statusOf({ walker, land }: Game): string {
  const way = (metres: number, ahead: string, behind: string): string =>
    `${numberText(Math.abs(metres), 0)} m ${metres < 0 ? behind : ahead}`;
  const where = [way(walker.x, "east", "west"), way(walker.z, "south", "north")];
  const count = land.missing ? `${land.missing} chunks to come` : `${land.shown.length} chunks`;
  return [...where, way(walker.y ?? 0, "up", "down"), count].join(" · ");
}

/** One game, for one field. It keeps the address and the walker in step. */
function View({ field, detail }: { field: Field; detail: Detail }): VNode {
  const canvas = useRef<WalkCanvas>(null);
  const [game, setGame] = useState<Game>();
  const [report, setReport] = useState<{ status?: string; problem?: string | undefined }>({});
  const last = useRef({ pose: address.peek().query["walk.at"], at: 0 }).current;

  useEffect(() => {
    const element = canvas.current;
    const start = async (): Promise<void> => {
      const { Game, loadGrain } = await import("./game");
      const [grain, places] = await Promise.all([loadGrain(), getJson<Places>(placesUrl(field))]);
      if (!element?.isConnected) return;
      if (!document.createElement("canvas").getContext("webgl2"))
        throw new Error("Walking needs WebGL, which this browser does not offer.");
      element.game = new Game(element, field, detail, grain);
      takePose(element.game.walker, last.pose, bearingOf(places, field.query.origin));
      if (!document.activeElement?.matches("input[type=text], input:not([type])")) element.focus();
      setGame(element.game);
    };
    start().catch((error: unknown) => setReport({ problem: messageOf(error) }));
    return () => element?.game?.release();
  }, []);

  useFrames(game !== undefined, (seconds) => {
    if (!game || address.peek().path[0] !== "walk") return;
    const asked = address.peek().query["walk.at"];
    if (asked !== last.pose) takePose(game.walker, asked);
    last.pose = asked;
    game.advance(seconds);
    if (performance.now() < last.at + REPORT_MS) return;
    Object.assign(last, { pose: poseOf(game.walker), at: performance.now() });
    if (last.pose !== asked) amend({ "walk.at": last.pose });
    setReport({ status: statusOf(game), problem: game.land.problem });
  });

  return (
    <>
      <canvas ref={canvas} tabIndex={0} aria-label="The world, seen on foot" />
      <p class="card whereabouts">{report.status ?? "Finding a place to stand"}</p>
      <ProblemNote text={report.problem} />
    </>
  );
}

export function Walk(): VNode {
  const field = fieldOf(address.value);
  const detail: Detail = address.value.query["walk.detail"] === "low" ? "low" : "high";
  const { data } = useLoaded(placesUrl(field), getJson<Places>);
  return (
    <main class="walk">
      <View key={fieldUrl(field, detail)} field={field} detail={detail} />
      <section class="card settings" aria-label="Settings">
        <SeedField
          seed={field.seed}
          onChange={(seed) => amend({ "walk.at": undefined }, ["walk", field.noise, seed])}
        />
        <Choice
          label="Start at"
          options={data?.places.map(({ name }) => name) ?? ["spawn"]}
          value={String(field.query.origin ?? "spawn")}
          onChange={(origin) => amend({ origin, "walk.at": undefined })}
        />
        <Choice
          label="Detail"
          options={["low detail", "high detail"]}
          value={`${detail} detail`}
          onChange={(choice) => amend({ "walk.detail": choice.split(" ")[0] })}
        />
      </section>
      <p class="card keys">
        {Object.entries(KEYS).map(([key, action]) => (
          <span key={key}>
            <kbd>{key}</kbd> {action}
          </span>
        ))}
      </p>
      <p class="card fingers">Drag to look. Hold a second finger down to walk.</p>
    </main>
  );
}
