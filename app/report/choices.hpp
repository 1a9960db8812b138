#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "circuitlp/solve.hpp"

// The words by which the command line names the values of an option.
namespace circuitlp::app {

template <typename Value>
using Choice = std::pair<std::string_view, Value>;

inline constexpr std::array<Choice<Method>, 3> methods = {
    {{"steepest", Method::steepest}, {"hybrid", Method::hybrid}, {"simplex", Method::simplex}}};

inline constexpr std::array<Choice<Oracle>, 5> oracles = {{{"parametric", Oracle::parametric},
                                                           {"dual", Oracle::dual},
                                                           {"primal", Oracle::primal},
                                                           {"interior", Oracle::interior},
                                                           {"cold", Oracle::cold}}};

inline constexpr std::array<Choice<Directions>, 2> direction_kinds = {
    {{"circuit", Directions::circuit}, {"face", Directions::face}}};

inline constexpr std::array<Choice<Rule>, 4> rules = {{{"steepest", Rule::steepest},
                                                       {"ratio-greedy", Rule::ratio_greedy},
                                                       {"deepest", Rule::deepest},
                                                       {"dantzig", Rule::dantzig}}};

template <typename Value, std::size_t size>
constexpr std::string_view word_for(Value value, const std::array<Choice<Value>, size>& choices) {
  for (const auto& [word, meaning] : choices) {
    if (meaning == value) return word;
  }
  return {};
}

}  // namespace circuitlp::app
