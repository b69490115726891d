// Saves the picture of the viewer that the docs show, to the path on the command line.
import { stopWorld, visit } from "./harness";
import { globeSettles } from "./pictures";

const WINDOW = { viewport: { width: 1440, height: 860 }, colorScheme: "dark" } as const;

visit("#/explore/planet/42", WINDOW, async (page) => {
  await globeSettles(page);
  await page.screenshot({ path: process.argv[2] ?? "viewer.jpg", quality: 88 });
}).finally(stopWorld);
