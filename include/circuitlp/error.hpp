#pragma once

#include <stdexcept>

namespace circuitlp {

/// Input that cannot be used. The message names the place and the cause.
/// The outcome of a solve is never an exception: it is a Status.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace circuitlp
