#include "picture/program.hpp"

#ifdef _WIN32

std::optional<scan39::detail::ProgramResult> scan39::detail::run_program(
    const std::vector<std::string>& words, const Bytes& /*input*/, std::chrono::seconds /*most_time*/,
    std::size_t /*most_output*/) {
  refuse_file("it needs " + words[0] + ", which scan39 does not run on Windows");
}

#else

#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <system_error>
#include <thread>

#include "handle.hpp"

extern char** environ;

namespace scan39::detail {
namespace {

constexpr std::chrono::milliseconds kGlance{5};

void require_system(bool succeeded) {
  if (!succeeded) refuse_file("cannot use a temporary file: " + std::generic_category().message(errno));
}

/// A file without a name. Unlike a pipe it never fills up, so nobody has to read while the program runs.
class Scratch {
 public:
  Scratch() {
    require_system(file_ != nullptr);
    fcntl(descriptor(), F_SETFD, FD_CLOEXEC);
  }

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] std::size_t size() const {
    struct stat status {};
    return fstat(descriptor(), &status) == 0 ? status.st_size : 0;
  }

  void fill(const Bytes& bytes) {
    require_system(std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size() &&
                   std::fflush(file_.get()) == 0 && lseek(descriptor(), 0, SEEK_SET) == 0);
  }

  [[nodiscard]] std::vector<std::uint8_t> contents() const {
    std::vector<std::uint8_t> bytes(size());
    require_system(pread(descriptor(), bytes.data(), bytes.size(), 0) == std::ssize(bytes));
    return bytes;
  }

 private:
  static void close_file(std::FILE* file) { static_cast<void>(std::fclose(file)); }
  Handle<std::FILE, close_file> file_{std::tmpfile()};
};

std::string last_line(const std::vector<std::uint8_t>& bytes) {
  std::string text(bytes.begin(), bytes.end());
  text.erase(text.find_last_not_of('\n') + 1);
  return text.substr(text.rfind('\n') + 1);
}

}  // namespace

std::optional<ProgramResult> run_program(const std::vector<std::string>& words, const Bytes& input,
                                         std::chrono::seconds most_time, std::size_t most_output) {
  Scratch in;
  const Scratch out;
  const Scratch errors;
  in.fill(input);
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(),
                         [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, in.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, out.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.descriptor(), STDERR_FILENO);
  pid_t child = 0;
  const int fault = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (fault == ENOENT) return std::nullopt;
  if (fault != 0) refuse_file("cannot run " + words[0] + ": " + std::generic_category().message(fault));

  const auto deadline = std::chrono::steady_clock::now() + most_time;
  // It stays 0 in a process that ignores its children, where waitpid() fails once the program has ended.
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    const bool late = std::chrono::steady_clock::now() > deadline;
    if (late || out.size() + errors.size() > most_output) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      throw Error(ErrorCode::limit_exceeded,
                  words[0] + (late ? " took longer than " + std::to_string(most_time.count()) + " s"
                                   : " wrote too much"));
    }
    std::this_thread::sleep_for(kGlance);
  }
  return {{status == 0, out.contents(), last_line(errors.contents())}};
}

}  // namespace scan39::detail

#endif
