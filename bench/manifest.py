"""The list of a folder's pictures with their values: manifest.jsonl, one JSON object a line."""

from __future__ import annotations

import codecs
import json
from dataclasses import dataclass
from pathlib import Path

NAME = "manifest.jsonl"


@dataclass(frozen=True)
class Picture:
    path: Path
    family: str
    #: The raw characters of each symbol.
    values: list[str]
    #: False if the picture may hold further symbols.
    complete: bool


def parse_line(line: str, folder: Path) -> Picture:
    entry = json.loads(line)
    values = [symbol["raw"] for symbol in entry["symbols"]]
    if not all(isinstance(value, str) for value in values):
        raise ValueError('each "raw" must be in quotes')
    return Picture(
        folder / entry["file"],
        str(entry.get("family", "pictures")),
        values,
        bool(entry.get("complete", True)),
    )


def read_manifest(folder: Path) -> list[Picture]:
    """Raises ValueError that names the line, or OSError."""
    path = folder / NAME
    data = path.read_bytes()
    # Windows PowerShell writes UTF-16, and Notepad may put a mark before UTF-8.
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        lines = data.decode("utf-16" if is_wide else "utf-8-sig").splitlines()
    except UnicodeDecodeError as error:
        raise ValueError(f"{path} is not UTF-8: {error}") from error
    pictures = []
    for number, line in enumerate(lines, 1):
        try:
            if line.strip():
                pictures.append(parse_line(line, folder))
        except KeyError as error:
            raise ValueError(f"{path}, line {number}: {error} is missing") from error
        except (TypeError, ValueError) as error:
            raise ValueError(f"{path}, line {number}: {error}") from error
    if not pictures:
        raise ValueError(f"{path} lists no picture")
    return pictures
