"""Arrays and Pillow images as frames."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from scan39._extras import import_extra
from scan39._native import FrameView, check_size, for_call, view_in_place

if TYPE_CHECKING:
    import PIL.Image
    from numpy.typing import NDArray


class _ArrayLike(Protocol):
    @property
    def __array_interface__(self) -> dict[str, Any]: ...


Image = FrameView | _ArrayLike | memoryview | str | os.PathLike[str]
#: x, y, width and height, in pixels.
Rect = tuple[int, int, int, int]

_MID_GREY = 128


def view(image: Image, format: str | None = None) -> FrameView:
    """Make a frame of a NumPy array, a Pillow image or a file. Every call that takes an image does this.

    A file needs the extra scan39[pictures]. Its first page is taken, upright by its EXIF orientation.

    A (height, width) array of uint8 or uint16 is grey, and three or four channels are BGR or BGRA, as OpenCV
    has them. `format` names another pixel format, such as "rgb", "grey12", "yuyv" or "bayer_rggb8".

    Arrays are read in place, whatever their strides. Only these are copied: broadcast arrays, colour in
    separate planes, bool, the other byte order, and Pillow images.
    """
    if format in ("argb", "abgr") and isinstance(image, np.ndarray) and image.itemsize == 2:
        return view(image[..., 1:], format[1:])
    return view_in_place(image, format) or _view_of_other(image, format)


def frame_of(image: Image, roi: Rect | None, token: int = 0) -> FrameView:
    """The frame for one call, with what holds for that call alone."""
    frame = view(image)
    return frame if roi is None and token == 0 else for_call(frame, roi, token)


def _view_of_other(image: Image, format: str | None) -> FrameView:
    pillow = sys.modules.get("PIL.Image")
    is_picture = pillow is not None and isinstance(image, pillow.Image)
    if format is not None and (is_picture or isinstance(image, FrameView | str | os.PathLike)):
        raise ValueError(f"format {format!r} is for arrays: this {type(image).__name__} has its own")
    if isinstance(image, FrameView):
        return image
    if isinstance(image, str | os.PathLike):
        return _view_of_file(image)
    if is_picture:
        return _view_of_picture(image)  # type: ignore[arg-type]
    if not isinstance(image, memoryview) and not hasattr(image, "__array_interface__"):
        raise TypeError(
            "image must be a path, a NumPy array, a Pillow image or a scan39.FrameView, "
            f"not {type(image).__name__}"
        )
    array = np.asarray(image)
    return view_in_place(array, format) or view(_packed(array), format)


def _packed(array: NDArray[Any]) -> NDArray[Any]:
    """A copy of the array that can be read in place."""
    if array.dtype == np.bool_:
        array = array.astype(np.uint8) * np.uint8(255)
    if array.dtype.kind != "u" or array.itemsize > 2:
        raise TypeError(f"image must be of uint8, uint16 or bool, not {array.dtype}")
    return array.astype(f"=u{array.itemsize}", order="C")


def _view_of_file(path: str | os.PathLike[str]) -> FrameView:
    """Raises OSError for a file that is missing, damaged or no picture."""
    pillow, operations = (
        import_extra(name, "pictures", "Reading a file") for name in ("PIL.Image", "PIL.ImageOps")
    )
    try:
        with pillow.open(path) as picture:
            check_size(picture.width, picture.height)
            return _view_of_picture(operations.exif_transpose(picture))
    except pillow.DecompressionBombError as error:
        raise ValueError(str(error)) from error


def _view_of_picture(picture: PIL.Image.Image) -> FrameView:
    check_size(picture.width, picture.height)
    if picture.mode.startswith("I"):
        levels = np.asarray(picture)
        is_8_bit = picture.mode == "I" and levels.max() <= 255
        return view(levels.clip(0, 65535).astype(np.uint8 if is_8_bit else np.uint16))
    is_grey = picture.mode in ("1", "L", "LA", "F")
    if picture.mode in ("LA", "PA", "RGBA", "RGBa") or "transparency" in picture.info:
        colour_and_alpha = picture.convert("RGBA")
        grey_and_alpha = np.asarray(colour_and_alpha.convert("LA"))
        levels = grey_and_alpha if is_grey else np.asarray(colour_and_alpha)
        return view(_on_backdrop(levels, grey_and_alpha[..., 0]), None if is_grey else "rgb")
    if picture.mode == "LAB":
        return view(np.asarray(picture.getchannel("L")))
    if is_grey:
        return view(np.asarray(picture.convert("L")))
    return view(np.asarray(picture if picture.mode == "RGB" else picture.convert("RGB")), "rgb")


def _on_backdrop(levels_and_alpha: NDArray[np.uint8], grey: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """Shows white through what is transparent, or black if nothing that is drawn is dark."""
    levels, alpha = levels_and_alpha[..., :-1], levels_and_alpha[..., -1:].astype(np.uint16)
    backdrop = 255 if np.any((grey < _MID_GREY) & (alpha[..., 0] >= _MID_GREY)) else 0
    return ((levels * alpha + backdrop * (255 - alpha)) // 255).astype(np.uint8)
