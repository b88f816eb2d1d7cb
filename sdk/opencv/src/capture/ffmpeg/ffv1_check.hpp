#pragma once

extern "C" {
#include <libavcodec/packet.h>
#include <libavutil/crc.h>
#include <libavutil/intreadwrite.h>
}

namespace scan39::detail {

/// Finds the packets of FFV1 that must not be decoded. FFmpeg replaces a slice whose checksum is wrong by
/// that of the picture before, up to the next key frame, and reports nothing.
class Ffv1Check {
 public:
  /// Takes each packet in turn.
  bool admits(const AVPacket& packet) {
    // Each slice ends in the CRC that makes its own come to 0, and so that of all together does too. Mere
    // zeros do the same.
    const bool is_whole = packet.size >= 4 && AV_RB32(packet.data + packet.size - 4) != 0 &&
                          av_crc(av_crc_get_table(AV_CRC_32_IEEE), 0, packet.data, packet.size) == 0;
    // The first bit of its range coder. An AVI file that has lost its index flags every packet as a key
    // frame.
    constexpr int kLeastKeyStart = 0x7F80;
    has_checksums_ |= is_whole;
    is_spoilt_ = !is_whole || (is_spoilt_ && AV_RB16(packet.data) < kLeastKeyStart);
    return !has_checksums_ || !is_spoilt_;
  }

 private:
  /// They are optional, and only a coded header says so.
  bool has_checksums_ = false;
  bool is_spoilt_ = false;
};

}  // namespace scan39::detail
