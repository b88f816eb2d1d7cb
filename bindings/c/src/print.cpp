#include "arguments.hpp"
#include "boundary.hpp"
#include "results.hpp"

using scan39::c::from_c, scan39::c::produce, scan39::c::required, scan39::c::send;
using scan39::c::items, scan39::c::send_file, scan39::c::text_of;

// The writer and the verifier.
namespace {

const scan39::Artwork& original(const scan39_artwork* artwork) {
  return required(static_cast<const scan39::Artwork*>(required(artwork, "artwork").internal),
                  "the artwork is not from scan39_make(): its internal");
}

const scan39::Grading& original(const scan39_grading* grading) {
  return required(static_cast<const scan39::Grading*>(required(grading, "grading").internal),
                  "the grading is not from scan39_grade(): its internal");
}

}  // namespace

scan39_status scan39_make(const char* text, size_t size, const scan39_writer_options* options,
                          const scan39_artwork** artwork, scan39_error* error) {
  return produce(artwork, error, [&] {
    return send(scan39::make(text_of({text, size}, "text"), from_c(options)));
  });
}

scan39_status scan39_make_segments(const char* text, size_t size, int32_t segment_length,
                                   const scan39_writer_options* options, const scan39_artworks** artworks,
                                   scan39_error* error) {
  return produce(artworks, error, [&] {
    return send(scan39::make_segments(text_of({text, size}, "text"), segment_length, from_c(options)));
  });
}

scan39_status scan39_to_bitmap(const scan39_artwork* artwork, const scan39_frame_view** bitmap,
                               scan39_error* error) {
  return produce(bitmap, error, [&] { return send(to_bitmap(original(artwork))); });
}

scan39_status scan39_to_png(const scan39_artwork* artwork, const scan39_bytes** png, scan39_error* error) {
  return produce(png, error, [&] { return send_file(to_png(original(artwork))); });
}

scan39_status scan39_to_svg(const scan39_artwork* artwork, const scan39_bytes** svg, scan39_error* error) {
  return produce(svg, error, [&] { return send_file(to_svg(original(artwork))); });
}

scan39_status scan39_reference_decode(const double* widths, size_t count,
                                      const scan39_reference_result** result, scan39_error* error) {
  return produce(result, error,
                 [&] { return send(scan39::reference_decode(items(widths, count, "widths"))); });
}

const char* scan39_parameter_name(scan39_parameter parameter) {
  return scan39::c::name_of<scan39::Parameter>(parameter);
}

scan39_status scan39_grade(const scan39_frame_view* frame, const scan39_grade_options* options,
                           const scan39_reader_options* reader_options, const scan39_gradings** gradings,
                           scan39_error* error) {
  return produce(gradings, error,
                 [&] { return send(grade(from_c(frame), from_c(options), from_c(reader_options))); });
}

scan39_status scan39_grade_symbol(const scan39_frame_view* frame, const scan39_symbol* symbol,
                                  const scan39_grade_options* options, const scan39_grading** grading,
                                  scan39_error* error) {
  return produce(grading, error,
                 [&] { return send(grade_symbol(from_c(frame), from_c(symbol), from_c(options))); });
}

scan39_status scan39_plot_png(const scan39_grading* grading, const scan39_bytes** png, scan39_error* error) {
  return produce(png, error, [&] { return send_file(plot_png(original(grading))); });
}

scan39_status scan39_plot_svg(const scan39_grading* grading, const scan39_bytes** svg, scan39_error* error) {
  return produce(svg, error, [&] { return send_file(plot_svg(original(grading))); });
}
