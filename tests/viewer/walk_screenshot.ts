// Saves a picture of Walk to the path on the command line, from the address that may follow it.
import { stopWorld, visit } from "./harness";
import { picture, settled } from "./walk";

const WINDOW = { viewport: { width: 1440, height: 810 }, colorScheme: "dark" } as const;
const [path = "walk.jpg", fragment = "#/walk"] = process.argv.slice(2);

visit(fragment, WINDOW, async (page) => {
  page.setDefaultTimeout(600_000);
  await picture(await settled(page));
  await page.getByText(/\d chunks$/).waitFor();
  await page.screenshot({ path, quality: 85 });
}).finally(stopWorld);
