#include "pipeline/scheduler.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include "scan39/error.hpp"

namespace scan39::detail {
namespace {

/// What this thread is doing for a scheduler, while that calls the caller's functions.
struct Duty {
  /// Waiting for that one would be waiting for itself.
  const Scheduler* scheduler = nullptr;
  /// Whether it is in the middle of a stream's work, as it is when a validator runs.
  bool in_stream = false;
};
thread_local Duty duty;

/// Sets the duty for as long as it lives.
class OnDuty {
 public:
  explicit OnDuty(Duty now) : before_(std::exchange(duty, now)) {}
  OnDuty(const OnDuty&) = delete;
  OnDuty& operator=(const OnDuty&) = delete;
  ~OnDuty() { duty = before_; }

 private:
  Duty before_;
};

/// Any longer wait is cut to this, which keeps the clock's arithmetic from overflowing.
constexpr std::chrono::milliseconds kLongestPoll = std::chrono::hours(24 * 365);

/// Runs `call`, and returns what it threw in words.
template <class Call>
std::optional<std::string> failure_of(const Call& call) {
  try {
    call();
    return {};
  } catch (const std::exception& error) {
    return *error.what() == '\0' ? "an exception without a message" : error.what();
  } catch (...) {
    return "an exception that is no std::exception";
  }
}

}  // namespace

Scheduler::Scheduler(const std::vector<StreamOptions>& cameras, Pipeline::Callback on_result)
    : on_result_(std::move(on_result)),
      workers_(std::make_shared<Workers>(cameras.front().reader.threads)),
      cycles_(cameras.front(), static_cast<int>(cameras.size())) {
  const auto suppressor = std::make_shared<Suppressor>(static_cast<int>(cameras.size()));
  for (const StreamOptions& options : cameras)
    feeds_.emplace_back(static_cast<int>(feeds_.size()), options, workers_, suppressor);
  const std::size_t threads = std::min<std::size_t>(cameras.size(), workers_->slots());
  try {
    while (threads_.size() < threads) threads_.emplace_back([this] { work(); });
  } catch (...) {
    if (!threads_.empty()) join();
    throw;
  }
}

Scheduler::~Scheduler() { join(); }

void Scheduler::join() {
  stop();
  for (std::thread& thread : threads_) thread.join();
}

Feed& Scheduler::feed(int camera) {
  if (camera < 0 || camera >= std::ssize(feeds_)) {
    throw Error(ErrorCode::invalid_argument, "there is no camera " + std::to_string(camera) +
                                                 ": this pipeline has 0 to " +
                                                 std::to_string(feeds_.size() - 1));
  }
  return feeds_[camera];
}

std::vector<std::uint8_t> Scheduler::spare_pixels(Feed& feed) {
  const std::lock_guard lock(mutex_);
  if (feed.spare_pixels.empty()) return {};
  std::vector<std::uint8_t> pixels = std::move(feed.spare_pixels.back());
  feed.spare_pixels.pop_back();
  return pixels;
}

bool Scheduler::offer(Feed& feed, Job job) {
  std::unique_lock lock(mutex_);
  if (stopping_) {
    lock.unlock();
    retire(feed, job);
    return false;
  }
  job.number = feed.counts.frames++;
  if (cycles_.close_if_overdue()) work_came_.notify_all();
  job.cycle = cycles_.open_number();
  std::optional<Job> older;
  if (!feed.waiting.empty() && (!feed.waiting.back().cycle || feed.waiting.back().cycle == job.cycle)) {
    older = std::exchange(feed.waiting.back(), std::move(job));
    ++feed.counts.dropped;
  } else {
    if (feed.waiting.empty()) feed.turn = turns_++;
    feed.waiting.push_back(std::move(job));
  }
  lock.unlock();
  work_came_.notify_one();
  if (older) retire(feed, *older);
  return true;
}

bool Scheduler::trigger(std::uint64_t token) {
  require_cycles(feeds_.front().camera.stream().options());
  const std::lock_guard lock(mutex_);
  if (stopping_) return false;
  cycles_.open(token);
  work_came_.notify_all();
  return true;
}

void Scheduler::end_cycle() {
  const std::lock_guard lock(mutex_);
  if (cycles_.close(CycleEnd::stopped)) work_came_.notify_all();
}

std::optional<PipelineResult> Scheduler::poll(std::chrono::milliseconds timeout) {
  std::unique_lock lock(mutex_);
  if (timeout.count() > 0 && duty.scheduler != this) {
    work_done_.wait_for(lock, std::min(timeout, kLongestPoll),
                        [&] { return !results_.empty() || all_finished(); });
  }
  if (results_.full()) work_came_.notify_all();
  return results_.pop();
}

void Scheduler::wait(Feed& feed) {
  if (duty.scheduler == this) return;
  std::unique_lock lock(mutex_);
  work_done_.wait(lock, [&] { return !feed.busy && (!has_work(feed) || (results_.full() && !stopping_)); });
}

void Scheduler::stop() {
  std::unique_lock lock(mutex_);
  stopping_ = true;
  cycles_.close(CycleEnd::stopped);
  work_came_.notify_all();
  if (duty.scheduler != this) work_done_.wait(lock, [&] { return all_finished(); });
}

void Scheduler::with_stream(Feed& feed, const std::function<void(Stream&)>& action) {
  // Not even another camera's stream: two validators could wait for each other.
  if (duty.scheduler == this && duty.in_stream) throw_misused_validator();
  const OnDuty in_stream({this, true});
  const std::lock_guard decoding(feed.decoding);
  Stream& stream = feed.camera.stream();
  std::exception_ptr thrown;
  try {
    action(stream);
  } catch (...) {
    thrown = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  feed.append_buffer = stream.append_buffer();
  if (thrown) std::rethrow_exception(thrown);
}

std::string Scheduler::append_buffer(Feed& feed) {
  const std::lock_guard lock(mutex_);
  return feed.append_buffer;
}

Statistics Scheduler::statistics(Feed& feed) {
  std::unique_lock lock(mutex_);
  Statistics statistics = feed.counts;
  const auto meter = std::make_unique<Meter>(feed.meter);
  lock.unlock();
  meter->summarise(statistics);
  return statistics;
}

bool Scheduler::all_finished() const { return std::ranges::all_of(feeds_, &Feed::finished); }

bool Scheduler::must_end_cycle(const Feed& feed) const {
  return cycles_.has_closed(feed.cycle) && (feed.waiting.empty() || feed.waiting.front().cycle != feed.cycle);
}

bool Scheduler::has_work(const Feed& feed) const { return !feed.waiting.empty() || must_end_cycle(feed); }

Feed* Scheduler::next_feed() {
  if (results_.full() && !stopping_) return nullptr;
  Feed* next = nullptr;
  for (Feed& feed : feeds_) {
    const bool ready = !feed.busy && !feed.finished && (has_work(feed) || stopping_);
    if (ready && (next == nullptr || feed.turn < next->turn)) next = &feed;
  }
  return next;
}

void Scheduler::sleep(std::unique_lock<std::mutex>& lock) {
  if (const auto deadline = cycles_.deadline()) {
    work_came_.wait_until(lock, *deadline);
  } else {
    work_came_.wait(lock);
  }
}

void Scheduler::work() {
  const OnDuty working({this});
  std::unique_lock lock(mutex_);
  while (!all_finished()) {
    if (cycles_.close_if_overdue()) work_came_.notify_all();
    Feed* feed = next_feed();
    if (feed == nullptr) {
      sleep(lock);
      continue;
    }
    const bool ends_cycle = must_end_cycle(*feed);
    std::optional<Job> job;
    if (!ends_cycle && !feed->waiting.empty()) {
      job = std::move(feed->waiting.front());
      feed->waiting.erase(feed->waiting.begin());
    }
    // In a flood of triggers, the other cameras must come to their turn too.
    if (ends_cycle) feed->turn = turns_++;
    feed->busy = true;
    lock.unlock();
    deliver(*feed, job ? decode(*feed, *job) : (ends_cycle ? end_cycle(*feed) : finish(*feed)));
    lock.lock();
    feed->busy = false;
    feed->finished = !job && !ends_cycle;
    work_done_.notify_all();
  }
  work_came_.notify_all();
}

PipelineResult Scheduler::decode(Feed& feed, Job& job) {
  PipelineResult result{{.frame = job.number, .timestamp = job.timestamp}, feed.index};
  const auto decode_in_arena = [&](Stream& /*stream*/) {
    workers_->run([&] {
      // The validator may run on a worker of the arena.
      const OnDuty decoding({this, true});
      result.error = failure_of([&] {
                       static_cast<StreamResult&>(result) =
                           feed.camera.decode(job.frame, job.number, job.timestamp, job.cycle.has_value());
                     }).value_or("");
    });
  };
  with_stream(feed, std::cref(decode_in_arena));
  describe_frame(job.frame, result);
  retire(feed, job);
  result.latency = std::chrono::steady_clock::now() - job.submitted;

  const std::lock_guard lock(mutex_);
  ++(result.error.empty() ? feed.counts.decoded : feed.counts.failed);
  feed.meter.add(result);
  const bool looked = !result.skipped && result.error.empty();
  if (job.cycle && cycles_.add(*job.cycle, result, feed.index, looked)) work_came_.notify_all();
  return result;
}

PipelineResult Scheduler::end_cycle(Feed& feed) {
  PipelineResult result{{}, feed.index};
  with_stream(feed, [&](Stream& stream) { static_cast<StreamResult&>(result) = stream.end_cycle(); });
  const std::lock_guard lock(mutex_);
  result.cycle = cycles_.conclude(feed.cycle++, result, feed.index);
  return result;
}

PipelineResult Scheduler::finish(Feed& feed) {
  PipelineResult result{{}, feed.index};
  with_stream(feed, [&](Stream& stream) {
    const auto end = [&] { static_cast<StreamResult&>(result) = stream.finish(); };
    // A validator's exception holds the last events back until the next call.
    if (const auto failure = failure_of(end)) {
      result.error = *failure;
      end();
    }
  });
  return result;
}

template <class Call>
void Scheduler::call_out(Feed& feed, const Call& call) {
  if (auto failure = failure_of(call)) {
    const std::lock_guard lock(mutex_);
    ++feed.counts.callback_errors;
    feed.counts.last_callback_error = std::move(*failure);
  }
}

void Scheduler::retire(Feed& feed, Job& job) {
  if (job.release) call_out(feed, job.release);
  job.release = nullptr;
  if (job.pixels.empty()) return;
  const std::lock_guard lock(mutex_);
  feed.spare_pixels.push_back(std::move(job.pixels));
}

void Scheduler::deliver(Feed& feed, PipelineResult result) {
  std::unique_lock lock(mutex_);
  feed.counts.messages += std::ranges::count(result.events, EventKind::message, &Event::kind);
  if (!on_result_) {
    results_.push(std::move(result));
    return;
  }
  lock.unlock();
  const std::lock_guard delivering(delivering_);
  call_out(feed, [&] { on_result_(result); });
}

}  // namespace scan39::detail
