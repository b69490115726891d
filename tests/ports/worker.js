// A browser's worker, which npm.sh bundles: it answers a tile's place with the tile.
import { createField } from "noisetile";

self.onmessage = async ({ data }) => {
  const field = await createField("terrain", { seed: 42, wrap: "sphere" });
  const tile = field.tile(...data);
  self.postMessage(tile, [tile.buffer]);
};
