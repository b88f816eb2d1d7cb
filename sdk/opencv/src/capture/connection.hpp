#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <thread>

#include "capture/source.hpp"

namespace scan39::detail {

/// How often a wait for a Connection looks whether it is cancelled.
inline constexpr std::chrono::milliseconds kCancelInterval{20};

/// One opening of a source, on a thread of its own. Drivers, name look-ups and libraries block in ways that
/// nothing can interrupt; this way the caller can always stop waiting.
class Connection {
 public:
  /// Starts to open the source, which is its first call.
  explicit Connection(const Request& request);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  /// Closes the source. One that does not return in time, or before `hurry` holds, is left to close itself
  /// when it does. Nothing else may be called afterwards.
  void close(const std::function<bool()>& hurry);

  /// Whether a call was started whose result is not taken yet.
  [[nodiscard]] bool busy() const { return busy_; }
  void start_reading();
  /// Whether the call has returned within `time`.
  bool wait(Clock::duration time);
  /// After that, its frame or what it threw. Opening gives no frame.
  std::optional<SourceFrame> take();

  /// Once it is open.
  [[nodiscard]] const SourceFacts& facts() const;
  [[nodiscard]] Progress& progress();

 private:
  struct Shared;
  std::shared_ptr<Shared> shared_;
  bool busy_ = true;
  std::thread thread_;
};

}  // namespace scan39::detail
