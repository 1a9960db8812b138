#pragma once

#include "circuitlp/observer.hpp"

namespace circuitlp::testing {

/// Stops a solve after so many polls, and keeps what the last one showed.
class Impatient final : public Observer {
 public:
  explicit Impatient(int polls) : left_(polls) {}
  Control on_progress(const Progress& progress) override {
    last = progress;
    return ++seen > left_ ? Control::stop : Control::proceed;
  }

  Progress last;
  int seen = 0;

 private:
  int left_;
};

}  // namespace circuitlp::testing
