#pragma once

#include "common/arguments.hpp"

// Each command has a source file of its name. That of serve is in a folder of its own.
namespace scan39::program {

NamedCommand cameras_command();
NamedCommand grade_command();
NamedCommand make_command();
NamedCommand read_command();
NamedCommand serve_command();
NamedCommand watch_command();

}  // namespace scan39::program
