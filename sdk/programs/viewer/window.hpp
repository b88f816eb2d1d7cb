#pragma once

#include <chrono>
#include <opencv2/core/mat.hpp>

namespace scan39::program {

class Window {
 public:
  enum class Request { none, quit, toggle_regions, toggle_pause, send_buffer, clear_buffer };

  /// It opens with the first picture. Throws Error where there is no display.
  Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  void show(const cv::Mat& picture);

  /// Lets the window work until a key is pressed, it is closed or the time is up.
  [[nodiscard]] Request wait(std::chrono::milliseconds time) const;

 private:
  bool open_ = false;
};

}  // namespace scan39::program
