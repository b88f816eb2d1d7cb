// What scan39 returns. All of it is plain data, so it can be posted from a worker as it is.

/** Pixels. (0, 0) is the top left corner of the first pixel. */
export interface Point {
  x: number;
  y: number;
}

/** Of the bars: top of the start character, top of the stop, bottom of the stop, bottom of the start. */
export type Corners = [Point, Point, Point, Point];

/** Why a label was not read. */
export type Hint =
  | "unknown"
  | "too_small"
  | "blurred"
  | "too_dark"
  | "cut_off"
  | "refused"
  | "covered"
  | "other_symbology"
  | "no_quiet_zone"
  | "too_long"
  | "conflicting"
  | "passed_over"
  | "no_barcode"
  | "no_frames"
  | "suppressed";

/** Gets each barcode that may be of another symbology, upright and in grey, and returns its text if it reads it. */
export type OtherReader = (crop: {
  data: Uint8Array;
  width: number;
  height: number;
  format: "grey8";
}) => string | { text: string; symbologyId?: string } | null | undefined;

export interface Code39Symbol {
  /** What the options make of `raw`. It is untrusted: put it into a page only through `textContent`. */
  text: string;
  /** Every character between start and stop, untouched. */
  raw: string;
  /** The ISO/IEC 15424 identifier, "]A0" to "]A7", or that of `otherReader`. */
  symbologyId: string;
  /** From 0.5 to 1. It ranks reads; it is not a probability. */
  confidence: number;
  corners: Corners;
  /** The parts of the `format` that was asked for. */
  fields: { name: string; value: string }[];
  /** 0 to 35, with the option `controlFunctions`. */
  controlFunction?: number;
  /** The mean of the corners. */
  centre: Point;
  /** From start to stop, in degrees clockwise: 0 for an upright label, up to 360. */
  angle: number;
  /** The width of a narrow element in pixels, or 0 where it is not known. */
  elementSize: number;
}

/** Something that is very likely a barcode, and gave no symbol. */
export interface UnreadLabel {
  hint: Hint;
  corners: Corners;
  /** Of one that is "refused", and `rule` is the option that refused it. */
  text: string;
  rule: string;
}

/** Only a "message" carries text to act on. */
export type EventKind =
  | "message"
  | "confirmed"
  | "moved"
  | "lost"
  | "no_read"
  | "segment_buffered"
  | "segment_expired"
  | "segment_overflowed"
  | "segment_cleared"
  | "segment_left_over"
  | "control_function"
  | "suppressed";

export interface StreamEvent extends Code39Symbol {
  kind: EventKind;
  frame: number;
  /** Milliseconds. */
  timestamp: number;
  labelId: number;
  /** Of a "no_read". */
  hint: Hint;
  /** The option that refused its text, or empty. */
  rule: string;
}

/** The one answer to a trigger. It has either messages or a noRead. */
export interface CycleResult {
  token: number;
  /** One for each distinct text, in the order in which the labels came into view. */
  messages: StreamEvent[];
  noRead?: StreamEvent;
  end: "count" | "time_limit" | "stopped" | "trigger";
  frames: number;
}

/** A label that a frame shows. */
export interface Label {
  /** It stays while the label is in view. */
  id: number;
  state: "unread" | "pending" | "confirmed";
  corners: Corners;
  /** Pixels a second. */
  velocity: Point;
  /** Empty until it is confirmed. */
  text: string;
  /** Why it is unread. */
  hint: Hint;
}

/** What one frame brought. */
export interface StreamResult {
  frame: number;
  /** Milliseconds. */
  timestamp: number;
  events: StreamEvent[];
  labels: Label[];
  /** The frame's, like `height` and `token`. All are 0 in the result of finish(). */
  width: number;
  height: number;
  token: number;
  /** Of a read cycle that has closed. */
  cycle?: CycleResult;
  /** No further frame is looked at, because of pause(), `once` or `runFor`. */
  paused: boolean;
  /** This one was not, for that reason or because no cycle was open. */
  skipped: boolean;
}
