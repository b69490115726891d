// The page's state, which is all in the fragment of its address: #/PAGE/PART/..?NAME=VALUE&..
import { signal } from "@preact/signals";
import { escapeText, queryText } from "./api";

export interface Address {
  path: string[];
  query: Record<string, string>;
}

/** Browsers limit how often a page may rewrite its address. */
const WRITE_DELAY_MS = 350;

function unescapeText(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // A stray % in a typed address stands for itself.
  }
}

function parse(fragment: string): Address {
  const [, path = "", query = ""] = fragment.match(/^#?\/?([^?]*)\??(.*)$/s) ?? [];
  return {
    path: path.split("/").map(unescapeText),
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

export function fragmentOf({ path, query }: Address): string {
  return `#/${path.map(escapeText).join("/")}${queryText(query)}`;
}

export const address = signal<Address>(parse(location.hash));

let pendingWrite: number | undefined;

function write(): void {
  clearTimeout(pendingWrite);
  pendingWrite = undefined;
  history.replaceState(null, "", fragmentOf(address.value));
}

addEventListener("hashchange", ({ newURL }) => {
  address.value = parse(new URL(newURL).hash);
});

/** Goes to a state that the Back button should leave. */
export function navigate(next: Address): void {
  write();
  address.value = next;
  history.pushState(null, "", fragmentOf(next));
}

/** Changes the present state. An undefined value removes its name. */
export function amend(
  changes: Record<string, string | undefined>,
  path: string[] = address.peek().path,
): void {
  const merged = Object.entries({ ...address.peek().query, ...changes });
  const kept = merged.filter((pair): pair is [string, string] => pair[1] !== undefined);
  address.value = { path, query: Object.fromEntries(kept) };
  pendingWrite ??= setTimeout(write, WRITE_DELAY_MS);
}

/** The numbers of a comma-separated list, or none if any of them is not finite. */
export function numbersOf(text: string | undefined): number[] {
  const numbers = text ? text.split(",").map(Number) : [];
  return numbers.every(Number.isFinite) ? numbers : [];
}
