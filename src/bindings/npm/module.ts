// Loading the WebAssembly module, and calling its C functions with JavaScript's values.
import { NoisetileError, type Status } from "./error.js";

type Scalar = number | bigint;
type CFunction = (...values: Scalar[]) => number;

/** An array that a C function fills in. */
export class Output {
  constructor(readonly array: ArrayBufferView) {}
}

/** Text and arrays are passed as pointers to copies, which last for the call. */
export type Argument = Scalar | string | ArrayBufferView | Output;

// An nt_error is a status and then the message.
const ERROR_BYTES = 512;
const MESSAGE_OFFSET = 4;
const MAX_BYTES = 2 ** 31 - 1;

function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export class Module {
  readonly #exports: WebAssembly.Exports;
  readonly #memory: WebAssembly.Memory;
  readonly #error: number;
  readonly #point: number;
  readonly #readPoints: CFunction;
  #doubles: Float64Array = new Float64Array();
  #floats: Float32Array = new Float32Array();

  constructor(instance: WebAssembly.Instance) {
    this.#exports = instance.exports;
    this.#memory = instance.exports.memory as WebAssembly.Memory;
    this.raw("_initialize");
    this.#error = this.#allocate(ERROR_BYTES);
    this.#point = this.#allocate(64);
    this.#readPoints = instance.exports.nt_field_read_points as CFunction;
  }

  get memoryBytes(): number {
    return this.#memory.buffer.byteLength;
  }

  /** Calls a function that takes only numbers. */
  raw(name: string, ...values: Scalar[]): number {
    return (this.#exports[name] as CFunction)(...values);
  }

  /** Calls a function that takes an nt_error last, and throws what it reports there. */
  call(name: string, ...values: Argument[]): number {
    const held: number[] = [];
    try {
      const passed = values.map((value) => this.#pass(value, held));
      new Int32Array(this.#memory.buffer, this.#error, 1)[0] = 0;
      const result = this.raw(name, ...passed, this.#error);
      this.#throwIfFailed();
      values.forEach((value, i) => {
        if (!(value instanceof Output)) return;
        bytesOf(value.array).set(this.#bytes(passed[i] as number, value.array.byteLength));
      });
      return result;
    } finally {
      for (const address of held) this.raw("free", address);
    }
  }

  /** nt_field_read_points for one point, with no allocation: games call it in their inner loops. */
  point(field: number, axes: number, x: number, y: number, t: number, w: number): number {
    // A view is emptied when the memory grows.
    if (this.#doubles.length === 0) this.#viewPoint();
    const point = this.#doubles;
    point[0] = x;
    point[1] = y;
    point[2] = t;
    point[3] = w;
    if (this.#readPoints(field, this.#point, axes, 1, this.#point + 32, this.#error) !== 0)
      this.#throwIfFailed();
    if (this.#floats.length === 0) this.#viewPoint();
    return this.#floats[0] as number;
  }

  /** The C string at an address. */
  text(address: number): string {
    const rest = new Uint8Array(this.#memory.buffer, address);
    return new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
  }

  #viewPoint(): void {
    this.#doubles = new Float64Array(this.#memory.buffer, this.#point, 4);
    this.#floats = new Float32Array(this.#memory.buffer, this.#point + 32, 1);
  }

  #bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.#memory.buffer, address, length);
  }

  #allocate(length: number): number {
    const address = length < MAX_BYTES ? this.raw("malloc", length + 1) : 0;
    if (address) return address;
    const message = `out of memory: WebAssembly has no room for ${length} more bytes`;
    throw new NoisetileError("NT_NO_MEMORY", message);
  }

  #pass(value: Argument, held: number[]): Scalar {
    if (typeof value === "number" || typeof value === "bigint") return value;
    const given = typeof value === "string" ? new TextEncoder().encode(`${value}\0`) : value;
    const { byteLength } = given instanceof Output ? given.array : given;
    const address = this.#allocate(byteLength);
    held.push(address);
    if (!(given instanceof Output)) this.#bytes(address, byteLength).set(bytesOf(given));
    return address;
  }

  #throwIfFailed(): void {
    const [status] = new Int32Array(this.#memory.buffer, this.#error, 1);
    if (!status) return;
    const code = this.text(this.raw("nt_status_name", status)) as Status;
    throw new NoisetileError(code, this.text(this.#error + MESSAGE_OFFSET));
  }
}

export type Source = string | URL | BufferSource | WebAssembly.Module;

async function read(place: string | URL): Promise<BufferSource> {
  const inNode = (globalThis as { process?: { versions?: { node?: string } } }).process?.versions;
  if (inNode?.node && !/^(https?|data|blob):/.test(String(place))) {
    const files = "node:fs/promises"; // In a variable, so that bundlers leave it alone.
    const { readFile } = await import(/* webpackIgnore: true */ /* @vite-ignore */ files);
    return readFile(String(place).startsWith("file:") ? new URL(place) : place);
  }
  const response = await fetch(place);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

async function instantiate(source: Source): Promise<Module> {
  const code = typeof source === "string" || source instanceof URL ? await read(source) : source;
  const compiled = code instanceof WebAssembly.Module ? code : await WebAssembly.compile(code);
  // The C library links these for its streams, which nothing uses.
  const badDescriptor = (): number => 8;
  const instance = await WebAssembly.instantiate(compiled, {
    host: {
      fail(message: number): never {
        throw new Error(module.text(message));
      },
    },
    wasi_snapshot_preview1: {
      fd_close: badDescriptor,
      fd_seek: badDescriptor,
      fd_write: badDescriptor,
    },
  });
  const module: Module = new Module(instance);
  return module;
}

let loading: Promise<Module> | undefined;

/** The one module of this thread. After a failure the next call tries again. */
export function load(given?: Source): Promise<Module> {
  if (loading) return loading;
  const source = given ?? new URL("./noisetile.wasm", import.meta.url);
  loading = instantiate(source).catch((cause: Error) => {
    loading = undefined;
    const name = typeof source === "string" || source instanceof URL ? source : "noisetile.wasm";
    const message = `cannot load ${name}: ${cause.message}. init() takes another place for it`;
    throw new NoisetileError("NT_IO_ERROR", message, { cause });
  });
  return loading;
}
