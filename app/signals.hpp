#pragma once

namespace circuitlp::app {

/// Makes Ctrl-C and SIGTERM end the process with Exit::stopped, and makes a closed pipe or a file
/// over its size limit a write error that can be reported.
void handle_signals();

/// From now on there is work to save, so Ctrl-C and SIGTERM only set stop_requested().
/// One that comes over a second after the first still ends the process.
void defer_interrupts();

[[nodiscard]] bool stop_requested();

}  // namespace circuitlp::app
