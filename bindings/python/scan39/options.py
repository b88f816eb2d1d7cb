"""The keyword arguments that scan39 takes. Their names, defaults and units are those of the C++ API."""

from dataclasses import dataclass
from typing import Literal, TypedDict

from scan39._option_list import Channel, Check, DataCheck, Format, Pick, ReaderOptions, StreamOptions

__all__ = [
    "Calibration",
    "Channel",
    "Check",
    "DataCheck",
    "Format",
    "GradeAndReaderOptions",
    "GradeOptions",
    "Pick",
    "ReaderOptions",
    "StreamOptions",
    "WriterOptions",
]


class WriterOptions(TypedDict, total=False):
    """What to encode and how large. Lengths are in `unit`, and 0 picks the default.

    Attributes:
        check: Add the modulo 43 check character.
        full_ascii: Encode all of ASCII with shift pairs.
        format: Take the text as a reader gives it for this format, and refuse one that breaks its rules.
        data_check: Add this check of ISO/IEC 7064, or Luhn's, to the text.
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
