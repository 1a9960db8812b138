#pragma once

#include "records.hpp"
#include "unlocked.hpp"

namespace circuitlp::python {

/// Shows each step to `callback`, unless that is None. It returns true to stop.
class Reporter : public Unlocked, public Glancer {
 public:
  Reporter(nb::handle callback, nb::handle poll)
      : Unlocked(poll), callback_(callback), calls_(!callback.is_none()) {}

  Control on_step(const Step& step) override {
    if (!calls_) return poll();
    return with_python([&] { return nb::cast<bool>(callback_(to_dict(step))); });
  }
  [[nodiscard]] bool reads_directions() const override { return calls_; }

 private:
  nb::handle callback_;
  bool calls_;
};

}  // namespace circuitlp::python
