#pragma once

#include <string>

#include "circuitlp/error.hpp"

namespace circuitlp::testing {

/// The message of the InputError that `action` throws, or "" if it throws none.
template <typename Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace circuitlp::testing
