#pragma once

#include "scan39/c/reader.h"

SCAN39_C_BEGIN

typedef struct scan39_reference_result {
  /// One of the two is empty.
  scan39_text raw;
  scan39_text failure;
  bool reversed;
} scan39_reference_result;

/// The algorithm of ISO/IEC 16388, 4.5, on the widths of a quiet zone, bars and spaces, and a quiet zone.
SCAN39_C_API scan39_status scan39_reference_decode(const double* widths, size_t count,
                                                   const scan39_reference_result** result,
                                                   scan39_error* error);

/// Two patches: grey levels from 0 to 255, and their reflectances in per cent.
typedef struct scan39_calibration {
  double dark_level;
  double dark_reflectance;
  double light_level;
  double light_reflectance;
} scan39_calibration;

/// Null or 0 is "not known". Without `calibration` and `dpi` a grade is an estimate.
typedef struct scan39_grade_options {
  size_t struct_size;
  /// Nanometres.
  int32_t wavelength;
  const scan39_calibration* calibration;
  double dpi;
  /// Millimetres.
  double aperture;
} scan39_grade_options;

SCAN39_C_API void scan39_grade_options_init(scan39_grade_options* options, size_t struct_size);

typedef int32_t scan39_parameter;
enum {
  SCAN39_PARAMETER_DECODE,
  SCAN39_PARAMETER_SYMBOL_CONTRAST,
  SCAN39_PARAMETER_MIN_REFLECTANCE,
  SCAN39_PARAMETER_EDGE_CONTRAST,
  SCAN39_PARAMETER_MODULATION,
  SCAN39_PARAMETER_DEFECTS,
  SCAN39_PARAMETER_DECODABILITY,
  SCAN39_PARAMETER_RATIO,
  SCAN39_PARAMETER_GAP,
  SCAN39_PARAMETER_QUIET_ZONE,
};

SCAN39_C_API const char* scan39_parameter_name(scan39_parameter parameter);

typedef struct scan39_measurement {
  scan39_parameter parameter;
  double value;
  double grade;
} scan39_measurement;

typedef struct scan39_flaw {
  scan39_parameter parameter;
  double begin;
  double end;
} scan39_flaw;

typedef struct scan39_scan_profile {
  double grade;
  const scan39_measurement* const* measurements;
  size_t measurement_count;
  const double* reflectance;
  size_t reflectance_count;
  double threshold;
  const double* edges;
  size_t edge_count;
  const scan39_flaw* const* flaws;
  size_t flaw_count;
} scan39_scan_profile;

/// The print quality of one symbol.
typedef struct scan39_grading {
  const void* internal;
  const scan39_symbol* symbol;
  /// From 0 to 4.
  double grade;
  scan39_text formal_grade;
  bool estimate;
  /// -1 at grade 4.
  scan39_parameter limiting;
  scan39_text explanation;
  const scan39_text* notes;
  size_t note_count;
  const scan39_measurement* const* measurements;
  size_t measurement_count;
  double narrow;
  double aperture;
  /// NaN when it could not be measured.
  double bar_growth;
  const scan39_scan_profile* const* scans;
  size_t scan_count;
} scan39_grading;

typedef struct scan39_gradings {
  const scan39_grading* const* items;
  size_t count;
} scan39_gradings;

/// Grades every symbol that is found with `reader_options`.
SCAN39_C_API scan39_status scan39_grade(const scan39_frame_view* frame, const scan39_grade_options* options,
                                        const scan39_reader_options* reader_options,
                                        const scan39_gradings** gradings, scan39_error* error);

/// Grades a symbol that is already known, by its `raw` and `corners`.
SCAN39_C_API scan39_status scan39_grade_symbol(const scan39_frame_view* frame, const scan39_symbol* symbol,
                                               const scan39_grade_options* options,
                                               const scan39_grading** grading, scan39_error* error);

/// Draw the worst scan of a grading that the library made, with its threshold and flaws.
SCAN39_C_API scan39_status scan39_plot_png(const scan39_grading* grading, const scan39_bytes** png,
                                           scan39_error* error);
SCAN39_C_API scan39_status scan39_plot_svg(const scan39_grading* grading, const scan39_bytes** svg,
                                           scan39_error* error);

SCAN39_C_END
