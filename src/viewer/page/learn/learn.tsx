// The Learn page: the lessons one under another. Its address is #/learn/LESSON?SETTINGS.
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { address, amend, fragmentOf } from "../address";
import { serverUrl } from "../api";
import type { Catalog } from "../catalog";
import { SeedField } from "../ui/controls";
import { useOnScreen } from "../ui/hooks";
import { flow } from "./flow";
import { kinds } from "./kinds";
import { lattice } from "./lattice";
import { fade, octaves, scale } from "./line";
import { time } from "./mesh";
import type { Lesson, LessonProps } from "./parts";
import { pyramid } from "./pyramid";
import { walkers } from "./walkers";

const LESSONS = [kinds, scale, octaves, fade, lattice, time, walkers, flow, pyramid];

function Chapter({ lesson, ...props }: LessonProps & { lesson: Lesson }): VNode {
  const section = useRef<HTMLElement>(null);
  const inMiddle = useOnScreen(section, "-45% 0px -54% 0px");
  useEffect(() => {
    if (inMiddle) amend({}, ["learn", lesson.id]);
  }, [inMiddle]);
  return (
    <section class="lesson" id={lesson.id} ref={section}>
      <h2>{lesson.title}</h2>
      <p>{lesson.text}</p>
      <lesson.Figure {...props} />
    </section>
  );
}

function scrollToLesson(): void {
  const id = address.peek().path[1];
  if (id) document.getElementById(id)?.scrollIntoView();
}

export function Learn({ catalog }: { catalog: Catalog }): VNode {
  const { path, query } = address.value;
  const seed = query.seed || "42";
  useEffect(() => {
    scrollToLesson();
    addEventListener("hashchange", scrollToLesson);
    return () => removeEventListener("hashchange", scrollToLesson);
  }, []);
  return (
    <main class="learn">
      <aside>
        <nav aria-label="Lessons">
          {LESSONS.map(({ id, title }) => (
            <a
              key={id}
              href={fragmentOf({ path: ["learn", id], query })}
              aria-current={id === path[1] ? "location" : undefined}
            >
              {title}
            </a>
          ))}
        </nav>
        <SeedField seed={seed} onChange={(to) => amend({ seed: to })} />
      </aside>
      <article>
        <header>
          <h2>
            How noise <em>works</em>
          </h2>
          <p>
            From a random number to a river that reaches the sea, in nine short lessons. The server
            draws or computes every figure, and the request is printed under it.
          </p>
        </header>
        {LESSONS.map((lesson) => (
          <Chapter key={lesson.id} lesson={lesson} seed={seed} />
        ))}
        <footer>
          noisetile {catalog.version}
          <a href={serverUrl("v1/catalog.json")}>Catalog</a>
          <a href={serverUrl("openapi.json")}>OpenAPI</a>
          <a href={serverUrl("assets/licenses.txt")}>Licences</a>
        </footer>
      </article>
    </main>
  );
}
