"""Turns a picture into the frames of a camera that stands before it, or pans over it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from PIL import Image

from peers import Grey

FRAMES_PER_SECOND = 30
#: Larger pictures are shrunk to as many pixels, since few cameras stream more.
MOST_PIXELS = 1920 * 1080
#: The standard deviation of each frame's noise, in grey levels: that of a webcam in a lit room.
NOISE = 2
#: Each frame takes its noise from another place in a field that is larger by so many pixels.
NOISE_MARGIN = 128
#: The share of the picture's width that a panning camera goes in a frame: 6 pixels of 1920.
PAN_SHARE = 1 / 320


def shrunk(grey: Grey) -> Grey:
    if grey.size <= MOST_PIXELS:
        return grey
    scale = (MOST_PIXELS / grey.size) ** 0.5
    height, width = (max(1, int(side * scale)) for side in grey.shape)
    return np.asarray(Image.fromarray(grey).resize((width, height), Image.Resampling.BOX))


def film(picture: Grey, frames: int, *, panning: bool) -> Iterator[Grey]:
    """A panning camera has the picture in the middle halfway through, and sees its mirror image beside it."""
    grey = shrunk(picture)
    height, width = grey.shape
    step = max(1, round(width * PAN_SHARE)) if panning else 0
    place = np.pad(grey, ((0, 0), (step * (frames // 2 + 1),) * 2), mode="symmetric")
    random = np.random.default_rng(1)
    field = np.rint(random.normal(0, NOISE, (height + NOISE_MARGIN, width + NOISE_MARGIN))).astype(np.int16)
    for frame in range(frames):
        top, left = random.integers(NOISE_MARGIN, size=2)
        view = place[:, step * frame : step * frame + width]
        yield (view + field[top : top + height, left : left + width]).clip(0, 255).astype(np.uint8)
