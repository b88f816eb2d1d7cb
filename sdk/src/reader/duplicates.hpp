#pragma once

#include "reader/candidate.hpp"

namespace scan39::detail {

/// Whether two candidates that were read are one label. If so `later` is superseded, and `earlier` grows
/// to hold both, or loses its value when they disagree.
bool reconcile(const Luma& frame, Candidate& earlier, Candidate& later);

}  // namespace scan39::detail
