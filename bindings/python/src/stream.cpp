#include <algorithm>

#include "frame.hpp"
#include "from_python.hpp"
#include "module.hpp"
#include "threads.hpp"
#include "to_python.hpp"

namespace scan39::python {
namespace {

using std::chrono::milliseconds;
using std::chrono::nanoseconds;

/// How long Ctrl-C may go unnoticed in poll().
constexpr milliseconds kPollSlice{100};

StreamOptions stream_options(const nb::dict& keywords) {
  StreamOptions options;
  assign_options(keywords, options, options.reader);
  warn_about(options.reader);
  return options;
}

/// Calls back into Python. An exception has no caller to go to, so it is shown as Python shows those, and
/// then handed to the pipeline, which counts it.
template <class... Arguments>
void call_back(const nb::object& function, const Arguments&... arguments) {
  const InPython in_python;
  try {
    function(to_python(arguments)...);
  } catch (nb::python_error& error) {
    const std::string message = nb::repr(error.value()).c_str();
    error.discard_as_unraisable(function);
    throw std::runtime_error(message);
  }
}

struct PinnedPipeline {
  /// The callback and the validators, to which the core has only weak references. They must work until the
  /// last result, even if Python has dropped the pipeline.
  std::shared_ptr<const nb::object> callables;
  Pipeline core;
};

/// A Pipeline's destructor waits for its callback, so it can neither hold the GIL nor run inside the
/// callback, where the garbage collector may ask for it. The main thread then does it later.
struct DestroyPipeline {
  static int destroy(void* pipeline) {
    without_gil([&] { delete static_cast<PinnedPipeline*>(pipeline); });
    return 0;
  }
  void operator()(PinnedPipeline* pipeline) const {
    static_cast<void>(InPython::active() ? Py_AddPendingCall(destroy, pipeline) : destroy(pipeline));
  }
};

struct LivePipeline {
  std::unique_ptr<PinnedPipeline, DestroyPipeline> pinned;
  [[nodiscard]] Pipeline& core() const { return pinned->core; }
};

void start(LivePipeline* self, const nb::list& cameras, nb::handle on_result, nb::handle callables) {
  std::vector<StreamOptions> options;
  for (const nb::handle keywords : cameras) options.push_back(stream_options(nb::cast<nb::dict>(keywords)));
  Pipeline::Callback callback;
  if (!on_result.is_none()) {
    callback = [function = share(on_result)](const PipelineResult& result) { call_back(*function, result); };
  }
  new (self) LivePipeline{{new PinnedPipeline{share(callables), Pipeline(options, std::move(callback))}, {}}};
}

void stop(LivePipeline& self) {
  without_gil([&] { self.core().stop(); });
  // From a callback it does not wait, and more results may come.
  if (!InPython::active()) self.pinned->callables.reset();
}

bool submit(LivePipeline& self, const Frame& frame, nb::handle seconds, int camera) {
  const auto timestamp = cast<nanoseconds>("timestamp", seconds);
  return without_gil([&] { return self.core().submit(frame.view, timestamp, camera); });
}

bool lend(LivePipeline& self, nb::handle frame, nb::handle seconds, nb::handle release, int camera) {
  const auto timestamp = cast<nanoseconds>("timestamp", seconds);
  const FrameView view = nb::cast<const Frame&>(frame).view;
  std::function<void()> give_back = [pixels = share(frame),
                                     function = release.is_none() ? nullptr : share(release)]() mutable {
    pixels.reset();
    if (function) call_back(*function);
  };
  return without_gil([&] { return self.core().lend(view, timestamp, std::move(give_back), camera); });
}

nb::object poll(LivePipeline& self, nb::handle seconds) {
  auto left = std::chrono::ceil<milliseconds>(cast<nanoseconds>("timeout", seconds));
  for (;; left -= kPollSlice) {
    const auto began = std::chrono::steady_clock::now();
    const auto result = without_gil([&] { return self.core().poll(std::min(left, kPollSlice)); });
    // Coming back early without a result means that the pipeline has stopped.
    if (result || left <= kPollSlice || std::chrono::steady_clock::now() - began < kPollSlice) {
      return to_python(result);
    }
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  }
}

/// A member of Pipeline that takes a camera and returns a value.
template <auto kMember>
nb::object ask(LivePipeline& self, int camera) {
  return to_python(without_gil([&] { return std::invoke(kMember, self.core(), camera); }));
}

/// The same for one that returns nothing.
template <auto kMember>
void tell(LivePipeline& self, int camera) {
  without_gil([&] { std::invoke(kMember, self.core(), camera); });
}

void bind_pipeline(nb::module_& module) {
  using Unlocked = nb::call_guard<GilReleased>;
  using nb::arg;
  nb::class_<LivePipeline>(module, "Pipeline")
      .def("__init__", start, arg("cameras"), arg("on_result").none(), arg("callables"))
      .def("submit", submit, arg("frame"), arg("timestamp").none(), arg("camera"))
      .def("lend", lend, arg("frame"), arg("timestamp").none(), arg("release").none(), arg("camera"))
      .def("poll", poll, arg("timeout").none())
      .def("wait", tell<&Pipeline::wait>)
      .def("stop", stop)
      .def(
          "trigger", [](LivePipeline& self, std::uint64_t token) { return self.core().trigger(token); },
          Unlocked())
      .def(
          "end_cycle", [](LivePipeline& self) { self.core().end_cycle(); }, Unlocked())
      .def("pause", tell<&Pipeline::pause>)
      .def("resume", tell<&Pipeline::resume>)
      .def("reset", tell<&Pipeline::reset>)
      .def("clear_append", tell<&Pipeline::clear_append>)
      .def("append_buffer", ask<&Pipeline::append_buffer>)
      .def("flush_append", ask<&Pipeline::flush_append>)
      .def("statistics", ask<&Pipeline::statistics>);
}

using SharedDecoder = Exclusive<StreamDecoder>;

nb::object push(SharedDecoder& self, const Frame& frame, nb::handle seconds) {
  const auto timestamp = cast<nanoseconds>("timestamp", seconds);
  return to_python(self.use([&](StreamDecoder& decoder) { return decoder.push(frame.view, timestamp); }));
}

template <auto kMember>
nb::object ask_decoder(SharedDecoder& self) {
  return to_python(self.use(std::mem_fn(kMember)));
}

template <auto kMember>
void tell_decoder(SharedDecoder& self) {
  self.use(std::mem_fn(kMember));
}

nb::object trigger(SharedDecoder& self, std::uint64_t token) {
  return to_python(self.use([&](StreamDecoder& decoder) { return decoder.trigger(token); }));
}

}  // namespace

void bind_stream(nb::module_& module) {
  nb::class_<SharedDecoder>(module, "StreamDecoder")
      .def("__init__",
           [](SharedDecoder* self, const nb::dict& keywords) {
             new (self) SharedDecoder(StreamDecoder(stream_options(keywords)));
           })
      .def("push", push, nb::arg("frame"), nb::arg("timestamp").none())
      .def("finish", ask_decoder<&StreamDecoder::finish>)
      .def("append_buffer", ask_decoder<&StreamDecoder::append_buffer>)
      .def("flush_append", ask_decoder<&StreamDecoder::flush_append>)
      .def("trigger", trigger)
      .def("end_cycle", ask_decoder<&StreamDecoder::end_cycle>)
      .def("pause", tell_decoder<&StreamDecoder::pause>)
      .def("resume", tell_decoder<&StreamDecoder::resume>)
      .def("reset", tell_decoder<&StreamDecoder::reset>)
      .def("clear_append", tell_decoder<&StreamDecoder::clear_append>);
  bind_pipeline(module);
}

}  // namespace scan39::python
