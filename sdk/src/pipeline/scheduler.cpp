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
    lanes_.emplace_back(static_cast<int>(lanes_.size()), options, workers_, suppressor);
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

Lane& Scheduler::lane(int camera) {
  if (camera < 0 || camera >= std::ssize(lanes_)) {
    throw Error(ErrorCode::invalid_argument, "there is no camera " + std::to_string(camera) +
                                                 ": this pipeline has 0 to " +
                                                 std::to_string(lanes_.size() - 1));
  }
  return lanes_[camera];
}

std::vector<std::uint8_t> Scheduler::spare_pixels(Lane& lane) {
  const std::lock_guard lock(mutex_);
  if (lane.spare_pixels.empty()) return {};
  std::vector<std::uint8_t> pixels = std::move(lane.spare_pixels.back());
  lane.spare_pixels.pop_back();
  return pixels;
}

bool Scheduler::offer(Lane& lane, Job job) {
  std::unique_lock lock(mutex_);
  if (stopping_) {
    lock.unlock();
    retire(lane, job);
    return false;
  }
  job.number = lane.counts.frames++;
  if (cycles_.close_if_overdue()) work_came_.notify_all();
  job.cycle = cycles_.open_number();
  std::optional<Job> older;
  if (!lane.waiting.empty() && (!lane.waiting.back().cycle || lane.waiting.back().cycle == job.cycle)) {
    older = std::exchange(lane.waiting.back(), std::move(job));
    ++lane.counts.dropped;
  } else {
    if (lane.waiting.empty()) lane.turn = turns_++;
    lane.waiting.push_back(std::move(job));
  }
  lock.unlock();
  work_came_.notify_one();
  if (older) retire(lane, *older);
  return true;
}

bool Scheduler::trigger(std::uint64_t token) {
  require_cycles(lanes_.front().camera.stream().options());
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

void Scheduler::wait(Lane& lane) {
  if (duty.scheduler == this) return;
  std::unique_lock lock(mutex_);
  work_done_.wait(lock, [&] { return !lane.busy && (!has_work(lane) || (results_.full() && !stopping_)); });
}

void Scheduler::stop() {
  std::unique_lock lock(mutex_);
  stopping_ = true;
  cycles_.close(CycleEnd::stopped);
  work_came_.notify_all();
  if (duty.scheduler != this) work_done_.wait(lock, [&] { return all_finished(); });
}

void Scheduler::with_stream(Lane& lane, const std::function<void(Stream&)>& action) {
  // Not even another camera's stream: two validators could wait for each other.
  if (duty.scheduler == this && duty.in_stream) throw_misused_validator();
  const OnDuty in_stream({this, true});
  const std::lock_guard decoding(lane.decoding);
  Stream& stream = lane.camera.stream();
  std::exception_ptr thrown;
  try {
    action(stream);
  } catch (...) {
    thrown = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  lane.append_buffer = stream.append_buffer();
  if (thrown) std::rethrow_exception(thrown);
}

std::string Scheduler::append_buffer(Lane& lane) {
  const std::lock_guard lock(mutex_);
  return lane.append_buffer;
}

Statistics Scheduler::statistics(Lane& lane) {
  std::unique_lock lock(mutex_);
  Statistics statistics = lane.counts;
  const auto meter = std::make_unique<Meter>(lane.meter);
  lock.unlock();
  meter->summarise(statistics);
  return statistics;
}

bool Scheduler::all_finished() const { return std::ranges::all_of(lanes_, &Lane::finished); }

bool Scheduler::must_end_cycle(const Lane& lane) const {
  return cycles_.has_closed(lane.cycle) && (lane.waiting.empty() || lane.waiting.front().cycle != lane.cycle);
}

bool Scheduler::has_work(const Lane& lane) const { return !lane.waiting.empty() || must_end_cycle(lane); }

Lane* Scheduler::next_lane() {
  if (results_.full() && !stopping_) return nullptr;
  Lane* next = nullptr;
  for (Lane& lane : lanes_) {
    const bool ready = !lane.busy && !lane.finished && (has_work(lane) || stopping_);
    if (ready && (next == nullptr || lane.turn < next->turn)) next = &lane;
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
    Lane* lane = next_lane();
    if (lane == nullptr) {
      sleep(lock);
      continue;
    }
    const bool ends_cycle = must_end_cycle(*lane);
    std::optional<Job> job;
    if (!ends_cycle && !lane->waiting.empty()) {
      job = std::move(lane->waiting.front());
      lane->waiting.erase(lane->waiting.begin());
    }
    // In a flood of triggers, the other cameras must come to their turn too.
    if (ends_cycle) lane->turn = turns_++;
    lane->busy = true;
    lock.unlock();
    deliver(*lane, job ? decode(*lane, *job) : (ends_cycle ? end_cycle(*lane) : finish(*lane)));
    lock.lock();
    lane->busy = false;
    lane->finished = !job && !ends_cycle;
    work_done_.notify_all();
  }
  work_came_.notify_all();
}

PipelineResult Scheduler::decode(Lane& lane, Job& job) {
  PipelineResult result{{.frame = job.number, .timestamp = job.timestamp}, lane.index};
  const auto decode_in_arena = [&](Stream& /*stream*/) {
    workers_->run([&] {
      // The validator may run on a worker of the arena.
      const OnDuty decoding({this, true});
      result.error = failure_of([&] {
                       static_cast<StreamResult&>(result) =
                           lane.camera.decode(job.frame, job.number, job.timestamp, job.cycle.has_value());
                     }).value_or("");
    });
  };
  with_stream(lane, std::cref(decode_in_arena));
  describe_frame(job.frame, result);
  retire(lane, job);
  result.latency = std::chrono::steady_clock::now() - job.submitted;

  const std::lock_guard lock(mutex_);
  ++(result.error.empty() ? lane.counts.decoded : lane.counts.failed);
  lane.meter.add(result);
  const bool looked = !result.skipped && result.error.empty();
  if (job.cycle && cycles_.add(*job.cycle, result, lane.index, looked)) work_came_.notify_all();
  return result;
}

PipelineResult Scheduler::end_cycle(Lane& lane) {
  PipelineResult result{{}, lane.index};
  with_stream(lane, [&](Stream& stream) { static_cast<StreamResult&>(result) = stream.end_cycle(); });
  const std::lock_guard lock(mutex_);
  result.cycle = cycles_.conclude(lane.cycle++, result, lane.index);
  return result;
}

PipelineResult Scheduler::finish(Lane& lane) {
  PipelineResult result{{}, lane.index};
  with_stream(lane, [&](Stream& stream) {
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
void Scheduler::call_out(Lane& lane, const Call& call) {
  if (auto failure = failure_of(call)) {
    const std::lock_guard lock(mutex_);
    ++lane.counts.callback_errors;
    lane.counts.last_callback_error = std::move(*failure);
  }
}

void Scheduler::retire(Lane& lane, Job& job) {
  if (job.release) call_out(lane, job.release);
  job.release = nullptr;
  if (job.pixels.empty()) return;
  const std::lock_guard lock(mutex_);
  lane.spare_pixels.push_back(std::move(job.pixels));
}

void Scheduler::deliver(Lane& lane, PipelineResult result) {
  std::unique_lock lock(mutex_);
  lane.counts.messages += std::ranges::count(result.events, EventKind::message, &Event::kind);
  if (!on_result_) {
    results_.push(std::move(result));
    return;
  }
  lock.unlock();
  const std::lock_guard delivering(delivering_);
  call_out(lane, [&] { on_result_(result); });
}

}  // namespace scan39::detail
