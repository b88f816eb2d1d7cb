#pragma once

#include <string_view>

#include "scan39/export.hpp"
#include "scan39/grade.hpp"
#include "scan39/options.hpp"
#include "scan39/stream.hpp"
#include "scan39/symbol.hpp"
#include "scan39/writer.hpp"

// Enumerators by their names, as the program and the bindings spell them. A name is a string literal, so it
// ends in NUL and lives for ever. All of these throw Error for a value or a name that there is not.
namespace scan39 {

SCAN39_API std::string_view to_string(Check check);
SCAN39_API std::string_view to_string(Format format);
SCAN39_API std::string_view to_string(DataCheck data_check);
SCAN39_API std::string_view to_string(Hint hint);
SCAN39_API std::string_view to_string(Unit unit);
SCAN39_API std::string_view to_string(Parameter parameter);
SCAN39_API std::string_view to_string(Pick pick);

SCAN39_API Check parse_check(std::string_view name);
SCAN39_API Format parse_format(std::string_view name);
SCAN39_API DataCheck parse_data_check(std::string_view name);
SCAN39_API Hint parse_hint(std::string_view name);
SCAN39_API Unit parse_unit(std::string_view name);
SCAN39_API Parameter parse_parameter(std::string_view name);
SCAN39_API Pick parse_pick(std::string_view name);

}  // namespace scan39
