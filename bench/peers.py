"""The readers that scan39 is compared with, each for Code 39 alone and giving raw characters."""

from __future__ import annotations

from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import numpy as np
import zxingcpp
from numpy.typing import NDArray
from PIL import Image, ImageOps

Grey = NDArray[np.uint8]
ZXING = f"zxing-cpp {version('zxing-cpp')}"


def open_grey(path: Path) -> Grey:
    with Image.open(path) as image:
        return np.asarray((ImageOps.exif_transpose(image) or image).convert("L"))


def read_with_zxing(grey: Grey, *, thorough: bool = False) -> list[str]:
    """It reads most when it also tries smaller and inverted pictures, and is at its fastest without."""
    found = zxingcpp.read_barcodes(
        grey, formats=zxingcpp.BarcodeFormat.Code39Std, try_downscale=thorough, try_invert=thorough
    )
    return [barcode.bytes.decode("latin-1") for barcode in found]


def most_thorough() -> dict[str, Callable[[Grey], list[str]]]:
    """Each peer by its name and version, set to read as much as it can."""
    from pyzbar import pyzbar  # It loads the system's ZBar, which timing does not need.

    def read_with_zbar(grey: Grey) -> list[str]:
        return [found.data.decode("latin-1") for found in pyzbar.decode(grey, [pyzbar.ZBarSymbol.CODE39])]

    return {ZXING: lambda grey: read_with_zxing(grey, thorough=True), "ZBar": read_with_zbar}
