// The crossing between JavaScript and scan39.wasm. src/host.hpp is the other side.

import type { OtherReader } from "./results.js";

/** Bad input, with a message that names the cause. Finding no symbol is not an error. */
export class Scan39Error extends Error {
  override name = "Scan39Error";
}

type Container = Record<string, unknown> | unknown[];

const decoder = new TextDecoder();
const encoder = new TextEncoder();
/** WASI's error for a file that is not open. The C library asks for files only to explain an abort. */
const BAD_FILE = 8;

export class Wasm {
  #exports!: WebAssembly.Exports;
  #memory!: WebAssembly.Memory;
  /** The result that is being built: the objects and arrays that are open, outermost first. */
  #open: Container[] = [];
  readonly #keys = new Map<number, string>();
  /** Memory in the module for each kind of argument. It only grows. */
  readonly #rooms = new Map<string, { address: number; size: number }>();
  /** That of the reader or decoder which is at work, and whether it runs. */
  otherReader?: OtherReader;
  #readsOther = false;

  static async load(code: BufferSource): Promise<Wasm> {
    const wasm = new Wasm();
    const { instance } = await WebAssembly.instantiate(code, wasm.#imports());
    wasm.#exports = instance.exports;
    wasm.#memory = instance.exports.memory as WebAssembly.Memory;
    wasm.call("_initialize");
    return wasm;
  }

  /** Returns what the function built, or else what it returned. */
  call<Result = void>(name: string, ...numbers: number[]): Result {
    if (this.#readsOther) throw new Scan39Error("an otherReader must not use scan39");
    const stack = this.#exports.__stack_pointer as WebAssembly.Global;
    const top = stack.value;
    const results: unknown[] = [];
    const outer = this.#open;
    this.#open = [results];
    try {
      const returned = (this.#exports[name] as CallableFunction)(...numbers);
      return (results[0] ?? returned) as Result;
    } finally {
      stack.value = top; // A throw skips the code that would do this.
      this.#open = outer;
    }
  }

  /** Copies the bytes into the module, where they stay until the next ones of the same `kind`. */
  copy(kind: string, bytes: Uint8Array): number {
    let room = this.#rooms.get(kind);
    if (!room || room.size < bytes.length) {
      const address = this.call<number>("allocate", bytes.length);
      if (address === 0) throw new Scan39Error(`there is no memory for ${bytes.length} bytes`);
      if (room) this.call("release", room.address);
      this.#rooms.set(kind, (room = { address, size: bytes.length }));
    }
    this.#bytes().set(bytes, room.address);
    return room.address;
  }

  /** The same for text. Returns its address and its size without the NUL that ends it. */
  copyText(kind: string, text: string): [address: number, size: number] {
    const bytes = encoder.encode(text + "\0");
    return [this.copy(kind, bytes), bytes.length - 1];
  }

  /** A view lasts only until the memory grows. */
  #bytes(): Uint8Array {
    return new Uint8Array(this.#memory.buffer);
  }

  #text(address: number, size = this.#bytes().indexOf(0, address) - address): string {
    return decoder.decode(this.#bytes().subarray(address, address + size));
  }

  #put<Value>(key: number, value: Value): Value {
    const container = this.#open[this.#open.length - 1];
    if (Array.isArray(container)) {
      container.push(value);
    } else {
      if (!this.#keys.has(key)) this.#keys.set(key, this.#text(key));
      container[this.#keys.get(key) as string] = value;
    }
    return value;
  }

  /** A throw would break off the frame's work, so it is reported as an uncaught one and counts as no text. */
  #readOther(address: number, width: number, height: number): void {
    try {
      const data = this.#bytes().slice(address, address + width * height);
      this.#readsOther = true;
      const found = this.otherReader?.({ data, width, height, format: "grey8" });
      this.#readsOther = false;
      if (!found) return;
      const { text, symbologyId } = typeof found === "string" ? { text: found, symbologyId: "" } : found;
      if (typeof text !== "string" || !/^(\][!-~]{2})?$/.test(symbologyId ?? "")) {
        throw new Scan39Error("an otherReader returns a text, or { text, symbologyId } with an id such as ]C0");
      }
      this.call("set_other_symbol", this.copyText("name", symbologyId ?? "")[0], ...this.copyText("text", text));
    } catch (error) {
      this.#readsOther = false;
      reportError(error);
    }
  }

  #imports(): WebAssembly.Imports {
    const view = () => new DataView(this.#memory.buffer);
    return {
      host: {
        fail: (message: number) => {
          throw new Scan39Error(this.#text(message));
        },
        warn: (message: number) => console.warn(`scan39: ${this.#text(message)}`),
        read_other: (address: number, width: number, height: number) => this.#readOther(address, width, height),
        open_object: (key: number) => this.#open.push(this.#put(key, {})),
        open_array: (key: number) => this.#open.push(this.#put(key, [])),
        close_last: () => this.#open.pop(),
        put_number: (key: number, value: number) => this.#put(key, value),
        put_switch: (key: number, value: number) => this.#put(key, value !== 0),
        put_text: (key: number, text: number, size: number) => this.#put(key, this.#text(text, size)),
      },
      wasi_snapshot_preview1: {
        clock_time_get: (_clock: number, _precision: bigint, nanoseconds: number) => {
          view().setBigUint64(nanoseconds, BigInt(Math.round(performance.now() * 1e6)), true);
          return 0;
        },
        environ_sizes_get: (count: number, size: number) => {
          for (const address of [count, size]) view().setUint32(address, 0, true);
          return 0;
        },
        environ_get: () => 0,
        fd_close: () => BAD_FILE,
        fd_seek: () => BAD_FILE,
        fd_write: () => BAD_FILE,
        proc_exit: (status: number) => {
          throw new Error(`scan39.wasm ended with status ${status}`);
        },
      },
    };
  }
}
