"""Reads an archive of pictures on a Dask cluster: dask_archive.py [--scheduler ADDRESS] IMAGE..."""

import argparse
import sys
from pathlib import Path

from dask.distributed import Client
from PIL import Image

import scan39


def read_file(path: Path, reader: scan39.Reader) -> list[scan39.Symbol]:
    """Runs on a worker: the reader comes pickled, and the symbols go back pickled."""
    with Image.open(path) as picture:
        return reader.read(picture)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("images", nargs="+", type=Path, help="paths that the workers can open")
    parser.add_argument("--scheduler", help="the cluster's address; without it, one is started locally")
    args = parser.parse_args()
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    failed = False
    with Client(args.scheduler) if args.scheduler else Client(**local) as client:
        reader = scan39.Reader(threads=1)  # Dask already keeps every core busy.
        futures = client.map(read_file, [path.absolute() for path in args.images], reader=reader)
        for path, future in zip(args.images, futures, strict=True):
            try:
                for symbol in future.result():
                    print(f"{path}: {symbol.text}")
            except (OSError, ValueError) as error:
                print(f"{path}: {error}", file=sys.stderr)
                failed = True
    return 2 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
