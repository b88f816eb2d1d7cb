"""Watches a live camera until Ctrl-C, and reopens it when it is lost: camera.py INDEX|DEVICE|URL."""

import contextlib
import sys
import time
from collections.abc import Iterator

import cv2

import scan39

TIMEOUT_MS = 5000
FIRST_RETRY_S, LONGEST_RETRY_S = 0.1, 2.0


def connect(source: str) -> cv2.VideoCapture:
    if "://" not in source:
        return cv2.VideoCapture(int(source) if source.isdigit() else source)
    timeouts = [cv2.CAP_PROP_OPEN_TIMEOUT_MSEC, TIMEOUT_MS, cv2.CAP_PROP_READ_TIMEOUT_MSEC, TIMEOUT_MS]
    return cv2.VideoCapture(source, cv2.CAP_FFMPEG, timeouts)


def frames(source: str) -> Iterator[cv2.typing.MatLike]:
    """Never ends. The source is back once it gives a frame, and each failure doubles the pause."""
    camera = connect(source)
    if not camera.isOpened():
        sys.exit("The camera cannot be opened.")  # Without its name, which may hold a password.
    pause = 0.0
    while True:
        taken, frame = camera.read()
        if taken:
            if pause:
                print("The camera is back.", file=sys.stderr)
            pause = 0.0
            yield frame
            continue
        if not pause:
            print("The camera is lost; trying to reopen it.", file=sys.stderr)
        camera.release()
        pause = min(max(2 * pause, FIRST_RETRY_S), LONGEST_RETRY_S)
        time.sleep(pause)
        camera = connect(source)


def show(result: scan39.PipelineResult) -> None:
    for event in result.events:
        if event.kind == "message":
            print(event.text, flush=True)


if len(sys.argv) != 2:
    sys.exit(__doc__)
# One pipeline lasts through every outage, so a label that stays in view is printed once.
with scan39.Pipeline(on_result=show) as pipeline, contextlib.suppress(KeyboardInterrupt):
    for image in frames(sys.argv[1]):
        pipeline.lend(image, time.monotonic())
