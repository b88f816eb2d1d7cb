// A user of scan39-c.dll. "replay read FILE..." prints what `scan39 read` does, and "replay watch FILE..."
// takes the files as the frames of a stream with message append. They are PGM files, and their names may be
// any Unicode.
#include <scan39/scan39.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

static unsigned char pixels[1920 * 1080];
static scan39_error error = {"a file is no PGM picture"};

static void require(bool succeeded) {
  if (succeeded) return;
  fprintf(stderr, "%s\n", error.message);
  exit(2);
}

static scan39_frame_view load(const wchar_t* path) {
  scan39_frame_view frame;
  scan39_frame_view_init(&frame, sizeof frame);
  FILE* file = _wfopen(path, L"rb");
  require(file != NULL && fscanf(file, "P5 %5d %5d 255%*c", &frame.width, &frame.height) == 2);
  frame.data = pixels;
  frame.size = fread(pixels, 1, sizeof pixels, file);
  fclose(file);
  return frame;
}

static void read_stills(int count, wchar_t** paths) {
  scan39_reader* reader = NULL;
  require(scan39_reader_create(NULL, &reader, &error) == SCAN39_STATUS_OK);
  for (int index = 0; index < count; ++index) {
    const scan39_frame_view frame = load(paths[index]);
    const scan39_symbols* symbols = NULL;
    require(scan39_reader_read(reader, &frame, &symbols, &error) == SCAN39_STATUS_OK);
    for (size_t i = 0; i < symbols->count; ++i)
      printf("%ls: %s\n", paths[index], symbols->items[i]->text.data);
    scan39_free(symbols);
  }
  scan39_reader_destroy(reader);
}

static void watch(int count, wchar_t** paths) {
  scan39_stream_options options;
  scan39_stream_options_init(&options, sizeof options);
  options.append = true;
  scan39_stream_decoder* decoder = NULL;
  require(scan39_stream_decoder_create(&options, &decoder, &error) == SCAN39_STATUS_OK);
  for (int index = 0; index < count; ++index) {
    const scan39_frame_view frame = load(paths[index]);
    const scan39_nanoseconds timestamp = index * 1000000000LL / 30;
    const scan39_stream_result* result = NULL;
    require(scan39_stream_decoder_push(decoder, &frame, timestamp, &result, &error) == SCAN39_STATUS_OK);
    for (size_t i = 0; i < result->event_count; ++i) {
      if (result->events[i]->kind == SCAN39_EVENT_KIND_MESSAGE) puts(result->events[i]->symbol->text.data);
    }
    scan39_free(result);
  }
  scan39_stream_decoder_destroy(decoder);
}

int wmain(int argc, wchar_t** argv) {
  if (argc > 1) (wcscmp(argv[1], L"watch") == 0 ? watch : read_stills)(argc - 2, argv + 2);
  return 0;
}
