"""Times scan39's Python module beside zxing-cpp from PyPI, on one core: as stills, and as streams.

Each folder holds pictures. If it has a manifest.jsonl, as `./dev score` reads it, they are grouped by family
and their values are checked; otherwise the folder is one group. For the streams, pictures are filmed with
fresh noise in every frame, by a fixed and by a panning camera.
"""

from __future__ import annotations

import argparse
import math
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import manifest
from filming import FRAMES_PER_SECOND, film
from manifest import Picture
from PIL import Image

import scan39
from peers import ZXING, Grey, open_grey, read_with_zxing

#: A still counts with its best of so many runs.
REPEATS = 5
#: Frames in which a stream gets to know its scene, and those that are timed after them. These last 2 s, and
#: so include one routine search of the whole frame.
WARM_UP_FRAMES = 10
TIMED_FRAMES = 61
#: zxing-cpp keeps nothing from frame to frame, so it is timed on one frame in so many.
PEER_INTERVAL = 10
#: The worst frame is sought among pictures of up to so many pixels.
FULL_HD_PIXELS = 1920 * 1080


@dataclass
class Totals:
    """What one reader made of one group."""

    seconds: float = 0.0
    read: int = 0
    wrong: int = 0
    #: Of each picture of up to 1080p.
    frame_seconds: list[float] = field(default_factory=list)

    def add(self, picture: Picture, seconds: float, values: list[str]) -> None:
        """Where nothing is known of a picture, all of its values count as read."""
        is_known = picture.complete or bool(picture.values)
        read = (Counter(picture.values) & Counter(values)).total() if is_known else len(values)
        self.seconds += seconds
        self.read += read
        self.wrong += len(values) - read if picture.complete else 0


def groups_in(folders: list[Path]) -> dict[str, list[Picture]]:
    groups: dict[str, list[Picture]] = defaultdict(list)
    for folder in folders:
        if (folder / manifest.NAME).exists():
            for picture in manifest.read_manifest(folder):
                groups[f"{folder.name}/{picture.family}"].append(picture)
            continue
        paths = [
            path for path in sorted(folder.iterdir()) if path.suffix.lower() in Image.registered_extensions()
        ]
        if not paths:
            raise ValueError(f"{folder} holds no picture")
        groups[folder.name] += [Picture(path, folder.name, [], complete=False) for path in paths]
    return groups


def time_stills(pictures: list[Picture]) -> list[Totals]:
    """For scan39, for zxing-cpp, and for one pass over the pixels."""
    reader = scan39.Reader(threads=1)

    def pass_over(grey: Grey) -> list[str]:
        grey.max()
        return []

    readers: list[Callable[[Grey], list[str]]] = [
        lambda grey: [symbol.raw for symbol in reader.read(grey)],
        read_with_zxing,
        pass_over,
    ]
    totals = [Totals() for _ in readers]
    for picture in pictures:
        grey = open_grey(picture.path)
        best = [math.inf for _ in readers]
        values: list[list[str]] = [[] for _ in readers]
        # In turn, so that each reader meets the caches as another has left them.
        for index, read in list(enumerate(readers)) * REPEATS:
            start = time.perf_counter()
            values[index] = read(grey)
            best[index] = min(best[index], time.perf_counter() - start)
        for total, seconds, found in zip(totals, best, values, strict=True):
            total.add(picture, seconds, found)
            total.frame_seconds += [seconds] if grey.size <= FULL_HD_PIXELS else []
    return totals


def time_stream(grey: Grey, *, panning: bool) -> tuple[float, float]:
    """Seconds of processor time for a frame: the mean of scan39, and the least of zxing-cpp."""
    decoder = scan39.StreamDecoder(threads=1)
    ours, theirs = 0.0, math.inf
    for index, frame in enumerate(film(grey, WARM_UP_FRAMES + TIMED_FRAMES, panning=panning)):
        start = time.thread_time()
        decoder.push(frame, index / FRAMES_PER_SECOND)
        if index >= WARM_UP_FRAMES:
            ours += time.thread_time() - start
        if index % PEER_INTERVAL == 0:
            start = time.thread_time()
            read_with_zxing(frame)
            theirs = min(theirs, time.thread_time() - start)
    return ours / TIMED_FRAMES, theirs


def print_worst(ours: list[float], theirs: list[float]) -> None:
    """Of seconds in rising order."""
    print(f"\n{f'{len(ours)} stills of up to 1080p, ms':32}{'scan39':>10}{'zxing-cpp':>10}{'speed':>8}")
    for name, share in {"median": 0.5, "99th percentile": 0.99, "worst": 1}.items():
        mine, other = (1000 * times[math.ceil(share * len(times)) - 1] for times in (ours, theirs))
        print(f"{name:32}{mine:10.3f}{other:10.3f}{other / mine:7.1f}x")


def print_stills(groups: dict[str, list[Picture]]) -> None:
    print(f"\n{'Stills':32}{'scan39':>20}{'zxing-cpp':>20}{'speed':>8}{'passes':>8}")
    print(f"{'group':24}{'pictures':>8}" + f"{'ms':>9}{'read':>5}{'wrong':>6}" * 2)
    our_frames: list[float] = []
    their_frames: list[float] = []
    for group, pictures in groups.items():
        ours, theirs, one_pass = time_stills(pictures)
        our_frames += ours.frame_seconds
        their_frames += theirs.frame_seconds
        cells = "".join(
            f"{1000 * t.seconds / len(pictures):9.3f}{t.read:5}{t.wrong:6}" for t in (ours, theirs)
        )
        speed, passes = theirs.seconds / ours.seconds, ours.seconds / one_pass.seconds
        print(f"{group:24}{len(pictures):8}{cells}{speed:7.1f}x{passes:8.1f}", flush=True)
    if our_frames:
        print_worst(sorted(our_frames), sorted(their_frames))


def print_streams(groups: dict[str, list[Picture]], most: int) -> None:
    print(f"\n{'Streams, ms a frame':32}{'fixed camera':>28}{'panning camera':>28}")
    print(f"{'group':24}{'pictures':>8}" + f"{'scan39':>10}{'zxing-cpp':>10}{'speed':>8}" * 2)
    for group, pictures in groups.items():
        chosen = pictures[:: math.ceil(len(pictures) / most)]
        row = f"{group:24}{len(chosen):8}"
        for panning in (False, True):
            times = [time_stream(open_grey(picture.path), panning=panning) for picture in chosen]
            ours, theirs = (1000 * sum(column) / len(chosen) for column in zip(*times, strict=True))
            row += f"{ours:10.3f}{theirs:10.3f}{theirs / ours:7.1f}x"
        print(row, flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="./dev compare", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--only", choices=["stills", "streams"], help="time one kind alone")
    parser.add_argument(
        "--filmed", type=int, default=3, metavar="N", help="the most pictures of a group that are filmed (3)"
    )
    arguments = parser.parse_args()
    if arguments.filmed < 1:
        parser.error("--filmed must be 1 or more")
    try:
        groups = groups_in([folder.resolve() for folder in arguments.folders])
        print(f"{ZXING}; scan39 on {scan39.vector_target()}")
        if arguments.only != "streams":
            print_stills(groups)
        if arguments.only != "stills":
            print_streams(groups, arguments.filmed)
    except (OSError, ValueError) as error:
        print(f"compare: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
