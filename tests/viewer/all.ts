// Runs the viewer's tests one after another, since software WebGL takes every core.
import { after, describe } from "node:test";
import { editorTests } from "./editor";
import { flatTests } from "./flat";
import { globeTests } from "./globe";
import { stopWorld } from "./harness";
import { learnTests } from "./learn";
import { pageTests } from "./page";
import { pmtilesTests } from "./pmtiles";
import { riverTests } from "./rivers";
import { walkTests } from "./walk";

describe("the viewer", () => {
  after(stopWorld);
  pageTests();
  flatTests();
  editorTests();
  learnTests();
  globeTests();
  riverTests();
  pmtilesTests();
  walkTests();
});
