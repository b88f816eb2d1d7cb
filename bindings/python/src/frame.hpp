#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include "scan39/frame.hpp"

namespace scan39::python {

using Buffer = nanobind::ndarray<nanobind::ro>;

/// Python's FrameView. While it holds the buffer, the owner can neither free nor resize the pixels.
struct Frame {
  Buffer buffer;
  FrameView view;
};

}  // namespace scan39::python
