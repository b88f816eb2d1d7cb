"""The keyword arguments that scan39 takes. Their names, defaults and units are those of the C++ API."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypedDict

Channel = Literal["luma", "red", "green", "blue"]
Check = Literal["none", "verify", "strip"]
Format = Literal["none", "code32", "pzn", "vin", "hibc", "logmars"]
DataCheck = Literal[
    "none", "mod11_2", "mod37_2", "mod97_10", "mod661_26", "mod1271_36", "mod11_10", "mod27_26", "mod37_36"
]


class ReaderOptions(TypedDict, total=False):
    """What to accept and how to hand it over. The defaults read every angle, both polarities and hard cases.

    Attributes:
        check: The modulo 43 character is data ("none", the default), required and kept ("verify"), or
            required and removed ("strip").
        full_ascii: Expand shift pairs. A symbol with an invalid pair is refused.
        format: Accept only this industry format, and interpret it.
        min_length: The shortest text that is accepted; `max_length` is the longest.
        charset: The characters that are accepted. Empty accepts all.
        data_check: An ISO/IEC 7064 check at the end of the text. It is verified and kept.
        validator: Your own test of the text; false refuses the symbol.
        control_functions: Treat a symbol of two characters from "$%+-./" as a control function.
        min_ratio: The least wide to narrow ratio that is accepted; `max_ratio` is the greatest.
        max_gap: The widest gap between characters, in narrow elements.
        roi: The part of the frame to search, as (x, y, width, height).
        threads: Threads that work on a frame; 0, the default, is one for each core.
        trace: Record regions and scanlines in the Trace.
        channel: What is read of a colour image: "luma", the default, "red", "green" or "blue".
    """

    check: Check
    full_ascii: bool
    format: Format
    min_length: int
    max_length: int
    charset: str
    data_check: DataCheck
    validator: Callable[[str], object] | None
    control_functions: bool
    min_ratio: float
    max_ratio: float
    max_gap: float
    roi: tuple[int, int, int, int] | None
    threads: int
    trace: bool
    channel: Channel


class StreamOptions(ReaderOptions, total=False):
    """The ReaderOptions, and those of a stream. Durations are whole milliseconds.

    Attributes:
        confirm: Frames that must agree on a label.
        forget: How long a label must be gone before it counts as new.
        no_read_after: How long a label may stay unread in view before a "no_read".
        frame_budget: After this much time on a frame, costly matching is left for the next; 0 is no limit.
        append: Buffer labels that start with a space; the next one without ends the message.
        append_commands: A label of only "+" sends the buffer, and one of only "-" clears it.
        append_limit: The longest joined message, in bytes.
        append_timeout: How long the buffer is kept after its last segment; 0 is for ever.
        append_wait: How long a label waits for an unread neighbour that comes before it.
    """

    confirm: int
    forget: int
    no_read_after: int
    frame_budget: int
    append: bool
    append_commands: bool
    append_limit: int
    append_timeout: int
    append_wait: int


class WriterOptions(TypedDict, total=False):
    """What to encode and how large. Lengths are in `unit`, and 0 picks the default.

    Attributes:
        check: Add the modulo 43 check character.
        full_ascii: Encode all of ASCII with shift pairs.
        format: Take the text as a reader gives it for this format, and refuse one that breaks its rules.
        data_check: Add this ISO/IEC 7064 check to the text.
        unit: "mm", the default, or "px", which are the printer's dots.
        narrow: X, the narrow element.
        ratio: Wide to narrow, from 2 to 3.
        gap: Between characters.
        height: Of the bars.
        quiet_zone: On each side; at least 10 X.
        bar_reduction: Taken from every bar and given to the space after it, against ink spread.
        dpi: The printer's dots per inch.
        human_readable: Print the text under the bars, which is the default.
    """

    check: bool
    full_ascii: bool
    format: Format
    data_check: DataCheck
    unit: Literal["mm", "px"]
    narrow: float
    ratio: float
    gap: float
    height: float
    quiet_zone: float
    bar_reduction: float
    dpi: float
    human_readable: bool


@dataclass(frozen=True)
class Calibration:
    """Two patches of known reflectance, under the symbol's light: grey levels from 0 to 255, and per cent."""

    dark_level: float
    dark_reflectance: float
    light_level: float
    light_reflectance: float


class GradeOptions(TypedDict, total=False):
    """How the picture was taken. Without `calibration` and `dpi` a grade is an estimate.

    Attributes:
        calibration: Without one, grey level 255 is 100% reflectance.
        dpi: The scale: pixels per inch of the label.
        aperture: Its diameter in millimetres, which needs `dpi`. 0 picks one from the narrow element.
        wavelength: The light's peak in nanometres. It is reported, and changes no figure.
    """

    calibration: Calibration | None
    dpi: float
    aperture: float
    wavelength: int


class GradeAndReaderOptions(GradeOptions, ReaderOptions, total=False):
    """What grade() takes, since it reads before it grades."""
