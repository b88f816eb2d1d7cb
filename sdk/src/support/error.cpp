#include "scan39/error.hpp"

namespace scan39 {
namespace {

std::string respell(std::string_view marked, const OptionError::Spelling& spelling) {
  std::string message;
  for (bool is_name = false;; is_name = !is_name) {
    const std::size_t end = marked.find('`');
    const std::string_view part = marked.substr(0, end);
    message += is_name && spelling ? spelling(part) : std::string(part);
    if (end == std::string_view::npos) return message;
    marked.remove_prefix(end + 1);
  }
}

}  // namespace

OptionError::OptionError(ErrorCode code, const std::string& marked)
    : Error(code, respell(marked, {})), marked_(marked) {}

std::string OptionError::spelt(const Spelling& spelling) const { return respell(marked_.what(), spelling); }

}  // namespace scan39
