"""The writer."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scan39 import _native
from scan39.options import WriterOptions
from scan39.results import Artwork

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from typing_extensions import Unpack


def make(text: str, **options: Unpack[WriterOptions]) -> Artwork:
    """Lay out `text` as one symbol, with the keyword arguments of WriterOptions.

    Raises ValueError, naming the option that is out of range or the character that cannot be encoded.
    """
    return _native.make(text, options)


def make_segments(text: str, segment_length: int, **options: Unpack[WriterOptions]) -> list[Artwork]:
    """Split `text` for message append, into symbols of at most `segment_length` characters."""
    return _native.make_segments(text, segment_length, options)


def to_bitmap(artwork: Artwork) -> NDArray[np.uint8]:
    """Draw the artwork as a (height, width) array; 0 is ink and 255 paper."""
    pixels, width = _native.to_bitmap(artwork)
    return np.frombuffer(pixels, np.uint8).reshape(-1, width)


def to_png(artwork: Artwork) -> bytes:
    """Return the bytes of a PNG file, with the resolution when there is one."""
    return _native.to_png(artwork)


def to_svg(artwork: Artwork) -> str:
    """Return an SVG document, sized in millimetres when there is a resolution."""
    return _native.to_svg(artwork)
