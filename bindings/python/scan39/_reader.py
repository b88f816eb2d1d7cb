"""Still images."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

from scan39 import _native
from scan39._configured import Configured
from scan39._frames import Image, Rect, frame_of
from scan39.options import ReaderOptions
from scan39.results import Symbol, Trace, UnreadLabel

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Reader(Configured):
    """Reads one image at a time, with the keyword arguments of ReaderOptions.

    It keeps its working memory, so reuse it. Threads that share a Reader take turns; with one each they run
    side by side. It pickles, provided that its validator does.
    """

    def __init__(self, **options: Unpack[ReaderOptions]) -> None:
        super().__init__(options)
        self._reader = _native.Reader(self._for_native(options))

    def read(self, image: Image, *, roi: Rect | None = None) -> list[Symbol]:
        """Return every symbol in the image, from top to bottom and then from left to right.

        See view() for what an image may be. `roi` is searched in place of the option of that name. The GIL
        is released meanwhile. Raises ValueError for an image that is empty or too large, or that `roi` is
        not inside.
        """
        return self._reader.read(frame_of(image, roi))

    @property
    def unread(self) -> list[UnreadLabel]:
        """The labels that the last read() located and did not read, in the same order, with the reasons."""
        return self._reader.unread()

    @property
    def trace(self) -> Trace:
        """What the stages did in the last read()."""
        return self._reader.trace()

    def __reduce__(self) -> tuple[Callable[[], Reader], tuple[()]]:
        return functools.partial(type(self), **self._options), ()


def read(image: Image, **options: Unpack[ReaderOptions]) -> list[Symbol]:
    """Return every symbol in one image or file, as Reader(**options).read(image) does."""
    return Reader(**options).read(image)


def hibc_linked(primary: Symbol, secondary: Symbol) -> bool:
    """Whether two HIBC symbols belong together by their link character. One wrong pair in 43 passes."""
    return _native.hibc_linked(primary, secondary)
