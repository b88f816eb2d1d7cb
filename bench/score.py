"""Reads a folder of labelled pictures with the scan39 program, and counts right and wrong values.

The folder's manifest.jsonl has a line for each picture:

    {"file": "shelf/01.jpg", "family": "shelf", "symbols": [{"raw": "AB12"}]}

"complete": false marks a picture that may hold further symbols, whose values then do not count as wrong.
The exit status is 1 after a wrong value, or with fewer reads than --least.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

from manifest import Picture, read_manifest

#: For each picture, the raw values that one reader gave.
Values = list[list[str]]
#: Pictures for one run of the program, well inside any limit on the length of a command.
BATCH = 500


def read_with_scan39(program: Path, pictures: list[Picture]) -> Values:
    values: Values = []
    for first in range(0, len(pictures), BATCH):
        files = [picture.path for picture in pictures[first : first + BATCH]]
        done = subprocess.run([program, "read", "--json", "--", *files], capture_output=True, check=False)
        lines = [json.loads(line) for line in done.stdout.splitlines()]
        if done.returncode not in (0, 1):
            raise ValueError(done.stderr.decode(errors="replace").strip())
        if len(lines) != len(files):
            raise ValueError(
                "each file of the manifest must be one picture, and not a folder or several pages"
            )
        values += [[symbol["raw"] for symbol in line["symbols"]] for line in lines]
    return values


def read_with_peers(pictures: list[Picture]) -> dict[str, Values]:
    import peers  # Its packages are needed only here.

    results: dict[str, Values] = defaultdict(list)
    for picture in pictures:
        grey = peers.open_grey(picture.path)
        for name, read in peers.most_thorough().items():
            results[name].append(read(grey))
    return results


def count(picture: Picture, values: list[str]) -> Counter[str]:
    """A symbol that is reported twice is wrong the second time."""
    read = (Counter(picture.values) & Counter(values)).total()
    return Counter(read=read, wrong=len(values) - read if picture.complete else 0)


def print_table(pictures: list[Picture], results: dict[str, Values]) -> None:
    families: dict[str, list[int]] = defaultdict(list)
    for index, picture in enumerate(pictures):
        families[picture.family].append(index)
    print(f"{'':24}" + "".join(f"{name:>18}" for name in results))
    print(f"{'family':16}{'symbols':>8}" + f"{'read':>12}{'wrong':>6}" * len(results))
    for family, members in [*families.items(), ("all", list(range(len(pictures))))]:
        row = f"{family:16}{sum(len(pictures[index].values) for index in members):8}"
        for values in results.values():
            total = sum((count(pictures[index], values[index]) for index in members), Counter[str]())
            row += f"{total['read']:12}{total['wrong']:6}"
        print(row)


def score(arguments: argparse.Namespace) -> bool:
    pictures = [each for each in read_manifest(arguments.folder) if each.family not in arguments.skip]
    ours = read_with_scan39(arguments.program, pictures)
    print_table(pictures, {"scan39": ours} | (read_with_peers(pictures) if arguments.peers else {}))
    total = Counter[str]()
    for picture, values in zip(pictures, ours, strict=True):
        counts = count(picture, values)
        total += counts
        if counts["wrong"] or (arguments.verbose and counts["read"] < len(picture.values)):
            print(
                f"{picture.path}: read {values!a}, and the manifest has {picture.values!a}", file=sys.stderr
            )
    if total["read"] < arguments.least:
        print(f"{total['read']} symbols were read, and --least asks for {arguments.least}", file=sys.stderr)
    return total["wrong"] == 0 and total["read"] >= arguments.least


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="./dev score", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", type=Path, required=True, help="the scan39 program")
    parser.add_argument("--least", type=int, default=0, metavar="N", help="fail if fewer symbols are read")
    parser.add_argument("--skip", action="append", default=[], metavar="FAMILY", help="leave a family out")
    parser.add_argument("--peers", action="store_true", help="also read with zxing-cpp and ZBar")
    parser.add_argument("--verbose", action="store_true", help="list the pictures with an unread symbol")
    try:
        return 0 if score(parser.parse_args()) else 1
    except (OSError, ValueError) as error:
        print(f"score: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
