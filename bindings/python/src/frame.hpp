#pragma once

#include <nanobind/nanobind.h>

#include <memory>

#include "scan39/frame.hpp"

namespace scan39::python {

/// Gives a buffer back to its owner, which needs the GIL.
struct ReleaseBuffer {
  void operator()(Py_buffer* buffer) const;
};
using Buffer = std::unique_ptr<Py_buffer, ReleaseBuffer>;

/// Python's FrameView. While it holds the buffer, the owner can neither free nor resize the pixels.
struct Frame {
  Buffer buffer;
  FrameView view;
};

}  // namespace scan39::python
