#pragma once

#include <rapidcheck.h>

#include <cstdlib>

namespace scan39::testing {

/// Checks a property from a fixed seed, unless RC_PARAMS says otherwise.
template <class Property>
bool holds(const Property& property) {
  setenv("RC_PARAMS", "seed=39 max_success=150", 0);
  return rc::check(property);
}

/// From `low` to `high`, both included, and all of that range from the first case on. It shrinks to `low`.
inline int pick(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }

}  // namespace scan39::testing
