#pragma once

#include <cstdint>
#include <functional>

#include "circuitlp/circuits.hpp"
#include "jobs/enumeration/integer_vectors.hpp"

namespace circuitlp::exact {

/// A part of a kernel that shares no bounded variable with the rest. Its vectors are written as
/// combinations y of some circuits, each of which moves a variable that the others leave alone.
struct Component {
  Vectors<Integer> generators;   ///< those circuits, by column of the model
  Vectors<Integer> forms;        ///< the changes of the other bounded variables, as functions of y
  std::vector<bool> is_one_way;  ///< by generator: whether its y may not be negative
  int one_way_forms = 0;         ///< so many of the first forms may not be negative either
};

/// Appends the component's circuits by the double description method, which takes in one form at
/// each stage. Of each pair g, -g it gives one, if either keeps to what is one-way. Each circuit of
/// a stage is one of the stage before, or a sum of two with no cancellation, so those that go the
/// wrong way are dropped at once. The one-way forms come first, and after them the number only
/// grows. `report` is told often the stage and that number, and may throw.
void append_circuits(const Component& component, int columns, Circuits& circuits,
                     const std::function<void(int, std::int64_t)>& report);

}  // namespace circuitlp::exact
