#pragma once

#include "scan39/c/reader.h"

SCAN39_C_BEGIN

typedef int32_t scan39_unit;
enum { SCAN39_UNIT_MM, SCAN39_UNIT_PX };

/// Lengths are in `unit`, and 0 picks the default.
typedef struct scan39_writer_options {
  size_t struct_size;
  bool check;
  bool full_ascii;
  bool human_readable;
  scan39_format format;
  scan39_data_check data_check;
  scan39_unit unit;
  double narrow;
  double ratio;
  double gap;
  double height;
  double quiet_zone;
  double bar_reduction;
  double dpi;
} scan39_writer_options;

SCAN39_C_API void scan39_writer_options_init(scan39_writer_options* options, size_t struct_size);

/// One symbol, laid out in whole dots.
typedef struct scan39_artwork {
  const void* internal;
  scan39_text raw;
  scan39_text caption;
  const int32_t* elements;
  size_t element_count;
  int32_t narrow;
  int32_t wide;
  int32_t height;
  int32_t quiet_zone;
  int32_t width;
  double dpi;
} scan39_artwork;

typedef struct scan39_artworks {
  const scan39_artwork* const* items;
  size_t count;
} scan39_artworks;

/// Lays out the `size` bytes of `text` as one symbol.
SCAN39_C_API scan39_status scan39_make(const char* text, size_t size, const scan39_writer_options* options,
                                       const scan39_artwork** artwork, scan39_error* error);

/// Splits them for message append, into symbols of at most `segment_length` characters.
SCAN39_C_API scan39_status scan39_make_segments(const char* text, size_t size, int32_t segment_length,
                                                const scan39_writer_options* options,
                                                const scan39_artworks** artworks, scan39_error* error);

/// The three pictures of an artwork that the library made. The bitmap is packed grey8; 0 is ink.
SCAN39_C_API scan39_status scan39_to_bitmap(const scan39_artwork* artwork, const scan39_frame_view** bitmap,
                                            scan39_error* error);
SCAN39_C_API scan39_status scan39_to_png(const scan39_artwork* artwork, const scan39_bytes** png,
                                         scan39_error* error);
SCAN39_C_API scan39_status scan39_to_svg(const scan39_artwork* artwork, const scan39_bytes** svg,
                                         scan39_error* error);

SCAN39_C_END
