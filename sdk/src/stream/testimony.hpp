#pragma once

#include <string_view>

#include "reader/sighting.hpp"

namespace scan39::detail {

/// What a sighting says of a value.
enum class Testimony {
  reads,     ///< It is sure of all of it.
  supports,  ///< It shows several of its characters, and no other.
  silent,    ///< Blur, glare or a cover leaves it open, or there is no value.
  contradicts,
};

inline Testimony testimony_of(const Sighting& sighting, std::string_view raw) {
  if (raw.empty()) return Testimony::silent;
  if (!sighting.raw.empty()) return sighting.raw == raw ? Testimony::reads : Testimony::contradicts;
  if (!sighting.evidence.empty()) {
    if (sighting.evidence.size() != raw.size()) return Testimony::contradicts;
    std::size_t sure = 0;
    for (std::size_t i = 0; i < raw.size(); ++i) {
      const Winner seen = sighting.evidence[i];
      if (seen.lead < kAcceptedLead) continue;
      if (seen.value != value_of(raw[i])) return Testimony::contradicts;
      ++sure;
    }
    return 2 * sure >= raw.size() ? Testimony::supports : Testimony::silent;
  }
  const Inspection& inspection = sighting.inspection;
  if (inspection.finding == Inspection::Finding::nothing || inspection.raw != raw) return Testimony::silent;
  return inspection.finding == Inspection::Finding::supports ? Testimony::supports : Testimony::contradicts;
}

}  // namespace scan39::detail
