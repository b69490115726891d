// The list of places to fly to, which the daemon finds when the list is opened.
import { MapPin, MapPinned } from "lucide-preact";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { fieldUrl, getPlaces, type Place } from "../api";
import { IconButton, ProblemNote } from "../ui/controls";
import { useLoaded, useMenu } from "../ui/hooks";
import { numberText } from "../util";
import type { Camera, MapView } from "./map";
import { fieldFor, magnificationOf, type Scene } from "./scene";

/** How each is best seen on a world the size of the Earth: the zoom and the pitch. */
const VIEWS: Record<string, [number, number]> = {
  spawn: [15, 60],
  summit: [12.5, 74],
  valley: [13, 66],
  lake: [13, 60],
  canyon: [13, 60],
};
const USUAL_VIEW: [number, number] = [11.5, 58];

function cameraFor(scene: Scene, { name, x, y }: Place): Camera {
  const [zoom, pitch] = VIEWS[name] ?? USUAL_VIEW;
  // A small world has smaller landforms too, though not in proportion.
  return { x, y, zoom: zoom - 0.8 * Math.log2(magnificationOf(scene)), bearing: 25, pitch };
}

function List(props: { scene: Scene; onPick: (place: Place) => void }): VNode {
  const field = fieldFor(props.scene, { route: "places", format: "json" });
  const { data, problem } = useLoaded(fieldUrl(field, "places.json"), getPlaces);
  return (
    <div class="menu card places">
      <h2 class="eyebrow">{data || problem ? "Fly to" : "Looking for places…"}</h2>
      <ProblemNote text={problem} />
      {data?.map((place) => (
        <button type="button" key={place.name} onClick={() => props.onPick(place)}>
          <MapPin size={16} /> {place.name} <small>{numberText(place.metres, 0)} m</small>
        </button>
      ))}
    </div>
  );
}

export function Places({ scene, map }: { scene: Scene; map: MapView }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useMenu(element);
  const fly = (place: Place): void => {
    setOpen(false);
    map.flyTo(cameraFor(scene, place));
  };
  return (
    <div class="anchor" ref={element}>
      <IconButton
        icon={MapPinned}
        label="Fly to a place"
        expanded={open}
        onClick={() => setOpen(!open)}
      />
      {open && <List scene={scene} onPick={fly} />}
    </div>
  );
}
