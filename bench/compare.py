"""Times scan39's Python module beside zxing-cpp from PyPI, on one core.

Each folder holds pictures. If it has the list.tsv that `families_bench --save` writes, they are grouped
by family and their values are checked; otherwise the folder is one group.
"""

from __future__ import annotations

import argparse
import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import numpy as np
import zxingcpp
from numpy.typing import NDArray
from PIL import Image, ImageOps

import scan39

Grey = NDArray[np.uint8]
REPEATS = 5


@dataclass
class Totals:
    """What one reader made of one group."""

    seconds: float = 0.0
    pictures: int = 0
    read: int = 0
    wrong: int = 0


def read_with_zxing(grey: Grey) -> list[str]:
    """Without halved or inverted pictures, where it is at its fastest."""
    found = zxingcpp.read_barcodes(
        grey, formats=zxingcpp.BarcodeFormat.Code39Std, try_downscale=False, try_invert=False
    )
    return [barcode.text for barcode in found]


def pictures_in(folder: Path) -> Iterator[tuple[Path, str, str | None]]:
    """Each picture with its group and its value, which is empty for none and None if unknown."""
    listing = folder / "list.tsv"
    if listing.exists():
        for line in listing.read_text().splitlines():
            name, family, value = line.split("\t")
            yield folder / name, f"{folder.name}/{family}", value
        return
    for path in sorted(folder.iterdir()):
        if path.suffix.lower() in Image.registered_extensions():
            yield path, folder.name, None


def measure(folders: list[Path]) -> dict[str, dict[str, Totals]]:
    reader = scan39.Reader(threads=1)

    def pass_over(grey: Grey) -> list[str]:
        grey.max()
        return []

    readers: dict[str, Callable[[Grey], list[str]]] = {
        "scan39": lambda grey: [symbol.raw for symbol in reader.read(grey)],
        "zxing-cpp": read_with_zxing,
        "pass": pass_over,
    }
    groups: dict[str, dict[str, Totals]] = defaultdict(lambda: defaultdict(Totals))
    for path, group, truth in (picture for folder in folders for picture in pictures_in(folder)):
        with Image.open(path) as image:
            grey = np.asarray((ImageOps.exif_transpose(image) or image).convert("L"))
        best = dict.fromkeys(readers, math.inf)
        values = {}
        # In turn, so that each reader meets the caches as another has left them.
        for name, read in list(readers.items()) * REPEATS:
            start = time.perf_counter()
            values[name] = read(grey)
            best[name] = min(best[name], time.perf_counter() - start)
        for name, found in values.items():
            totals = groups[group][name]
            totals.seconds += best[name]
            totals.pictures += 1
            totals.read += bool(found) if truth is None else truth in found
            totals.wrong += 0 if truth is None else sum(value != truth for value in found)
    return groups


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    groups = measure(parser.parse_args().folders)
    print(f"zxing-cpp {version('zxing-cpp')}; scan39 on {scan39.vector_target()}")
    print(f"{'':32}{'scan39':>20}{'zxing-cpp':>20}{'speed':>8}{'passes':>8}")
    print(f"{'group':24}{'pictures':>8}" + f"{'ms':>9}{'read':>5}{'wrong':>6}" * 2)
    for group, by_reader in groups.items():
        ours, theirs = by_reader["scan39"], by_reader["zxing-cpp"]
        cells = "".join(f"{1000 * t.seconds / t.pictures:9.3f}{t.read:5}{t.wrong:6}" for t in (ours, theirs))
        speed, passes = theirs.seconds / ours.seconds, ours.seconds / by_reader["pass"].seconds
        print(f"{group:24}{ours.pictures:8}{cells}{speed:7.1f}x{passes:8.1f}")


if __name__ == "__main__":
    main()
