#pragma once

namespace circuitlp::app {

/// Makes Ctrl-C and SIGTERM end the process with Exit::stopped, and makes a closed pipe or a file
/// over its size limit a write error that can be reported.
void handle_signals();

/// GMP cannot go on without the memory that it asks for, and would abort. This makes it end the
/// process with the usual message and Exit::bad_input. No output is half written at such a time.
void handle_exhausted_gmp();

/// From now on there is work to save, so Ctrl-C and SIGTERM only set stop_requested().
/// One that comes over a second after the first still ends the process.
void defer_interrupts();

[[nodiscard]] bool stop_requested();

}  // namespace circuitlp::app
