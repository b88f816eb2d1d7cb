// Prints the Code 39 symbols in an 8-bit binary PGM picture on standard input.
//   cc read_pgm.c $(pkg-config --cflags --libs scan39-c) -o read_pgm && ./read_pgm < label.pgm

#include <scan39/scan39.h>
#include <stdio.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

static unsigned char pixels[8192 * 8192];

int main(void) {
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
#endif
  scan39_frame_view frame;
  scan39_frame_view_init(&frame, sizeof frame);
  int white = 0;
  if (scanf("P5 %5d %5d %5d%*c", &frame.width, &frame.height, &white) != 3 || white > 255) {
    fputs("standard input is not an 8-bit binary PGM picture without comments\n", stderr);
    return 2;
  }
  frame.data = pixels;
  frame.size = fread(pixels, 1, sizeof pixels, stdin);
  frame.format = SCAN39_PIXEL_FORMAT_GREY8;

  scan39_error error;
  scan39_reader* reader = NULL;
  const scan39_symbols* symbols = NULL;
  scan39_status status = scan39_reader_create(NULL, &reader, &error);
  if (status == SCAN39_STATUS_OK) status = scan39_reader_read(reader, &frame, &symbols, &error);
  scan39_reader_destroy(reader);
  if (status != SCAN39_STATUS_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 2;
  }

  const size_t count = symbols->count;
  for (size_t i = 0; i < count; ++i) {
    const scan39_text text = symbols->items[i]->text;
    fwrite(text.data, 1, text.size, stdout);
    putchar('\n');
  }
  scan39_free(symbols);
  return count > 0 ? 0 : 1;
}
