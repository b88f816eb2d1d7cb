#pragma once

namespace scan39::detail {

/// Work, counted in steps that each take about a microsecond on a desktop core. Unlike time it is the same
/// in every run, so limits on it leave results repeatable.
using Effort = float;

}  // namespace scan39::detail
