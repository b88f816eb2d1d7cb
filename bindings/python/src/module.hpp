#pragma once

#include <nanobind/nanobind.h>

// The parts of scan39._native. The package wraps them, and holds the signatures and docstrings.
namespace scan39::python {

void bind_frame(nanobind::module_& module);
void bind_reader(nanobind::module_& module);
void bind_stream(nanobind::module_& module);
void bind_writer(nanobind::module_& module);
void bind_verifier(nanobind::module_& module);

}  // namespace scan39::python
