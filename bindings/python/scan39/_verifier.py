"""The reference decode algorithm and the verifier."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from scan39 import _native
from scan39._frames import Image, view
from scan39.options import GradeAndReaderOptions, GradeOptions
from scan39.results import Grading, ReferenceDecode, Symbol

if TYPE_CHECKING:
    from typing_extensions import Unpack


def reference_decode(widths: Iterable[float]) -> ReferenceDecode:
    """Apply the algorithm of ISO/IEC 16388, 4.5, to a quiet zone, bars and spaces, and a quiet zone."""
    return _native.reference_decode(widths)


def grade(image: Image, **options: Unpack[GradeAndReaderOptions]) -> list[Grading]:
    """Grade every symbol that read() finds. It takes the GradeOptions and the ReaderOptions."""
    return _native.grade(view(image), options)


def grade_symbol(image: Image, symbol: Symbol, **options: Unpack[GradeOptions]) -> Grading:
    """Grade a symbol that is already known, by its `raw` and `corners`."""
    return _native.grade_symbol(view(image), symbol, options)


def plot_png(grading: Grading) -> bytes:
    """Draw the worst scan's profile with its threshold and flaws, as the bytes of a PNG file."""
    return _native.plot_png(grading)


def plot_svg(grading: Grading) -> str:
    """Draw the same as plot_png(), as an SVG document."""
    return _native.plot_svg(grading)
