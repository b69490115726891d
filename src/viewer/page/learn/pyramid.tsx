// Lesson: one square of the planet on each level of its pyramid.
import type { VNode } from "preact";
import { EQUATOR_METRES, fieldUrl, getPlaces, type Query, tileAt, tileUrl } from "../api";
import { useLoaded } from "../ui/hooks";
import { Picture } from "../ui/picture";
import { numberText } from "../util";
import { Figure, type Lesson, type LessonProps, Specimen, slider } from "./parts";

/** Level L has 2^L cells around the equator, so this tile has a sample for each of its cells. */
const ZOOM = 7;
const LEVELS = { min: 10, max: 16, step: 1 };

const VIEWS: { name: string; note: string; query: Query }[] = [
  {
    name: "ground",
    note: "Ridges rise between the rivers, and valleys are cut where water gathers.",
    query: { style: "hillshade" },
  },
  {
    name: "flow",
    note: "Rivers keep their course from the level above, and gain branches.",
    query: { layer: "flow" },
  },
  {
    name: "from the air",
    note: "The same ground, covered as its climate allows.",
    query: {},
  },
];

function Pyramid({ seed }: LessonProps): VNode {
  const [wanted, levelControl] = slider("pyramid.level", 13, LEVELS);
  const level = Math.round(wanted);
  const field = { noise: "planet", seed, query: {} };
  const { data: places, problem } = useLoaded(fieldUrl(field, "places.json"), getPlaces);
  const place = places?.find(({ name }) => name === "valley") ?? places?.[0];
  const tile = tileAt(place ?? { x: 0, y: 0 }, ZOOM);
  const size = 2 ** (level - ZOOM);
  const urlOf = (query: Query): string => tileUrl(field, tile, ".png", { ...query, size });
  const cellKm = EQUATOR_METRES / 1000 / 2 ** level;
  return (
    <Figure controls={levelControl} url={urlOf({ layer: "flow" })} problem={problem}>
      <div class="row of-3 cells">
        {VIEWS.map(({ name, note, query }) => (
          <Specimen key={name} name={name} note={note}>
            <Picture url={places && urlOf(query)} label={`Level ${level}: ${name}`} />
          </Specimen>
        ))}
      </div>
      <p class="scale">
        Level {level}: {size} × {size} cells, each {numberText(cellKm, cellKm < 10 ? 1 : 0)} km wide
      </p>
    </Figure>
  );
}

export const pyramid: Lesson = {
  id: "pyramid",
  title: "Rivers that reach the sea",
  text: `Noise knows nothing of its neighbours, so water in it ends in pits. The planet is drained
    once on a coarse grid, and each finer level splits the cells of the last in four, keeps its
    rivers and adds their tributaries. A tile needs only the few cells above it on each level.`,
  Figure: Pyramid,
};
