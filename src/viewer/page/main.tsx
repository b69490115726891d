// Starts the viewer: the masthead, and the page that the address names.
import { render, type VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { address, fragmentOf } from "./address";
import { getJson, serverUrl } from "./api";
import type { Catalog } from "./catalog";
import { Explore } from "./explore/explore";
import icon from "./icon.svg";
import { Learn } from "./learn/learn";
import { ProblemNote } from "./ui/controls";
import { useLoaded } from "./ui/hooks";
import { Walk } from "./walk/walk";

const PAGES = { explore: "Explore", walk: "Walk", learn: "Learn" };
type Page = keyof typeof PAGES;

function Masthead({ page }: { page: Page }): VNode {
  // Each page is found again as it was left.
  const left = useRef({ explore: "#/explore", walk: "#/walk", learn: "#/learn" }).current;
  left[page] = fragmentOf(address.value);
  return (
    <header class="masthead">
      <h1>
        <img src={new URL(icon, import.meta.url).href} alt="" width={26} height={26} />
        noisetile
      </h1>
      <nav aria-label="Pages">
        {(Object.keys(PAGES) as Page[]).map((name) => (
          <a key={name} href={left[name]} aria-current={name === page ? "page" : undefined}>
            {PAGES[name]}
          </a>
        ))}
      </nav>
    </header>
  );
}

function App(): VNode {
  const { data: catalog, problem } = useLoaded(serverUrl("v1/catalog.json"), getJson<Catalog>);
  const [named] = address.value.path;
  const page: Page = named === "learn" || named === "walk" ? named : "explore";
  useEffect(() => {
    document.title = `${PAGES[page]} · noisetile`;
  }, [page]);
  return (
    <div class={`app at-${page}`}>
      <Masthead page={page} />
      <ProblemNote text={problem} />
      {catalog && page === "explore" && <Explore catalog={catalog} />}
      {catalog && page === "walk" && <Walk />}
      {catalog && page === "learn" && <Learn catalog={catalog} />}
    </div>
  );
}

render(<App />, document.getElementById("app") ?? document.body);
