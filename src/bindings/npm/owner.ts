// An object of the library, which is freed on request or else after the garbage collector takes its owner.
import { NoisetileError } from "./error.js";
import type { Module } from "./module.js";

const abandoned = new FinalizationRegistry<() => void>((destroy) => destroy());

/** Apart from the constructor, so that the closure cannot keep the owner alive. */
function destroyer(module: Module, kind: string, handle: number): () => void {
  return () => module.raw(`nt_${kind}_destroy`, handle);
}

export class Owner {
  readonly #kind: string;
  readonly #destroy: () => void;
  #handle: number;

  constructor(module: Module, kind: "field" | "chunks", handle: number) {
    this.#kind = kind;
    this.#destroy = destroyer(module, kind, handle);
    this.#handle = handle;
    abandoned.register(this, this.#destroy, this);
  }

  get handle(): number {
    if (this.#handle) return this.#handle;
    const subject = this.#kind === "field" ? "this field has" : "these chunks have";
    throw new NoisetileError("NT_BAD_VALUE", `${subject} been destroyed`);
  }

  destroy(): void {
    abandoned.unregister(this);
    if (this.#handle) this.#destroy();
    this.#handle = 0;
  }
}
