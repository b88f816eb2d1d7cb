// A network camera on 127.0.0.1 that sends a picture as H.264: rtsp-server PORT PICTURE.pgm USER PASSWORD
// It prints its port, which for 0 the system chooses, once it listens, and "teardown" to standard error when
// a client ends its session.

#include <gst/rtsp-server/rtsp-server.h>

#include <iostream>
#include <string>

namespace {

void on_teardown(GstRTSPClient* /*client*/, GstRTSPContext* /*context*/, gpointer /*unused*/) {
  std::cerr << "teardown\n";
}

void on_client(GstRTSPServer* /*server*/, GstRTSPClient* client, gpointer /*unused*/) {
  g_signal_connect(client, "teardown-request", G_CALLBACK(on_teardown), nullptr);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  gst_init(nullptr, nullptr);
  GstRTSPServer* server = gst_rtsp_server_new();
  gst_rtsp_server_set_address(server, "127.0.0.1");
  gst_rtsp_server_set_service(server, argv[1]);
  g_signal_connect(server, "client-connected", G_CALLBACK(on_client), nullptr);

  GstRTSPAuth* auth = gst_rtsp_auth_new();
  gst_rtsp_auth_set_supported_methods(auth, GST_RTSP_AUTH_DIGEST);
  gst_rtsp_auth_add_digest(
      auth, argv[3], argv[4],
      gst_rtsp_token_new(GST_RTSP_TOKEN_MEDIA_FACTORY_ROLE, G_TYPE_STRING, "user", nullptr));
  gst_rtsp_server_set_auth(server, auth);

  GstRTSPMediaFactory* camera = gst_rtsp_media_factory_new();
  const std::string pipeline =
      std::string("( filesrc location=") + argv[2] +
      " ! pnmdec ! videoconvert ! imagefreeze is-live=true ! video/x-raw,framerate=20/1 ! "
      "openh264enc gop-size=10 bitrate=2000000 ! rtph264pay name=pay0 config-interval=-1 )";
  gst_rtsp_media_factory_set_launch(camera, pipeline.c_str());
  gst_rtsp_media_factory_set_protocols(camera, GST_RTSP_LOWER_TRANS_TCP);
  gst_rtsp_media_factory_add_role(camera, "user", GST_RTSP_PERM_MEDIA_FACTORY_ACCESS, G_TYPE_BOOLEAN, TRUE,
                                  GST_RTSP_PERM_MEDIA_FACTORY_CONSTRUCT, G_TYPE_BOOLEAN, TRUE, nullptr);
  gst_rtsp_mount_points_add_factory(gst_rtsp_server_get_mount_points(server), "/camera", camera);
  if (gst_rtsp_server_attach(server, nullptr) == 0) return 2;
  std::cout << gst_rtsp_server_get_bound_port(server) << '\n' << std::flush;
  g_main_loop_run(g_main_loop_new(nullptr, FALSE));
}
