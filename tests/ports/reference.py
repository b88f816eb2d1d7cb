"""What need_reference in scripts/common.sh has drawn, and what the native program reads in it."""

import json
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "build/reference"
DEMO_FRAMES = sorted((FOLDER / "demo").glob("*.pgm"))
DEMO_FPS = 30
DEMO_MESSAGES = (ROOT / "tests/ports/demo_messages.txt").read_text().splitlines()
DEMO_LABELS = 8
# The lines of `scan39 read --json`.
STILLS = [json.loads(line) for line in (FOLDER / "stills.json").read_text().splitlines()]
assert sum(len(still["symbols"]) for still in STILLS) >= 50, "agreeing on nothing would prove nothing"


def read_pgm(path: Path) -> tuple[int, int, bytes]:
    header, pixels = path.read_bytes().split(b"\n", 1)
    _, width, height, _ = header.split()
    return int(width), int(height), pixels


def make_label(text: str, path: Path) -> None:
    """A PNG file in Full ASCII, of 2 pixels an element."""
    command = ["make", "--full-ascii", "--unit", "px", "--narrow", "2", "--output", str(path), "--", text]
    subprocess.run([ROOT / "build/bin/scan39", *command], check=True, stdout=subprocess.DEVNULL)
