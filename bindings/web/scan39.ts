// Code 39 from pictures and camera streams. Await init() once; everything else is synchronous.

import type { ReaderOptions, StreamOptions } from "./options.js";
import type { Code39Symbol, OtherReader, StreamEvent, StreamResult, UnreadLabel } from "./results.js";
import { Scan39Error, Wasm } from "./wasm.js";

export * from "./options.js";
export * from "./results.js";
export { Scan39Error };

/** Pixels. An ImageData is one. */
export interface Frame {
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
  /** "rgba", the default, or another of scan39's pixel formats, such as "grey8" or "i420". */
  format?: string;
  /** Bytes from one row to the next, where they are not packed. */
  rowStride?: number;
}

/** What holds for one frame alone. */
export interface FrameDetails {
  /** Searched in place of the option of that name. Corners stay in the frame's coordinates. */
  roi?: ReaderOptions["roi"];
  /** A whole number of your own, from 0 to 2 ** 53 - 1, which the frame's result hands back. */
  token?: number;
}

/** A little less than 64 bits of nanoseconds hold. */
const MOST_MILLISECONDS = 9e12;

let loading: Promise<Wasm> | undefined;
let loaded: Wasm | undefined;

/** Loads scan39.wasm: from beside this file, from a URL, or from its bytes. Further calls change nothing. */
export async function init(source?: string | URL | BufferSource): Promise<void> {
  try {
    loaded = await (loading ??= load(source ?? new URL("scan39.wasm", import.meta.url)));
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

async function load(source: string | URL | BufferSource): Promise<Wasm> {
  if (typeof source !== "string" && !(source instanceof URL)) return Wasm.load(source);
  const response = await fetch(source);
  if (!response.ok) throw new Scan39Error(`cannot load ${source}: status ${response.status}`);
  return Wasm.load(await response.arrayBuffer());
}

function wasm(): Wasm {
  if (!loaded) throw new Scan39Error("await init() first");
  return loaded;
}

/** "major.minor.patch". */
export function version(): string {
  return wasm().call("put_version");
}

/** WebAssembly would cut any other number to 32 bits without a word. */
function wholeNumber(name: string, value: unknown): number {
  if (typeof value !== "number" || (value | 0) !== value) {
    throw new Scan39Error(`${name} is ${value}, and must be a whole number of 32 bits`);
  }
  return value;
}

function validToken(token: number): number {
  if (!Number.isSafeInteger(token) || token < 0) {
    throw new Scan39Error(`token is ${token}, and must be a whole number from 0 to 2 ** 53 - 1`);
  }
  return token;
}

function rectangle(name: string, value: unknown): number[] {
  if (!Array.isArray(value) || value.length !== 4) {
    throw new Scan39Error(`${name} is ${value}, and no option takes that`);
  }
  return value.map((number) => wholeNumber(name, number));
}

function setOptions(options: object, ofStream: boolean): void {
  wasm().call("reset_options");
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (key === "otherReader") {
      if (typeof value !== "function") throw new Scan39Error("otherReader must be a function");
      wasm().call("set_other_reader");
      continue;
    }
    const snakeCase = key.replace(/[A-Z]/g, (letter) => "_" + letter.toLowerCase());
    const [name] = wasm().copyText("name", snakeCase);
    const set = (type: string, ...numbers: number[]) => {
      try {
        wasm().call(type, +ofStream, name, ...numbers);
      } catch (error) {
        throw new Scan39Error((error as Error).message.replace(`option '${snakeCase}'`, () => `option '${key}'`));
      }
    };
    if (typeof value === "boolean") set("set_bool", +value);
    else if (typeof value === "number") set("set_number", value);
    else if (typeof value === "string") set("set_text", ...wasm().copyText("text", value));
    else set("set_rect", ...rectangle(key, value));
  }
}

function setFrame(frame: Frame, roi: FrameDetails["roi"]): void {
  const data = frame?.data;
  if (!ArrayBuffer.isView(data)) throw new Scan39Error("a frame needs data, width and height, as in ImageData");
  wasm().call(
    "set_frame",
    wasm().copy("frame", new Uint8Array(data.buffer, data.byteOffset, data.byteLength)),
    data.byteLength,
    wholeNumber("width", frame.width),
    wholeNumber("height", frame.height),
    wasm().copyText("name", frame.format ?? "rgba")[0],
    wholeNumber("rowStride", frame.rowStride ?? 0),
  );
  if (roi !== undefined) wasm().call("set_frame_roi", ...rectangle("roi", roi));
}

const abandoned = new FinalizationRegistry<() => void>((destroy) => destroy());

/** An object inside the module. */
class Handle {
  #address: number;
  readonly #otherReader?: OtherReader;

  constructor(private readonly type: "reader" | "decoder", options: ReaderOptions) {
    this.#otherReader = options.otherReader;
    setOptions(options, type === "decoder");
    const address = (this.#address = wasm().call<number>(`${type}_create`));
    abandoned.register(this, destroyer(type, address), this);
  }

  call<Result = void>(name: string, ...numbers: number[]): Result {
    if (this.#address === 0) throw new Scan39Error(`the ${this.type} is closed`);
    wasm().otherReader = this.#otherReader;
    return wasm().call(`${this.type}_${name}`, this.#address, ...numbers);
  }

  close(): void {
    abandoned.unregister(this);
    destroyer(this.type, this.#address)();
    this.#address = 0;
  }
}

/** Made apart from the handle, which it must not keep alive. */
function destroyer(type: string, address: number): () => void {
  return () => wasm().call(`${type}_destroy`, address);
}

/** Reads one image at a time. It keeps its working memory, so reuse it. */
export class Reader {
  readonly #handle: Handle;

  constructor(options: ReaderOptions = {}) {
    this.#handle = new Handle("reader", options);
  }

  /** Every symbol in the frame, from top to bottom and then from left to right. */
  read(frame: Frame, { roi }: Pick<FrameDetails, "roi"> = {}): Code39Symbol[] {
    setFrame(frame, roi);
    return this.#handle.call("read");
  }

  /** The labels that the last read() located and did not read. */
  get unread(): UnreadLabel[] {
    return this.#handle.call("unread");
  }

  /** Frees its memory now, and not when it is collected. */
  close(): void {
    this.#handle.close();
  }
}

/** Every symbol in one image. */
export function read(frame: Frame, options: ReaderOptions = {}): Code39Symbol[] {
  const reader = new Reader(options);
  try {
    return reader.read(frame);
  } finally {
    reader.close();
  }
}

/** Frames of one camera in, confirmed messages out. */
export class StreamDecoder {
  readonly #handle: Handle;

  constructor(options: StreamOptions = {}) {
    this.#handle = new Handle("decoder", options);
  }

  /** Decodes the next frame. `timestamp` is in milliseconds, from any start. After an error the stream goes on. */
  push(frame: Frame, timestamp: number, { roi, token = 0 }: FrameDetails = {}): StreamResult {
    if (typeof timestamp !== "number" || !(Math.abs(timestamp) <= MOST_MILLISECONDS)) {
      throw new Scan39Error(`timestamp is ${timestamp}, and must be in milliseconds`);
    }
    setFrame(frame, roi);
    return this.#handle.call("push", timestamp, validToken(token));
  }

  /** Ends the stream: labels are lost, and buffered segments are left over. A new stream may follow. */
  finish(): StreamResult {
    return this.#handle.call("finish");
  }

  /** Opens a read cycle, with the option `cycle`. One that was open closes, and is in the result. */
  trigger(token = 0): StreamResult {
    return this.#handle.call("trigger", validToken(token));
  }

  /** Closes the open cycle, if there is one. Call it too when the frames stop coming. */
  endCycle(): StreamResult {
    return this.#handle.call("end_cycle");
  }

  /** No frame is looked at until resume(). */
  pause(): void {
    this.#handle.call("pause");
  }

  /** Also starts `once` and `runFor` anew. */
  resume(): void {
    this.#handle.call("resume");
  }

  /** Forgets the labels, so that those in view are reported again. */
  reset(): void {
    this.#handle.call("reset");
  }

  /** The text of the segments that wait for the end of their message. */
  get appendBuffer(): string {
    return this.#handle.call("append_buffer");
  }

  /** Empties the append buffer into a message, unless it is empty. */
  flushAppend(): StreamEvent | undefined {
    return this.#handle.call("flush_append");
  }

  clearAppend(): void {
    this.#handle.call("clear_append");
  }

  /** Frees its memory now, and not when it is collected. */
  close(): void {
    this.#handle.close();
  }
}
