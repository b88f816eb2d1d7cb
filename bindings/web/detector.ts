// The BarcodeDetector of the Shape Detection API, for Code 39.

import { pixelsOf } from "./pixels.js";
import { type Code39Symbol, init, type Point, Reader, type ReaderOptions } from "./scan39.js";

/** Those of the API. A page may name any of them, and gets what is supported. */
const FORMATS =
  "aztec code_128 code_39 code_93 codabar data_matrix ean_13 ean_8 itf pdf417 qr_code upc_a upc_e".split(" ");

export interface DetectedBarcode {
  /** It is untrusted: put it into a page only through `textContent`. */
  rawValue: string;
  format: "code_39";
  boundingBox: DOMRectReadOnly;
  /** Clockwise, from the top of the start character. */
  cornerPoints: Point[];
}

function detected({ text, corners }: Code39Symbol): DetectedBarcode {
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const boundingBox = new DOMRectReadOnly(left, top, Math.max(...xs) - left, Math.max(...ys) - top);
  return { rawValue: text, format: "code_39", boundingBox, cornerPoints: corners };
}

function isEmptyCanvas(image: object): boolean {
  return "getContext" in Object(image) && (image as HTMLCanvasElement).width * (image as HTMLCanvasElement).height === 0;
}

/** It loads the module by itself, and reads on the caller's thread. */
export class BarcodeDetector {
  readonly #wantsCode39: boolean;
  readonly #options: ReaderOptions;
  #reader?: Reader;

  static async getSupportedFormats(): Promise<string[]> {
    return ["code_39"];
  }

  /** `readerOptions` are scan39's own addition. */
  constructor(options?: { formats?: Iterable<string> }, readerOptions: Omit<ReaderOptions, "otherReader"> = {}) {
    const formats = [...(options?.formats ?? FORMATS)];
    if (formats.length === 0) throw new TypeError("formats is empty");
    for (const format of formats) {
      if (!FORMATS.includes(format)) throw new TypeError(`formats has '${format}', which is no barcode format`);
    }
    this.#wantsCode39 = formats.includes("code_39");
    this.#options = readerOptions;
  }

  /** Takes an image, a video, a canvas, an ImageBitmap, ImageData, a Blob or a VideoFrame, which stays open. */
  async detect(image: ImageBitmapSource | { displayWidth: number }): Promise<DetectedBarcode[]> {
    if (isEmptyCanvas(image)) return [];
    // Before any wait, since the caller may close a VideoFrame or draw anew as soon as this returns.
    const bitmap = await createImageBitmap(image as ImageBitmapSource);
    try {
      if (!this.#wantsCode39) return [];
      await init();
      return (this.#reader ??= new Reader(this.#options)).read(pixelsOf(bitmap)).map(detected);
    } finally {
      bitmap.close();
    }
  }
}
