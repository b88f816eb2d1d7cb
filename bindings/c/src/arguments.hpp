#pragma once

#include "scan39/scan39.h"
#include "scan39/scan39.hpp"

// C structs as C++ values. Each throws Error for one that cannot be right; null options are the defaults.
namespace scan39::c {

FrameView from_c(const scan39_frame_view* given);
ReaderOptions from_c(const scan39_reader_options* given);
StreamOptions from_c(const scan39_stream_options* given);
WriterOptions from_c(const scan39_writer_options* given);
GradeOptions from_c(const scan39_grade_options* given);
/// Only `raw` and `corners`, which a caller may have filled in alone.
Symbol from_c(const scan39_symbol* given);

}  // namespace scan39::c
