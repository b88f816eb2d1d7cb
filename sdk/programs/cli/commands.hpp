#pragma once

#include "common/arguments.hpp"

// Each command has a source file of its name.
namespace scan39::program {

NamedCommand cameras_command();
NamedCommand grade_command();
NamedCommand make_command();
NamedCommand read_command();
NamedCommand watch_command();

}  // namespace scan39::program
