// The height or value under the cursor, or at the middle of the map when there is no cursor.
import type { Signal } from "@preact/signals";
import type { VNode } from "preact";
import { fieldUrl, getSample, type Point } from "../api";
import { useLoaded } from "../ui/hooks";
import { numberText } from "../util";
import { type Camera, type MapView, placeText, tileZoom } from "./map";
import { metresOf, pointFieldFor, type Scene } from "./scene";

export function valueText(scene: Scene, value: number): string {
  const metres = metresOf(scene);
  return metres ? `${numberText(value * metres, 0)} m` : numberText(value, 4);
}

function degreesText({ x, y }: Point): string {
  const latitude = (Math.atan(Math.sinh(Math.PI * (1 - 2 * y))) * 180) / Math.PI;
  const longitude = (x - Math.floor(x)) * 360 - 180;
  const north = `${Math.abs(latitude).toFixed(3)}° ${latitude < 0 ? "S" : "N"}`;
  return `${north}  ${Math.abs(longitude).toFixed(3)}° ${longitude < 0 ? "W" : "E"}`;
}

export function Readout(props: {
  scene: Scene;
  map: MapView;
  camera: Camera;
  pointer: Signal<Point | undefined>;
}): VNode {
  const { scene, map } = props;
  const { camera } = props;
  const zoom = tileZoom(camera);
  const pointed = props.pointer.value && map.toPlace(props.pointer.value);
  const place = pointed ?? camera;
  const [x = "0", y = "0"] = placeText(place, zoom).split(",");
  const url = fieldUrl(pointFieldFor(scene, "sample", zoom), "sample", { x, y });
  const { data, problem } = useLoaded(url, getSample);
  return (
    <div class="readout card" title={problem}>
      <span class="eyebrow">
        {metresOf(scene) ? "Height" : "Value"} at {pointed ? "cursor" : "centre"}
      </span>
      <strong>
        {(!problem && data?.map((value) => valueText(scene, value)).join(", ")) || "–"}
      </strong>
      <span class="place">{scene.view === "globe" ? degreesText(place) : `x ${x}  y ${y}`}</span>
    </div>
  );
}
