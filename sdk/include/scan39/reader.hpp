#pragma once

#include <memory>
#include <vector>

#include "scan39/export.hpp"
#include "scan39/frame.hpp"
#include "scan39/options.hpp"
#include "scan39/symbol.hpp"
#include "scan39/trace.hpp"

namespace scan39 {

/// Reads one image at a time. It keeps its working memory, so reuse it.
/// One thread may use a Reader at a time; different Readers share nothing.
class SCAN39_API Reader {
 public:
  /// Throws Error when validate(options) does.
  explicit Reader(ReaderOptions options = {});
  Reader(Reader&& other) noexcept;
  Reader& operator=(Reader&& other) noexcept;
  ~Reader();

  /// Every symbol in the frame, from top to bottom and then from left to right. Throws Error when the
  /// region of interest is not inside the frame.
  [[nodiscard]] std::vector<Symbol> read(const FrameView& frame);

  /// The labels that the last read() located and did not read, in the same order, with the reasons.
  [[nodiscard]] const std::vector<UnreadLabel>& unread() const noexcept;

  [[nodiscard]] const ReaderOptions& options() const noexcept;
  /// Of the last read().
  [[nodiscard]] const Trace& trace() const noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace scan39
