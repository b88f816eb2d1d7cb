#pragma once

#include <arpa/inet.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <opencv2/imgcodecs.hpp>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace scan39::testing {

/// A network camera on 127.0.0.1 that sends one picture over and over, as Motion JPEG over HTTP.
class JpegServer {
 public:
  JpegServer() : placeholder_(bound_socket()) {}
  JpegServer(const JpegServer&) = delete;
  JpegServer& operator=(const JpegServer&) = delete;
  ~JpegServer() {
    stop();
    close(placeholder_);
  }

  [[nodiscard]] std::string url() const {
    return "http://127.0.0.1:" + std::to_string(ntohs(port_)) + "/camera";
  }
  [[nodiscard]] int connections() const { return connections_; }

  /// Without a picture, it hangs up on every client.
  void start(const cv::Mat& picture) {
    std::vector<uchar> jpeg;
    if (!picture.empty()) cv::imencode(".jpg", picture, jpeg);
    const int listener = bound_socket();
    listen(listener, 4);
    running_ = true;
    silent_ = false;
    thread_ = std::thread([this, listener, jpeg] {
      while (running_) {
        pollfd waiting{listener, POLLIN, 0};
        if (poll(&waiting, 1, 10) > 0)
          serve(accept4(listener, nullptr, nullptr, SOCK_CLOEXEC), {jpeg.begin(), jpeg.end()});
      }
      close(listener);
    });
  }
  /// Keeps the connection and sends nothing, as after a pulled cable.
  void fall_silent() { silent_ = true; }
  void stop() {
    running_ = false;
    if (thread_.joinable()) thread_.join();
  }

 private:
  int bound_socket() {
    const int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const int yes = 1;
    setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    sockaddr_in address{AF_INET, port_, {htonl(INADDR_LOOPBACK)}, {}};
    socklen_t size = sizeof address;
    auto* any = reinterpret_cast<sockaddr*>(&address);
    if (bind(descriptor, any, size) != 0 || getsockname(descriptor, any, &size) != 0) {
      throw std::runtime_error("cannot bind to 127.0.0.1");
    }
    port_ = address.sin_port;
    return descriptor;
  }

  void serve(int client, const std::string& jpeg) {
    ++connections_;
    const timeval patience{5, 0};
    setsockopt(client, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    const auto sent = [&](const std::string& bytes) {
      return send(client, bytes.data(), bytes.size(), MSG_NOSIGNAL) == std::ssize(bytes);
    };
    const std::string part =
        "--frame\r\nContent-Type: image/jpeg\r\nContent-Length: " + std::to_string(jpeg.size()) + "\r\n\r\n" +
        jpeg + "\r\n";
    bool open = !jpeg.empty() &&
                sent("HTTP/1.0 200 OK\r\nContent-Type: multipart/x-mixed-replace; boundary=frame\r\n\r\n");
    while (open && running_) {
      open = silent_ || sent(part);
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    close(client);
  }

  in_port_t port_ = 0;
  /// Bound and never listening: it keeps the port ours while the server is stopped.
  int placeholder_;
  std::atomic<bool> running_ = false;
  std::atomic<bool> silent_ = false;
  std::atomic<int> connections_ = 0;
  std::thread thread_;
};

}  // namespace scan39::testing
