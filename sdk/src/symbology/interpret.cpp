#include "symbology/interpret.hpp"

// The options are not applied yet.
namespace scan39 {

void validate(const ReaderOptions& /*options*/) {}

std::optional<Symbol> detail::interpret(std::string_view raw, const ReaderOptions& /*options*/) {
  return Symbol{.text = std::string(raw), .raw = std::string(raw), .symbology_id = "]A0"};
}

}  // namespace scan39
