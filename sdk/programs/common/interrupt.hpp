#pragma once

namespace scan39::program {

/// From now on Ctrl-C, SIGTERM and SIGHUP only set interrupted(), so that the program can finish in order.
/// Another, a second or more after the first, ends it at once.
void catch_interrupts();

bool interrupted();

}  // namespace scan39::program
