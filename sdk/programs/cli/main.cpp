#include "cli/commands.hpp"

int main(int argc, char** argv) {
  namespace program = scan39::program;
  const std::vector<program::NamedCommand> commands = {
      program::read_command(),  program::watch_command(),
#ifdef SCAN39_HAS_SERVE
      program::serve_command(),
#endif
      program::make_command(),  program::grade_command(), program::cameras_command(),
  };
  return program::run_program("scan39", "Reads, prints and grades Code 39 bar codes.", commands, argc, argv);
}
