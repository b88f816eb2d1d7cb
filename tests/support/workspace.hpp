#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "support/scenes.hpp"

namespace scan39::testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// A test with a folder of its own, in which it can run commands.
class Workspace : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string name = std::filesystem::temp_directory_path() / "scan39-test-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder_ = name;
  }

  void TearDown() override { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return folder_ / name; }

  [[nodiscard]] std::string contents(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
    return bytes.str();
  }

  void save(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
  }

  void save(const std::string& name, const scenes::Image& image) const { save(name, as_pgm(image)); }

  /// Runs a bash script in the folder, with the programs that were built beside this test on the path.
  [[nodiscard]] Outcome run(const std::string& script) const {
    const std::string programs = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    save(".script", "PATH=\"" + programs + ":$PATH\"\n" + script + "\n");
    const int status =
        // NOLINTNEXTLINE(bugprone-command-processor): the programs are tested from a shell.
        std::system(("cd \"" + folder_.string() + "\" && bash .script >.out 2>.err </dev/null").c_str());
    return {WEXITSTATUS(status), contents(".out"), contents(".err")};
  }

  /// The same for a step that must succeed.
  void prepare(const std::string& script) const {
    const Outcome outcome = run("set -e; " + script);
    ASSERT_EQ(outcome.status, 0) << script << "\n" << outcome.err;
  }

 private:
  std::filesystem::path folder_;
};

}  // namespace scan39::testing
