#include "base/model/huge_bounds.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace circuitlp {
namespace {

struct BoundSide {
  Literal::Field field;
  std::vector<double> Model::*bounds;
  int Literal::*place;
};

constexpr std::array<BoundSide, 4> bound_sides = {{
    {Literal::Field::column_lower, &Model::column_lower, &Literal::column},
    {Literal::Field::column_upper, &Model::column_upper, &Literal::column},
    {Literal::Field::row_lower, &Model::row_lower, &Literal::row},
    {Literal::Field::row_upper, &Model::row_upper, &Literal::row},
}};

bool is_huge(double bound) { return opened(bound) != bound; }

}  // namespace

void open_huge_bounds(Model& model) {
  for (const BoundSide& side : bound_sides) {
    std::vector<double>& bounds = model.*side.bounds;
    std::erase_if(model.literals, [&](const Literal& literal) {
      const int k = literal.*side.place;
      return literal.field == side.field && k >= 0 && k < std::ssize(bounds) && is_huge(bounds[k]);
    });
    std::ranges::transform(bounds, bounds.begin(), opened);
  }
}

Admitted::Admitted(const Model& given) : given_(given) {
  given.validate();
  const auto has_far = [&](const BoundSide& side) {
    return std::ranges::any_of(given.*side.bounds, is_huge);
  };
  if (std::ranges::any_of(bound_sides, has_far)) open_huge_bounds(copy_.emplace(given));
}

}  // namespace circuitlp
