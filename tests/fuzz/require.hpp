#pragma once

#include <cstdio>
#include <cstdlib>

/// Ends the fuzz run, which saves the input, when an invariant is broken.
inline void require(bool holds, const char* file = __builtin_FILE(), int line = __builtin_LINE()) {
  if (holds) return;
  std::fprintf(stderr, "%s:%d: broken invariant\n", file, line);
  std::abort();
}
