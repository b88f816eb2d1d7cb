"""Cameras, videos and URLs, through OpenCV."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Generator
from typing import TYPE_CHECKING, Any

from scan39._extras import import_extra
from scan39._stream import Pipeline, StreamDecoder
from scan39.options import StreamOptions
from scan39.results import Event

if TYPE_CHECKING:
    from typing_extensions import Unpack

# In seconds: between two attempts to open a lost camera, and between two looks at the clock.
_RETRY_PAUSE = 0.5
_POLL_TIME = 0.1
# Milliseconds of silence after which a URL counts as lost.
_TIMEOUT = 5000


def watch(
    source: int | str | os.PathLike[str], **options: Unpack[StreamOptions]
) -> Generator[Event, None, None]:
    """Yield the events of a camera index, a device, a video, an image sequence or a URL.

    Act on those whose `kind` is "message". A file is decoded in full. A live source drops old frames, and is
    opened again when it is lost. It runs until `once` or `run_for` ends it, or the iterator is closed.
    It needs the extra scan39[video]. Raises OSError for a source that cannot be opened.
    """
    cv2 = import_extra("cv2", "video", "watch()")
    if options.get("cycle"):
        raise ValueError("watch() takes no triggers: use a Pipeline for cycle")
    name = str(source) if isinstance(source, int) else os.fspath(source)
    is_index = name.isdecimal() and not isinstance(source, os.PathLike)
    is_url = "://" in name

    def open_source() -> Any:
        if not is_url:
            return cv2.VideoCapture(int(name) if is_index else name)
        limits = [cv2.CAP_PROP_OPEN_TIMEOUT_MSEC, _TIMEOUT, cv2.CAP_PROP_READ_TIMEOUT_MSEC, _TIMEOUT]
        return cv2.VideoCapture(name, cv2.CAP_FFMPEG, limits)

    video = open_source()
    if not video.isOpened():
        shown = "the URL" if is_url else name  # It may hold a password.
        raise OSError(f"cannot open {shown}: it is missing, in use, or no video")
    if is_index or name.startswith("/dev/v") or (is_url and video.get(cv2.CAP_PROP_FRAME_COUNT) <= 0):
        return _live_events(video, open_source, Pipeline(**options))
    return _file_events(video, lambda: video.get(cv2.CAP_PROP_POS_MSEC) / 1000, StreamDecoder(**options))


def _file_events(
    video: Any, seconds: Callable[[], float], decoder: StreamDecoder
) -> Generator[Event, None, None]:
    try:
        while video.grab():
            is_decoded, frame = video.retrieve()
            if not is_decoded:
                continue
            result = decoder.push(frame, seconds())
            yield from result.events
            if result.paused:
                break
        yield from decoder.finish().events
    finally:
        video.release()


def _live_events(video: Any, reopen: Callable[[], Any], pipeline: Pipeline) -> Generator[Event, None, None]:
    start = time.monotonic()
    # The source's time goes on while it sends no frame.
    end = start + (pipeline.options.get("run_for") or float("inf")) / 1000
    stopping = threading.Event()

    def capture(video: Any) -> None:
        while not stopping.is_set():
            is_read, frame = video.read()
            if is_read:
                pipeline.lend(frame, time.monotonic() - start)
            elif not stopping.wait(_RETRY_PAUSE):
                video.release()
                video = reopen()
        video.release()

    thread = threading.Thread(target=capture, args=(video,), daemon=True)
    thread.start()
    try:
        while time.monotonic() < end:
            if (result := pipeline.poll(_POLL_TIME)) is None:
                continue
            if result.error:
                raise ValueError(result.error)
            yield from result.events
            if result.paused:
                break
    finally:
        stopping.set()
        pipeline.stop()
        thread.join()
    while (result := pipeline.poll()) is not None:
        yield from result.events
