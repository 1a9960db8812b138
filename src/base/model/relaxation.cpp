#include "base/model/relaxation.hpp"

#include <fmt/core.h>

#include <utility>

namespace circuitlp {

std::optional<std::string> relaxation_warning(const Model& model, std::string_view verb) {
  if (model.integer.empty()) return std::nullopt;
  int count = 0;
  for (int j = 0; j < model.columns(); ++j) count += model.is_integer(j) ? 1 : 0;
  if (count == 0) return std::nullopt;
  return fmt::format("{} integer column{} {} as continuous: this is the LP relaxation", count,
                     count == 1 ? " is" : "s are", verb);
}

Result with_relaxation_warning(const Model& model, Result result) {
  if (auto warning = relaxation_warning(model)) {
    result.warnings.insert(result.warnings.begin(), std::move(*warning));
  }
  return result;
}

}  // namespace circuitlp
