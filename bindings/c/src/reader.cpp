#include "arguments.hpp"
#include "boundary.hpp"
#include "results.hpp"

using scan39::c::from_c, scan39::c::produce, scan39::c::required, scan39::c::send;

struct scan39_reader {
  scan39::Reader core;
};

const char* scan39_pixel_format_name(scan39_pixel_format format) {
  return scan39::c::name_of<scan39::PixelFormat>(format);
}

const char* scan39_hint_name(scan39_hint hint) { return scan39::c::name_of<scan39::Hint>(hint); }

scan39_status scan39_parse_pixel_format(const char* name, scan39_pixel_format* format, scan39_error* error) {
  return produce(format, error, [&] {
    return static_cast<scan39_pixel_format>(scan39::parse_pixel_format(&required(name, "name")));
  });
}

scan39_status scan39_reader_create(const scan39_reader_options* options, scan39_reader** reader,
                                   scan39_error* error) {
  return produce(reader, error, [&] { return new scan39_reader{scan39::Reader(from_c(options))}; });
}

void scan39_reader_destroy(scan39_reader* reader) { delete reader; }

scan39_status scan39_reader_read(scan39_reader* reader, const scan39_frame_view* frame,
                                 const scan39_symbols** symbols, scan39_error* error) {
  return produce(symbols, error, [&] { return send(required(reader, "reader").core.read(from_c(frame))); });
}

scan39_status scan39_reader_unread(const scan39_reader* reader, const scan39_unread_labels** labels,
                                   scan39_error* error) {
  return produce(labels, error, [&] { return send(required(reader, "reader").core.unread()); });
}

scan39_status scan39_reader_trace(const scan39_reader* reader, const scan39_trace** trace,
                                  scan39_error* error) {
  return produce(trace, error, [&] { return send(required(reader, "reader").core.trace()); });
}

scan39_status scan39_hibc_linked(const scan39_symbol* primary, const scan39_symbol* secondary, bool* linked,
                                 scan39_error* error) {
  return produce(linked, error, [&] { return scan39::hibc_linked(from_c(primary), from_c(secondary)); });
}
