#include "viewer/dashboard.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "common/event_printer.hpp"
#include "common/output.hpp"
#include "scan39/names.hpp"
#include "scan39/overlay.hpp"

namespace scan39::program {
namespace {

/// In pixels. With the panel, the largest stage fits a laptop's screen; the least height fits the panel.
const cv::Size kLargestStage(960, 720);
constexpr int kLeastHeight = 540;
constexpr int kPanelWidth = 320;
constexpr int kMargin = 16;
constexpr int kLineHeight = 20;
constexpr std::size_t kRecentEvents = 7;

const cv::Scalar kBackground(34, 30, 28);
const cv::Scalar kWhite(240, 240, 240);
const cv::Scalar kGrey(160, 155, 150);
const cv::Scalar kConfirmed(90, 220, 70);
const cv::Scalar kPending(40, 200, 255);
const cv::Scalar kUnread(110, 110, 255);

double scale_to_fit(cv::Size size, cv::Size room) {
  return std::min(static_cast<double>(room.width) / size.width,
                  static_cast<double>(room.height) / size.height);
}

template <std::size_t count>
void scale_points(std::array<Point, count>& points, float scale) {
  for (Point& point : points) point = {point.x * scale, point.y * scale};
}

void draw_labels(cv::Mat& picture, const std::vector<Label>& labels, float scale) {
  for (Label label : labels) {
    scale_points(label.corners, scale);
    if (label.state == LabelState::confirmed) {
      draw_label(picture, label.corners, label.text, kConfirmed);
    } else if (label.state == LabelState::pending) {
      draw_label(picture, label.corners, "pending", kPending);
    } else {
      draw_label(picture, label.corners, label.hint == Hint::unknown ? "" : in_words(to_string(label.hint)),
                 label.hint == Hint::other_symbology ? kGrey : kUnread);
    }
  }
}

void draw_scaled_trace(cv::Mat& picture, Trace trace, float scale) {
  for (auto& region : trace.regions) scale_points(region, scale);
  for (auto& scanline : trace.scanlines) scale_points(scanline, scale);
  draw_trace(picture, trace);
}

/// Writes lines down the panel.
class Column {
 public:
  explicit Column(cv::Mat panel) : panel_(std::move(panel)) {}

  /// What is too wide loses its start, since the end of a buffer or a path says more.
  void line(const std::string& text, const cv::Scalar& colour) {
    constexpr std::size_t kMoreThanFits = 80;
    std::string shown = escape_controls(text);
    if (shown.size() > kMoreThanFits) shown.erase(0, shown.size() - kMoreThanFits);
    while (width_of(shown) > kPanelWidth - 2 * kMargin) shown.replace(0, 4, "...");
    put(shown, kMargin, colour);
    baseline_ += kLineHeight;
  }

  void heading(const std::string& text) {
    baseline_ += kLineHeight / 2;
    cv::line(panel_, {kMargin, baseline_ - kLineHeight + 1},
             {kPanelWidth - kMargin, baseline_ - kLineHeight + 1}, kBackground * 2);
    line(text, kGrey);
  }

  void figure(const std::string& name, const std::string& value) {
    put(value, kPanelWidth - kMargin - width_of(value), kWhite);
    line(name, kGrey);
  }

  void legend(const std::vector<std::pair<std::string, cv::Scalar>>& entries) {
    int left = kMargin;
    for (const auto& [text, colour] : entries) {
      put(text, left, colour);
      left += width_of(text) + kMargin;
    }
    baseline_ += kLineHeight;
  }

  void skip(std::size_t lines) { baseline_ += static_cast<int>(lines) * kLineHeight; }

 private:
  static constexpr int kFont = cv::FONT_HERSHEY_SIMPLEX;
  static constexpr double kFontScale = 0.46;

  static int width_of(const std::string& text) {
    return cv::getTextSize(text, kFont, kFontScale, 1, nullptr).width;
  }

  void put(const std::string& text, int left, const cv::Scalar& colour) {
    cv::putText(panel_, text, {left, baseline_}, kFont, kFontScale, colour, 1, cv::LINE_AA);
  }

  cv::Mat panel_;
  int baseline_ = kMargin + kLineHeight / 2;
};

void write_statistics(Column& column, const ViewerState& state) {
  const auto ms = [](std::chrono::nanoseconds time) {
    return std::chrono::duration<double, std::milli>(time).count();
  };
  const Statistics& statistics = state.statistics;
  const StageTimes& times = statistics.times;
  column.heading("STATISTICS");
  column.figure("frame rate", cv::format("%.1f fps", state.frame_rate));
  column.figure("frames, dropped",
                std::to_string(statistics.frames) + ", " + std::to_string(statistics.dropped));
  column.figure("decode time",
                cv::format("%.2f ms", ms(times.locate + times.scan + times.match + times.track)));
  column.figure("  locate, scan", cv::format("%.2f, %.2f ms", ms(times.locate), ms(times.scan)));
  column.figure("  match, track", cv::format("%.2f, %.2f ms", ms(times.match), ms(times.track)));
  column.figure("latency 50%, 99%",
                cv::format("%.1f, %.1f ms", ms(statistics.latency_p50), ms(statistics.latency_p99)));
}

void draw_panel(const cv::Mat& panel, const ViewerState& state) {
  Column column(panel);
  column.line(state.notice.empty() ? state.source : state.notice, state.notice.empty() ? kWhite : kPending);
  column.legend({{"confirmed", kConfirmed}, {"pending", kPending}, {"unread", kUnread}});
  column.heading("MESSAGES");
  for (const Event& event : state.recent) {
    column.line(describe(event), event.kind == EventKind::message ? kConfirmed : kUnread);
  }
  column.skip(kRecentEvents - state.recent.size());
  column.heading("APPEND BUFFER");
  if (state.append_buffer && !state.append_buffer->empty()) {
    column.line(*state.append_buffer, kPending);
  } else {
    column.line(state.append_buffer ? "empty" : "off (see --append)", kGrey);
  }
  write_statistics(column, state);
  column.heading("KEYS");
  column.line("r regions and scanlines    q quit", kWhite);
  column.line("space pause    s send    c clear", kWhite);
}

}  // namespace

void ViewerState::remember(const std::vector<Event>& events) {
  for (const Event& event : events) {
    // Other symbologies are common beside Code 39, and their grey outline says enough.
    if (event.hint == Hint::other_symbology) continue;
    if (event.kind != EventKind::segment_buffered && !describe(event).empty()) recent.push_front(event);
    if (recent.size() > kRecentEvents) recent.pop_back();
  }
}

Dashboard::Dashboard(cv::Size first_frame) {
  const double scale = scale_to_fit(first_frame, kLargestStage);
  // Video codecs want even sides.
  const auto even = [&](int side) { return std::max(1, cvRound(side * scale / 2)) * 2; };
  stage_ = {even(first_frame.width), std::max(kLeastHeight, even(first_frame.height))};
}

cv::Mat Dashboard::draw(const cv::Mat& frame, const ViewerState& state) const {
  cv::Mat canvas(stage_.height, stage_.width + kPanelWidth, CV_8UC3, kBackground);
  const double scale = scale_to_fit(frame.size(), stage_);
  const cv::Size size(std::max(1, cvRound(frame.cols * scale)), std::max(1, cvRound(frame.rows * scale)));
  cv::Mat picture = canvas(cv::Rect(cv::Point((stage_ - size) / 2), size));
  cv::resize(frame, picture, size, 0, 0, scale < 1 ? cv::INTER_AREA : cv::INTER_LINEAR);
  if (state.show_regions) draw_scaled_trace(picture, state.latest.trace, static_cast<float>(scale));
  draw_labels(picture, state.latest.labels, static_cast<float>(scale));
  draw_panel(canvas.colRange(stage_.width, canvas.cols), state);
  return canvas;
}

}  // namespace scan39::program
