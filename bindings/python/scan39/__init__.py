"""Code 39 from pictures and camera streams."""

from scan39._frames import view
from scan39._native import FrameView, use_vector_target, vector_target, vector_targets, version
from scan39._reader import Reader, read
from scan39.options import ReaderOptions
from scan39.results import Point, StageTimes, Symbol, Trace

__version__ = version()
