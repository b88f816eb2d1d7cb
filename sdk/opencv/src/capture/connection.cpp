#include "capture/connection.hpp"

#include <condition_variable>
#include <exception>
#include <mutex>
#include <utility>

namespace scan39::detail {
namespace {

/// How long closing may take. Within a call, a source that can be interrupted notices in 100 ms. Otherwise
/// it is worth more patience, since a source cannot be opened again before it is closed. A camera always gets
/// that, to have its settings put back.
constexpr std::chrono::milliseconds kClosingWithinACall{300};
constexpr std::chrono::milliseconds kClosingAtRest{2000};

}  // namespace

struct Connection::Shared {
  explicit Shared(Request given) : request(std::move(given)), progress(request.options.timeout) {}

  void serve() {
    std::unique_ptr<Source> source;
    call([&] {
      source = open_source(request, progress);
      facts = source->facts();
    });
    while (source && next_call()) {
      call([&] {
        frame = source->read();
        // What a pipe holds is known only once it has been read from.
        if (request.kind == SourceKind::pipe) facts = source->facts();
      });
    }
    source.reset();
    announce(closed, true);
  }

  template <class Work>
  void call(const Work& work) {
    try {
      work();
    } catch (const cv::Exception& error) {
      failure = std::make_exception_ptr(Error(ErrorCode::io, error.err));
    } catch (...) {
      failure = std::current_exception();
    }
    announce(calling, false);
  }

  bool next_call() {
    std::unique_lock lock(mutex);
    changed.wait(lock, [&] { return calling || closing; });
    return !closing;
  }

  bool await_closing(Clock::duration time) {
    std::unique_lock lock(mutex);
    return changed.wait_for(lock, time, [&] { return closed; });
  }

  void announce(bool& flag, bool value) {
    {
      const std::scoped_lock lock(mutex);
      flag = value;
    }
    changed.notify_all();
  }

  Request request;
  Progress progress;
  /// These three belong to the source's thread while `calling`, and to the caller otherwise.
  SourceFacts facts;
  std::optional<SourceFrame> frame;
  std::exception_ptr failure;

  std::mutex mutex;
  std::condition_variable changed;
  bool calling = true;
  bool closing = false;
  bool closed = false;
};

Connection::Connection(const Request& request) : shared_(std::make_shared<Shared>(request)) {
  shared_->progress.renew();
  thread_ = std::thread([shared = shared_] { shared->serve(); });
}

Connection::~Connection() {
  if (thread_.joinable()) close([] { return false; });
}

void Connection::close(const std::function<bool()>& hurry) {
  shared_->progress.abandoned = true;
  shared_->announce(shared_->closing, true);
  const bool interrupts = busy_ && shared_->request.kind != SourceKind::camera;
  const Clock::time_point deadline = Clock::now() + (interrupts ? kClosingWithinACall : kClosingAtRest);
  while (!shared_->await_closing(kCancelInterval)) {
    if (Clock::now() < deadline && !hurry()) continue;
    thread_.detach();
    return;
  }
  thread_.join();
}

void Connection::start_reading() {
  busy_ = true;
  shared_->progress.renew();
  shared_->announce(shared_->calling, true);
}

bool Connection::wait(Clock::duration time) {
  std::unique_lock lock(shared_->mutex);
  return shared_->changed.wait_for(lock, time, [&] { return !shared_->calling; });
}

std::optional<SourceFrame> Connection::take() {
  busy_ = false;
  if (shared_->failure) std::rethrow_exception(std::exchange(shared_->failure, nullptr));
  return std::exchange(shared_->frame, std::nullopt);
}

const SourceFacts& Connection::facts() const { return shared_->facts; }

Progress& Connection::progress() { return shared_->progress; }

}  // namespace scan39::detail
