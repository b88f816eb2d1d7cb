#include "viewer/window.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <opencv2/highgui.hpp>

#include "scan39/error.hpp"

namespace scan39::program {
namespace {

constexpr const char* kTitle = "scan39-viewer";
constexpr int kEscape = 27;

bool is_set(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && *value != '\0';
}

}  // namespace

Window::Window() {
  // OpenCV would abort.
  if (!is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") && !is_set("QT_QPA_PLATFORM")) {
    throw Error(ErrorCode::io, "there is no display: use --no-window with --record, or scan39 watch");
  }
}

Window::~Window() {
  if (open_) cv::destroyAllWindows();
}

void Window::show(const cv::Mat& picture) {
  if (!open_) {
    cv::namedWindow(kTitle, cv::WINDOW_NORMAL | cv::WINDOW_KEEPRATIO | cv::WINDOW_GUI_NORMAL);
    cv::resizeWindow(kTitle, picture.size());
    open_ = true;
  }
  cv::imshow(kTitle, picture);
}

Window::Request Window::wait(std::chrono::milliseconds time) const {
  if (!open_) return Request::none;
  // To OpenCV, 0 is for ever.
  switch (std::tolower(cv::waitKey(std::max(1, static_cast<int>(time.count()))))) {
    case 'q':
    case kEscape:
      return Request::quit;
    case 'r':
      return Request::toggle_regions;
    case ' ':
      return Request::toggle_pause;
    case 's':
      return Request::send_buffer;
    case 'c':
      return Request::clear_buffer;
    default:
      // Toolkits that cannot tell answer -1.
      return cv::getWindowProperty(kTitle, cv::WND_PROP_VISIBLE) == 0 ? Request::quit : Request::none;
  }
}

}  // namespace scan39::program
