"""Code 39 from pictures and camera streams.

read() and Reader take one image at a time; StreamDecoder and Pipeline turn frames into confirmed messages,
and watch() does so for a camera or a video; make() lays out a label and grade() measures its print. Bad input
raises ValueError or TypeError, naming the cause. Finding no symbol is not an error.
"""

from scan39._frames import view
from scan39._native import (
    FrameView,
    describe_options,
    use_vector_target,
    vector_target,
    vector_targets,
    version,
)
from scan39._reader import Reader, hibc_linked, read
from scan39._stream import Pipeline, StreamDecoder
from scan39._verifier import grade, grade_symbol, plot_png, plot_svg, reference_decode
from scan39._watch import watch
from scan39._writer import make, make_segments, to_bitmap, to_png, to_svg
from scan39.options import Calibration, GradeOptions, ReaderOptions, StreamOptions, WriterOptions
from scan39.results import (
    Artwork,
    CycleResult,
    Event,
    Flaw,
    Grading,
    Label,
    Measurement,
    OptionDescription,
    PipelineResult,
    Point,
    ReferenceDecode,
    ScanProfile,
    StageTimes,
    Statistics,
    StreamResult,
    Symbol,
    Trace,
    UnreadLabel,
)

__version__ = version()

__all__ = [
    "Artwork",
    "Calibration",
    "CycleResult",
    "Event",
    "Flaw",
    "FrameView",
    "GradeOptions",
    "Grading",
    "Label",
    "Measurement",
    "OptionDescription",
    "Pipeline",
    "PipelineResult",
    "Point",
    "Reader",
    "ReaderOptions",
    "ReferenceDecode",
    "ScanProfile",
    "StageTimes",
    "Statistics",
    "StreamDecoder",
    "StreamOptions",
    "StreamResult",
    "Symbol",
    "Trace",
    "UnreadLabel",
    "WriterOptions",
    "describe_options",
    "grade",
    "grade_symbol",
    "hibc_linked",
    "make",
    "make_segments",
    "plot_png",
    "plot_svg",
    "read",
    "reference_decode",
    "to_bitmap",
    "to_png",
    "to_svg",
    "use_vector_target",
    "vector_target",
    "vector_targets",
    "version",
    "view",
    "watch",
]
