// Preloaded, it answers as a libheif does whose decoders are plugins, and which has none of them.

struct HeifError {
  int code;
  int subcode;
  const char* message;
};

extern "C" HeifError heif_decode_image() {
  constexpr int kPluginLoadingError = 11;
  constexpr int kNoMatchingDecoderInstalled = 6003;
  return {kPluginLoadingError, kNoMatchingDecoderInstalled,
          "No decoding plugin installed for this compression format"};
}
