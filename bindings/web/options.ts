// Written by ./dev options from sdk/include/scan39/option_list.hpp. Do not edit.

import type { OtherReader } from "./results.js";

export interface ReaderOptions {
  /** The modulo 43 character is data, required and kept, or required and removed. Default: "none". */
  check?: "none" | "verify" | "strip";
  /** Expand shift pairs. */
  fullAscii?: boolean;
  /** Accept only this industry format, and interpret it. Default: "none". */
  format?: "none" | "code32" | "pzn" | "vin" | "hibc" | "logmars" | "lto" | "aiag";
  /** The fewest characters that are accepted. Default: 1. */
  minLength?: number;
  /** The most characters that are accepted. Default: 256. */
  maxLength?: number;
  /** Accept only text made of these characters; empty accepts all. */
  charset?: string;
  /** Accept only text that ends in this check of ISO/IEC 7064, or Luhn's. Default: "none". */
  dataCheck?: "none" | "mod11_2" | "mod37_2" | "mod97_10" | "mod661_26" | "mod1271_36" | "mod11_10" | "mod27_26" | "mod37_36" | "luhn";
  /** Treat two characters from $%+-./ as a control function. */
  controlFunctions?: boolean;
  /** The least wide to narrow ratio that is accepted. Default: 1.5. */
  minRatio?: number;
  /** The greatest wide to narrow ratio that is accepted. Default: 4. */
  maxRatio?: number;
  /** The widest gap between characters. Default: 5.3 narrow elements. */
  maxGap?: number;
  /** Search only this part of the frame: x, y, width and height. */
  roi?: readonly [x: number, y: number, width: number, height: number];
  /** What is read of a colour frame. Default: "luma". */
  channel?: "luma" | "red" | "green" | "blue";
  /** Accept only text that matches this regular expression as a whole. */
  pattern?: string;
  /** Give no no-read for a barcode of another symbology. */
  ignoreOthers?: boolean;
  otherReader?: OtherReader;
}

export interface StreamOptions extends ReaderOptions {
  /** Frames that must agree on a label. Default: 2. */
  confirm?: number;
  /** How long a label must be gone to count as new. Default: 500 ms. */
  forget?: number;
  /** How long a label may stay unread before a no_read. Default: 1000 ms. */
  noReadAfter?: number;
  /** Time on a frame after which costly matching waits; 0 is no limit. Default: 0 ms. */
  frameBudget?: number;
  /** Buffer labels that start with a space until one without. */
  append?: boolean;
  /** A label of only + sends the buffer, and - clears it. */
  appendCommands?: boolean;
  /** The longest joined message. Default: 4096 bytes. */
  appendLimit?: number;
  /** How long the buffer is kept; 0 is for ever. Default: 30000 ms. */
  appendTimeout?: number;
  /** How long a label waits for an unread one before it. Default: 500 ms. */
  appendWait?: number;
  /** Which of the labels in view to report. Default: "all". */
  pick?: "all" | "centre" | "largest";
  /** How long a text is not reported again, whichever label bears it. Default: 0 ms. */
  suppress?: number;
  /** Stop reading after the first message. */
  once?: boolean;
  /** Stop reading after this much of the source's time; 0 is never. Default: 0 ms. */
  runFor?: number;
  /** Read only after a trigger, and for this long at most; 0 reads all the time. Default: 0 ms. */
  cycle?: number;
  /** Labels at which a cycle ends; 0 collects all. Default: 1. */
  expect?: number;
}
