"""Written by ./dev options from sdk/include/scan39/option_list.hpp. Do not edit."""

from collections.abc import Callable
from typing import Literal, TypedDict

import numpy as np
from numpy.typing import NDArray

Check = Literal[
    "none",
    "verify",
    "strip",
]
Format = Literal[
    "none",
    "code32",
    "pzn",
    "vin",
    "hibc",
    "logmars",
    "lto",
    "aiag",
]
DataCheck = Literal[
    "none",
    "mod11_2",
    "mod37_2",
    "mod97_10",
    "mod661_26",
    "mod1271_36",
    "mod11_10",
    "mod27_26",
    "mod37_36",
    "luhn",
]
Channel = Literal[
    "luma",
    "red",
    "green",
    "blue",
]
Pick = Literal[
    "all",
    "centre",
    "largest",
]


class ReaderOptions(TypedDict, total=False):
    """What to accept and where to look.

    Attributes:
        check: The modulo 43 character is data, required and kept, or required and removed. Default: "none".
        full_ascii: Expand shift pairs.
        format: Accept only this industry format, and interpret it. Default: "none".
        min_length: The fewest characters that are accepted. Default: 1.
        max_length: The most characters that are accepted. Default: 256.
        charset: Accept only text made of these characters; empty accepts all.
        data_check: Accept only text that ends in this check of ISO/IEC 7064, or Luhn's. Default: "none".
        control_functions: Treat two characters from $%+-./ as a control function.
        min_ratio: The least wide to narrow ratio that is accepted. Default: 1.5.
        max_ratio: The greatest wide to narrow ratio that is accepted. Default: 4.
        max_gap: The widest gap between characters. Default: 5.3 narrow elements.
        roi: Search only this part of the frame: x, y, width and height.
        channel: What is read of a colour frame. Default: "luma".
        threads: Threads for a frame; 0 is one for each usable core. Default: 0.
        trace: Record regions and scanlines in the trace.
        pattern: Accept only text that matches this regular expression as a whole.
        ignore_others: Give no no-read for a barcode of another symbology.
        validator: Your own test of the text; false refuses the symbol.
        other_reader: Gets each barcode of another symbology, upright and in grey.
            It returns None, the text, or the text and its symbology identifier.
    """

    check: Check
    full_ascii: bool
    format: Format
    min_length: int
    max_length: int
    charset: str
    data_check: DataCheck
    control_functions: bool
    min_ratio: float
    max_ratio: float
    max_gap: float
    roi: tuple[int, int, int, int] | None
    channel: Channel
    threads: int
    trace: bool
    pattern: str
    ignore_others: bool
    validator: Callable[[str], object] | None
    other_reader: Callable[[NDArray[np.uint8]], str | tuple[str, str] | None] | None


class StreamOptions(ReaderOptions, total=False):
    """The ReaderOptions, and those of a stream.

    Attributes:
        confirm: Frames that must agree on a label. Default: 2.
        forget: How long a label must be gone to count as new. Default: 500 ms.
        no_read_after: How long a label may stay unread before a no_read. Default: 1000 ms.
        frame_budget: Time on a frame after which costly matching waits; 0 is no limit. Default: 0 ms.
        append: Buffer labels that start with a space until one without.
        append_commands: A label of only + sends the buffer, and - clears it.
        append_limit: The longest joined message. Default: 4096 bytes.
        append_timeout: How long the buffer is kept; 0 is for ever. Default: 30000 ms.
        append_wait: How long a label waits for an unread one before it. Default: 500 ms.
        pick: Which of the labels in view to report. Default: "all".
        suppress: How long a text is not reported again, whichever label bears it. Default: 0 ms.
        once: Stop reading after the first message.
        run_for: Stop reading after this much of the source's time; 0 is never. Default: 0 ms.
        cycle: Read only after a trigger, and for this long at most; 0 reads all the time. Default: 0 ms.
        expect: Labels at which a cycle ends; 0 collects all. Default: 1.
    """

    confirm: int
    forget: int
    no_read_after: int
    frame_budget: int
    append: bool
    append_commands: bool
    append_limit: int
    append_timeout: int
    append_wait: int
    pick: Pick
    suppress: int
    once: bool
    run_for: int
    cycle: int
    expect: int
