// Prints the labels that a GStreamer source shows, such as "v4l2src" or "filesrc location=clip.mp4".
//   cc watch.c $(pkg-config --cflags --libs gstreamer-1.0) -o watch && ./watch v4l2src

#include <gst/gst.h>

int main(int argc, char** argv) {
  gst_init(&argc, &argv);
  if (argc != 2) {
    g_printerr("usage: watch SOURCE\n");
    return 2;
  }
  g_autoptr(GError) error = NULL;
  g_autofree char* description =
      g_strconcat(argv[1], " ! decodebin ! videoconvert ! scan39 ! fakesink", NULL);
  g_autoptr(GstElement) pipeline = gst_parse_launch(description, &error);
  if (error == NULL) {
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline);
    gst_element_set_state(pipeline, GST_STATE_PLAYING);
    for (gboolean ended = FALSE; !ended;) {
      g_autoptr(GstMessage) message = gst_bus_timed_pop(bus, GST_CLOCK_TIME_NONE);
      if (gst_message_has_name(message, "barcode")) {
        g_print("%s\n", gst_structure_get_string(gst_message_get_structure(message), "symbol"));
      }
      if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) gst_message_parse_error(message, &error, NULL);
      ended = error != NULL || GST_MESSAGE_TYPE(message) == GST_MESSAGE_EOS;
    }
    gst_element_set_state(pipeline, GST_STATE_NULL);
  }
  if (error != NULL) g_printerr("%s\n", error->message);
  return error != NULL ? 2 : 0;
}
