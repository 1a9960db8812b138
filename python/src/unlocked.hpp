#pragma once

#include <chrono>
#include <exception>
#include <thread>
#include <type_traits>

#include "base/support/watch.hpp"
#include "binding.hpp"
#include "circuitlp/observer.hpp"

namespace circuitlp::python {

/// Runs work without the GIL, and observes it on Python's behalf. A Python exception never unwinds
/// the solver: the work is asked to stop, and the exception is raised once it has.
class Unlocked : public Observer {
 public:
  /// Unless `poll` is None, signal handlers run now and then, and so does `poll`, which may return
  /// true to stop the work.
  explicit Unlocked(nb::handle poll = nb::none()) : poll_(poll), polls_(!poll.is_none()) {}

  /// The work must not touch a Python object, except through with_python().
  template <class Work>
  std::invoke_result_t<Work> run(Work work) {
    std::invoke_result_t<Work> outcome{};
    thread_ = PyEval_SaveThread();
    try {
      outcome = work();
    } catch (...) {
      if (!thrown_) thrown_ = std::current_exception();
    }
    lock();
    if (thrown_) std::rethrow_exception(thrown_);
    return outcome;
  }

  [[nodiscard]] bool has_raised() const { return thrown_ != nullptr; }

  Control poll() {
    if (!polls_ || since_poll_.seconds() < poll_seconds) return control_;
    with_python([&] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      return nb::cast<bool>(poll_());
    });
    since_poll_ = {};
    return control_;
  }

  Control on_progress(const Progress& /*progress*/) override { return poll(); }

 protected:
  /// Calls `should_stop` with the GIL, unless the work has been told to stop already.
  template <class ShouldStop>
  Control with_python(ShouldStop should_stop) {
    if (control_ == Control::stop) return control_;
    lock();
    try {
      if (should_stop()) control_ = Control::stop;
    } catch (const std::exception&) {
      thrown_ = std::current_exception();
      control_ = Control::stop;
    } catch (...) {
      park();
    }
    thread_ = PyEval_SaveThread();
    return control_;
  }

 private:
  /// Beside a busy Python thread, taking the GIL costs 5 ms, so this loses a tenth at most.
  static constexpr double poll_seconds = 0.05;

  /// While the interpreter shuts down, Python before 3.14 ends a daemon thread that asks for the
  /// GIL by unwinding it, which would abort the process. Like 3.14, let it wait for the exit.
  [[noreturn]] static void park() {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }
  void lock() {
    try {
      PyEval_RestoreThread(thread_);
    } catch (...) {
      park();
    }
  }

  nb::handle poll_;
  bool polls_;
  Stopwatch since_poll_;
  PyThreadState* thread_ = nullptr;
  Control control_ = Control::proceed;
  std::exception_ptr thrown_;
};

}  // namespace circuitlp::python
