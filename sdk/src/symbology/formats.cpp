#include "symbology/formats.hpp"

#include "scan39/names.hpp"
#include "symbology/refusal.hpp"

namespace scan39::detail {

std::optional<Formatted> read_format(std::string_view data, Format format) {
  switch (format) {
    case Format::code32:
      return read_code32(data);
    case Format::pzn:
      return read_pzn(data);
    case Format::vin:
      return read_vin(data);
    case Format::hibc:
      return read_hibc(data);
    case Format::lto:
      return read_lto(data);
    case Format::aiag:
      return read_aiag(data);
    case Format::logmars:
    case Format::none:
      break;
  }
  return Formatted{.text = std::string(data)};
}

std::string write_format(std::string_view text, Format format) {
  switch (format) {
    case Format::code32:
      return write_code32(text);
    case Format::pzn:
      return write_pzn(text);
    case Format::vin:
      return write_vin(text);
    case Format::hibc:
      return write_hibc(text);
    case Format::lto:
      return write_lto(text);
    case Format::aiag:
      return write_aiag(text);
    case Format::logmars:
    case Format::none:
      break;
  }
  return std::string(text);
}

void require_fit(Format format, bool check, bool full_ascii, DataCheck data_check) {
  const std::string contradiction = " contradicts `format` " + std::string(to_string(format));
  const std::string system(to_string(data_check));
  if (format == Format::none) return;
  if (full_ascii) refuse_argument("`full_ascii`" + contradiction + ", which is plain Code 39");
  if (format == Format::logmars || format == Format::aiag) return;
  if (data_check != DataCheck::none) {
    refuse_argument(
        "`data_check` " + system + contradiction +
        (format == Format::lto ? ", which has no place for one" : ", which has a check of its own"));
  }
  if (check && format != Format::hibc && format != Format::lto)
    refuse_argument("`check`" + contradiction + ", which has no modulo 43 character");
}

}  // namespace scan39::detail
