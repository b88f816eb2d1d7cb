"""Grey pictures for the tests, drawn by the writer."""

import numpy as np

import scan39

BORDER = 24
EMPTY = np.full((120, 480), 255, np.uint8)


def bars(artwork):
    return np.pad(scan39.to_bitmap(artwork), BORDER, constant_values=255)


def label(text, **options):
    return bars(
        scan39.make(text, **{"unit": "px", "narrow": 3, "height": 60, "human_readable": False, **options})
    )


def shot(text, **options):
    """A label in a frame of EMPTY's size."""
    picture = label(text, narrow=2, **options)
    frame = EMPTY.copy()
    frame[: picture.shape[0], : picture.shape[1]] = picture
    return frame


def texts(symbols):
    return [symbol.text for symbol in symbols]
