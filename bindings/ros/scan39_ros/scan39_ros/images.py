"""ROS images as frames, and frames with their labels drawn on them."""

import sys
from collections.abc import Iterable

import cv2
import numpy as np
from numpy.typing import NDArray
from sensor_msgs.msg import CompressedImage, Image

import scan39

FONT = cv2.FONT_HERSHEY_SIMPLEX
# Blue, green and red.
COLOURS = {"unread": (60, 60, 255), "pending": (0, 200, 255), "confirmed": (100, 220, 0)}


def unpack(message: Image | CompressedImage, colour: bool) -> Image:
    """Return the image with pixels that scan39 reads in place. Raises ValueError for broken ones.

    Without `colour`, a compressed image is decoded to grey, which is faster.
    """
    data = np.frombuffer(message.data, np.uint8)
    if isinstance(message, CompressedImage):
        # Turning it by its EXIF tag would part it from the camera's calibration.
        stored = message.format.partition(";")[0].strip()
        is_mosaic = stored.startswith("bayer_")
        colour = colour and not is_mosaic
        flags = cv2.IMREAD_IGNORE_ORIENTATION | cv2.IMREAD_ANYDEPTH | (cv2.IMREAD_COLOR if colour else 0)
        try:
            pixels = cv2.imdecode(data, flags)
        except cv2.error:  # It is empty, or too large.
            pixels = None
        if pixels is None or pixels.dtype.kind != "u":
            raise ValueError(f"cannot decode {data.size} bytes of the format {message.format!r}")
        image = pack(pixels, message.header)
        if is_mosaic:  # It is compressed as if it were grey. JPEG leaves it 8 bits.
            image.encoding = stored.rstrip("0123456789") + str(8 * pixels.itemsize)
        return image
    if message.encoding.endswith(("16", "16UC1")) and bool(message.is_bigendian) != (sys.byteorder == "big"):
        data[: data.size // 2 * 2].view(np.uint16).byteswap(inplace=True)
    return message


def pack(pixels: NDArray[np.generic], header: object) -> Image:
    """Return grey or BGR pixels as an image."""
    image = Image(header=header, height=pixels.shape[0], width=pixels.shape[1], step=pixels.strides[0])
    image.encoding = ("mono" if pixels.ndim == 2 else "bgr") + str(8 * pixels.itemsize)
    image.data.frombytes(pixels.tobytes())  # Assigning would check each byte in Python.
    return image


def view(image: Image) -> scan39.FrameView:
    """Raises ValueError for an unknown encoding, or too few bytes."""
    return scan39.FrameView(image.data, image.width, image.height, image.encoding, image.step)


def annotated(image: Image, labels: Iterable[scan39.Label]) -> Image:
    """Return a BGR copy with each label's outline, and its text or the hint why it has none."""
    pixels = _as_bgr(image)
    scale = max(image.width / 1280, 0.5)
    for label in labels:
        corners = np.rint(label.corners).astype(np.int32)
        colour = COLOURS[label.state]
        cv2.polylines(pixels, [corners], True, colour, round(3 * scale), cv2.LINE_AA)
        caption = f"{label.id}: {label.hint if label.state == 'unread' else ascii(label.text)[1:-1]}"
        x, y = int(corners[:, 0].min()), int(corners[:, 1].min()) - 8
        (width, height), below = cv2.getTextSize(caption, FONT, scale, 1)
        cv2.rectangle(pixels, (x, y - height), (x + width, y + below), (0, 0, 0), cv2.FILLED)
        cv2.putText(pixels, caption, (x, y), FONT, scale, colour, 1, cv2.LINE_AA)
    return pack(pixels, image.header)


def _as_bgr(image: Image) -> NDArray[np.uint8]:
    """YUV and Bayer frames are shown in grey."""
    frame = view(image)
    is_deep = frame.format.endswith("16") or frame.format in ("grey10", "grey12")
    sample = np.dtype(np.uint16 if is_deep else np.uint8)
    shape = (frame.height, frame.width, frame.pixel_stride // sample.itemsize)
    strides = (frame.row_stride, frame.pixel_stride, sample.itemsize)
    samples: NDArray[np.uint16] = np.ndarray(shape, sample, image.data, strides=strides)
    if is_deep:
        samples = samples // (int(samples.max()) // 256 + 1)
    if shape[2] >= 3:
        order = [frame.format.index(letter) for letter in "bgr"]
    else:
        order = [1 if frame.format == "uyvy" else 0] * 3
    return np.ascontiguousarray(samples[..., order], np.uint8)
