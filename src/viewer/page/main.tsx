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

const PAGES = { explore: "Explore", learn: "Learn" };
type Page = keyof typeof PAGES;

function Masthead({ page }: { page: Page }): VNode {
  // Each page is found again as it was left.
  const left = useRef<Record<Page, string>>({ explore: "#/explore", learn: "#/learn" }).current;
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
  const page: Page = address.value.path[0] === "learn" ? "learn" : "explore";
  useEffect(() => {
    document.title = `${PAGES[page]} · noisetile`;
  }, [page]);
  return (
    <div class={`app at-${page}`}>
      <Masthead page={page} />
      <ProblemNote text={problem} />
      {catalog && (page === "learn" ? <Learn catalog={catalog} /> : <Explore catalog={catalog} />)}
    </div>
  );
}

render(<App />, document.getElementById("app") ?? document.body);
