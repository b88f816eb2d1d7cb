"""Streams of frames."""

from __future__ import annotations

import atexit
import operator
import weakref
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from scan39 import _native
from scan39._configured import Configured
from scan39._frames import Image, Rect, frame_of
from scan39.options import StreamOptions
from scan39.results import Event, PipelineResult, Statistics, StreamResult

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class StreamDecoder(Configured):
    """Frames of one camera in, confirmed messages out, with the keyword arguments of StreamOptions.

    It does its work inside the calls, without the GIL. Threads that share one take turns.
    """

    def __init__(self, **options: Unpack[StreamOptions]) -> None:
        super().__init__(options)
        self._decoder = _native.StreamDecoder(self._for_native(options))

    def push(
        self, image: Image, timestamp: float, *, roi: Rect | None = None, token: int = 0
    ) -> StreamResult:
        """Decode the next frame. `timestamp` is in seconds, from any start.

        `roi` is searched in place of the option of that name, and the result hands `token` back.
        When it raises, the stream goes on and loses no event.
        """
        return self._decoder.push(frame_of(image, roi, token), timestamp)

    def finish(self) -> StreamResult:
        """End the stream: labels are lost, and buffered segments are left over. A new stream may follow."""
        return self._decoder.finish()

    def trigger(self, token: int = 0) -> StreamResult:
        """Open a read cycle, whose time runs from the next frame. It needs the option `cycle`.

        A cycle that was open closes, and is the result's `cycle`.
        """
        return self._decoder.trigger(_valid_token(token))

    def end_cycle(self) -> StreamResult:
        """Close the open cycle, if there is one. Call it too when the frames stop coming."""
        return self._decoder.end_cycle()

    def pause(self) -> None:
        """Look at no frame until resume(). A label that is in view before and after is not reported again."""
        self._decoder.pause()

    def resume(self) -> None:
        """Go on, and start `once` and `run_for` anew."""
        self._decoder.resume()

    def reset(self) -> None:
        """Forget the labels, the append buffer and suppressed texts, and start `once` and `run_for` anew."""
        self._decoder.reset()

    def append_buffer(self) -> str:
        """Return the text of the segments that wait for the end of their message."""
        return self._decoder.append_buffer()

    def flush_append(self) -> Event | None:
        """Empty the append buffer into a message, or return None when it is empty."""
        return self._decoder.flush_append()

    def clear_append(self) -> None:
        """Empty the append buffer."""
        self._decoder.clear_append()


class Pipeline(Configured):
    """Decodes live cameras in the background. Each has room for one waiting frame, and the newest wins.

    Args:
        on_result: Called with each result on one of the pipeline's threads. What it raises goes to
            sys.unraisablehook and is counted in the statistics. Without it, results wait for poll().
        cameras: How many, or for each the options in which it differs from the rest.
        **options: The StreamOptions of every camera.

    Any thread may call any method, the callback too. Leaving a `with` block calls stop().
    """

    def __init__(
        self,
        on_result: Callable[[PipelineResult], object] | None = None,
        *,
        cameras: int | Sequence[StreamOptions] = 1,
        **options: Unpack[StreamOptions],
    ) -> None:
        super().__init__({"cameras": cameras, **options})
        _require_callable("on_result", on_result)
        each: Sequence[StreamOptions] = [StreamOptions()] * cameras if isinstance(cameras, int) else cameras
        self._pipeline = _native.Pipeline(
            [self._for_native({**options, **own}) for own in each],
            None if on_result is None else self._weakly(on_result),
            self._callables,
        )
        _pipelines.add(self)

    def submit(
        self, image: Image, timestamp: float, camera: int = 0, *, roi: Rect | None = None, token: int = 0
    ) -> bool:
        """Copy the frame and return without waiting. False after stop().

        `timestamp`, `roi` and `token` are as in StreamDecoder.push().
        """
        return self._pipeline.submit(frame_of(image, roi, token), timestamp, camera)

    def lend(
        self,
        image: Image,
        timestamp: float,
        release: Callable[[], object] | None = None,
        camera: int = 0,
        *,
        roi: Rect | None = None,
        token: int = 0,
    ) -> bool:
        """Do as submit() does, without a copy. The pipeline keeps the image alive.

        Do not write to the image until `release` is called, which happens once, on any thread.
        """
        _require_callable("release", release)
        return self._pipeline.lend(frame_of(image, roi, token), timestamp, release, camera)

    def poll(self, timeout: float = 0) -> PipelineResult | None:
        """Return the oldest result, waiting up to `timeout` seconds for one."""
        return self._pipeline.poll(timeout)

    def wait(self, camera: int = 0) -> None:
        """Wait until the camera's frames have their results. After each submit(), it prevents drops."""
        self._pipeline.wait(camera)

    def stop(self) -> None:
        """Take no more frames, decode those that wait, and give each camera a last result."""
        self._pipeline.stop()

    def trigger(self, token: int = 0) -> bool:
        """Open a read cycle over all cameras, and close one that was open. False after stop().

        It needs the option `cycle`, a time limit that holds without frames too. One result has its `cycle`.
        """
        return self._pipeline.trigger(_valid_token(token))

    def end_cycle(self) -> None:
        """Close the open cycle, if there is one. Its frames that wait are still decoded."""
        self._pipeline.end_cycle()

    def pause(self, camera: int = 0) -> None:
        """As StreamDecoder.pause()."""
        self._pipeline.pause(camera)

    def resume(self, camera: int = 0) -> None:
        """As StreamDecoder.resume()."""
        self._pipeline.resume(camera)

    def reset(self, camera: int = 0) -> None:
        """As StreamDecoder.reset()."""
        self._pipeline.reset(camera)

    def append_buffer(self, camera: int = 0) -> str:
        """As StreamDecoder.append_buffer()."""
        return self._pipeline.append_buffer(camera)

    def flush_append(self, camera: int = 0) -> Event | None:
        """As StreamDecoder.flush_append()."""
        return self._pipeline.flush_append(camera)

    def clear_append(self, camera: int = 0) -> None:
        """As StreamDecoder.clear_append()."""
        self._pipeline.clear_append(camera)

    def statistics(self, camera: int = 0) -> Statistics:
        """Return the camera's counts, latencies and stage times."""
        return self._pipeline.statistics(camera)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def __del__(self) -> None:
        if hasattr(self, "_pipeline"):
            self.stop()


def _valid_token(token: int) -> int:
    if not 0 <= operator.index(token) < 2**64:
        raise ValueError(f"token {token} is not from 0 to 2 ** 64 - 1")
    return operator.index(token)


def _require_callable(name: str, function: object) -> None:
    if function is not None and not callable(function):
        raise TypeError(f"{name} must be callable, not {type(function).__name__}")


_pipelines: weakref.WeakSet[Pipeline] = weakref.WeakSet()


@atexit.register
def _stop_pipelines() -> None:
    """Their threads must not call into an interpreter that is shutting down."""
    for pipeline in list(_pipelines):
        pipeline.stop()
