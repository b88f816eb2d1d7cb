#include <algorithm>
#include <csetjmp>
#include <cstdio>

#include "picture/decoders.hpp"

// It needs <cstdio> first.
#include <jpeglib.h>

namespace scan39::detail {
namespace {

/// A file may be cut just where a scan ends, so each component must have had all of its scans.
bool has_all_scans(const jpeg_decompress_struct& jpeg) {
  for (int component = 0; component < jpeg.num_components; ++component) {
    if (jpeg.comp_info[component].quant_table == nullptr) return false;
    const auto lacks_bits = [](int missing) { return missing != 0; };
    if (jpeg.progressive_mode && std::ranges::any_of(jpeg.coef_bits[component], lacks_bits)) return false;
  }
  return true;
}

/// libjpeg leaves by a jump when it fails, so nothing here may need a destructor.
bool decodes_cleanly(jpeg_decompress_struct& jpeg, const Bytes& file) {
  std::jmp_buf escape;
  jpeg.client_data = &escape;
  jpeg.err->error_exit = [](j_common_ptr failed) {
    std::longjmp(*static_cast<std::jmp_buf*>(failed->client_data), 1);
  };
  // Data that runs out is only a warning, which has the level -1.
  jpeg.err->emit_message = [](j_common_ptr warned, int level) {
    if (level < 0) warned->err->error_exit(warned);
  };
  if (setjmp(escape) != 0) return false;
  jpeg_create_decompress(&jpeg);
  jpeg_mem_src(&jpeg, file.data(), file.size());
  jpeg_read_header(&jpeg, TRUE);
  // Arithmetic coding may end early by design, so it gives no such warning.
  return !jpeg.arith_code && jpeg_read_coefficients(&jpeg) != nullptr && has_all_scans(jpeg);
}

}  // namespace

bool jpeg_is_whole(const Bytes& file) {
  jpeg_error_mgr errors{};
  jpeg_decompress_struct jpeg{};
  jpeg.err = jpeg_std_error(&errors);
  const bool whole = decodes_cleanly(jpeg, file);
  jpeg_destroy_decompress(&jpeg);
  return whole;
}

}  // namespace scan39::detail
