"""What scan39 returns: immutable values that compare, print and pickle. Times are in seconds."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

EventKind = Literal[
    "message",
    "confirmed",
    "moved",
    "lost",
    "no_read",
    "segment_buffered",
    "segment_expired",
    "segment_overflowed",
    "segment_cleared",
    "segment_left_over",
    "control_function",
    "suppressed",
]
CycleEnd = Literal["count", "time_limit", "stopped", "trigger"]
LabelState = Literal["unread", "pending", "confirmed"]
Hint = Literal[
    "unknown",
    "too_small",
    "blurred",
    "too_dark",
    "cut_off",
    "refused",
    "covered",
    "other_symbology",
    "no_quiet_zone",
    "too_long",
    "conflicting",
    "passed_over",
    "no_barcode",
    "no_frames",
    "suppressed",
]
Parameter = Literal[
    "decode",
    "symbol_contrast",
    "min_reflectance",
    "edge_contrast",
    "modulation",
    "defects",
    "decodability",
    "ratio",
    "gap",
    "quiet_zone",
]


class Point(NamedTuple):
    """A place in a frame, in pixels. (0, 0) is the top left corner of the first pixel."""

    x: float
    y: float

    def __repr__(self) -> str:
        return f"Point(x={self.x:.6g}, y={self.y:.6g})"


Corners = tuple[Point, Point, Point, Point]


@dataclass(frozen=True)
class Symbol:
    """A symbol that was read. Its text is untrusted: with Full ASCII it may hold any control character.

    Attributes:
        text: What the options make of `raw`. Empty for a control function.
        raw: Every character between start and stop, untouched.
        symbology_id: The ISO/IEC 15424 identifier, "]A0" to "]A7", or that of `other_reader`.
        confidence: From 0.5 to 1. It ranks reads; it is not a probability.
        corners: Of the bars: top of the start character, top of the stop, bottom of the stop and start.
        fields: The parts of the `format` that was asked for, by name.
        control_function: 0 to 35, with the option `control_functions`.
        element_size: The width of a narrow element in pixels, or 0 where it is not known.
    """

    text: str
    raw: str
    symbology_id: str
    confidence: float
    corners: Corners
    fields: dict[str, str] = field(hash=False)
    control_function: int | None
    element_size: float = field(default=0.0, kw_only=True)

    @property
    def centre(self) -> Point:
        """The mean of the corners."""
        return Point(*(sum(each) / 4 for each in zip(*self.corners, strict=True)))

    @property
    def angle(self) -> float:
        """From the start character to the stop, in degrees clockwise: 0 for an upright label, up to 360."""
        x, y = (b + c - a - d for a, b, c, d in zip(*self.corners, strict=True))
        return (math.degrees(math.atan2(y, x)) + 360) % 360


@dataclass(frozen=True)
class UnreadLabel:
    """Something that is very likely a barcode, and gave no Symbol.

    Attributes:
        hint: Why it was not read, where that is known.
        corners: Of the bars that were seen, which may be a part of the label, and may be half a turn out.
        text: Of one that is "refused", and `rule` is the name of the option that refused it.
    """

    hint: Hint
    corners: Corners
    text: str = field(default="", kw_only=True)
    rule: str = field(default="", kw_only=True)


@dataclass(frozen=True)
class StageTimes:
    """Seconds spent in each stage; only streams track."""

    locate: float
    scan: float
    match: float
    track: float


@dataclass(frozen=True)
class Trace:
    """What the stages did with one frame. `regions` and `scanlines` need the option `trace`."""

    times: StageTimes
    regions: tuple[Corners, ...]
    scanlines: tuple[tuple[Point, Point], ...]


@dataclass(frozen=True)
class Event(Symbol):
    """Something that happened in a stream, with the fields of the Symbol that it is about.

    Attributes:
        kind: Only "message" carries text to act on.
        frame: The number of the frame that brought it.
        timestamp: Of that frame.
        label_id: The Label's `id`.
        hint: Why a "no_read" was not read, where that is known.
        rule: The name of the option that refused its text, or empty.
        camera: In a Pipeline.
    """

    kind: EventKind
    frame: int
    timestamp: float
    label_id: int
    hint: Hint
    rule: str = field(default="", kw_only=True)
    camera: int = field(default=0, kw_only=True)


@dataclass(frozen=True)
class CycleResult:
    """The one answer to a trigger. It has either messages or a no_read.

    Attributes:
        token: The trigger's.
        messages: One for each distinct text, in the order in which the labels came into view.
        no_read: The most telling one.
        end: What closed the cycle.
        frames: Those of all cameras that were looked at.
    """

    token: int
    messages: tuple[Event, ...]
    no_read: Event | None
    end: CycleEnd
    frames: int


@dataclass(frozen=True)
class Label:
    """A label that a frame shows.

    Attributes:
        id: From 1 up. It stays while the label is in view, and a stream never uses it again.
        velocity: Pixels a second.
        text: Empty until it is confirmed.
        hint: Why it is unread.
    """

    id: int
    state: LabelState
    corners: Corners
    velocity: Point
    text: str
    hint: Hint


@dataclass(frozen=True)
class StreamResult:
    """What one frame brought. Frames are numbered from 0, and events are in the order they happened.

    `width`, `height` and `token` are the frame's, and all 0 in the last result of a stream or a cycle.

    Attributes:
        cycle: The answer of a read cycle that has closed.
        paused: No further frame is looked at, because of pause(), `once` or `run_for`.
        skipped: This one was not, for that reason or because no cycle was open.
    """

    frame: int
    timestamp: float
    events: tuple[Event, ...]
    labels: tuple[Label, ...]
    trace: Trace = field(repr=False, compare=False)
    width: int = field(default=0, kw_only=True)
    height: int = field(default=0, kw_only=True)
    token: int = field(default=0, kw_only=True)
    cycle: CycleResult | None = field(default=None, kw_only=True)
    paused: bool = field(default=False, kw_only=True)
    skipped: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class PipelineResult(StreamResult):
    """What one frame of one camera brought.

    Attributes:
        latency: From submit() or lend() to this result.
        error: Why the frame could not be decoded, or empty.
    """

    camera: int
    latency: float
    error: str


@dataclass(frozen=True)
class Statistics:
    """Of one camera. Each frame that was taken ends as decoded, dropped or failed.

    The latency percentiles and the mean `times` are over the last 1024 results.
    """

    frames: int
    decoded: int
    dropped: int
    failed: int
    messages: int
    callback_errors: int
    last_callback_error: str
    latency_p50: float
    latency_p95: float
    latency_p99: float
    times: StageTimes


@dataclass(frozen=True)
class Artwork:
    """One symbol, laid out in whole dots.

    Attributes:
        raw: Every character between start and stop.
        caption: The human-readable line, or empty.
        elements: Widths from the first bar to the last, gaps included, after bar reduction.
        height: Of the bars.
        width: Of the symbol with its quiet zones.
        dpi: 0 when the dots have no size.
    """

    raw: str
    caption: str
    elements: tuple[int, ...] = field(repr=False)
    narrow: int
    wide: int
    height: int
    quiet_zone: int
    width: int
    dpi: float


@dataclass(frozen=True)
class ReferenceDecode:
    """The characters of one scan or else the `failure`, and whether the scan met the stop character first."""

    raw: str
    failure: str
    reversed: bool


@dataclass(frozen=True)
class Measurement:
    """A parameter's value, and its grade from 0 to 4."""

    parameter: Parameter
    value: float
    grade: float


@dataclass(frozen=True)
class Flaw:
    """A stretch of a profile that gave the scan its grade, in samples from the profile's start."""

    parameter: Parameter
    begin: float
    end: float


@dataclass(frozen=True)
class ScanProfile:
    """One of the ten scans. `reflectance` and `threshold` are per cent, and `edges` are in samples."""

    grade: float
    measurements: tuple[Measurement, ...]
    reflectance: tuple[float, ...] = field(repr=False)
    threshold: float
    edges: tuple[float, ...] = field(repr=False)
    flaws: tuple[Flaw, ...]


@dataclass(frozen=True)
class Grading:
    """The print quality of one symbol.

    Attributes:
        grade: The mean of the scans' grades, from 0 to 4.
        formal_grade: As "1.5/10/660". Empty without `dpi` and `wavelength`.
        estimate: True without `calibration` or `dpi`.
        limiting: What holds the grade down; None at grade 4.
        explanation: The same in plain words, with what to look at.
        notes: What else bears on the grade.
        measurements: Each parameter's mean over the scans.
        narrow: The measured narrow element, in pixels.
        aperture: Its diameter, in pixels.
        bar_growth: How much wider than nominal a bar is, in narrow elements.
    """

    symbol: Symbol
    grade: float
    formal_grade: str
    estimate: bool
    limiting: Parameter | None
    explanation: str
    notes: tuple[str, ...]
    measurements: tuple[Measurement, ...] = field(repr=False)
    narrow: float
    aperture: float
    bar_growth: float | None
    scans: tuple[ScanProfile, ...] = field(repr=False)


@dataclass(frozen=True)
class OptionDescription:
    """An option of a reader or a stream.

    Attributes:
        group: A heading for it. Empty for one that only code has a use for.
        least: The least that a number may be; `most` is the greatest.
        choices: The names that a "choice" may take.
        preset: The default. That of an "int" is a float too.
        stream: Whether only a stream has it.
    """

    name: str
    group: str
    help: str
    unit: str
    least: float
    most: float
    type: Literal["bool", "int", "float", "text", "choice", "rect"]
    choices: tuple[str, ...]
    preset: bool | float | str | None
    stream: bool
