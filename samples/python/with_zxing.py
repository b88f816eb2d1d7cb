"""Prints each barcode of a video or a camera once, with zxing-cpp for other kinds: with_zxing.py SOURCE."""

import sys

import numpy as np
import zxingcpp
from numpy.typing import NDArray

import scan39


def read_other(crop: NDArray[np.uint8]) -> tuple[str, str] | None:
    found = zxingcpp.read_barcode(crop, try_rotate=False)
    return (found.text, found.symbology_identifier) if found else None


if len(sys.argv) != 2:
    sys.exit(__doc__)
try:
    for event in scan39.watch(sys.argv[1], other_reader=read_other, ignore_others=True):
        if event.kind == "message":
            print(event.symbology_id, ascii(event.text), flush=True)  # It may hold control characters.
except (OSError, ValueError) as error:
    sys.exit(str(error))
