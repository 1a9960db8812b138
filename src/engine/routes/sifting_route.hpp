#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/methods/sifting/sifter.hpp"
#include "engine/routes/simplex_route.hpp"

namespace circuitlp {

/// Sifts the model as it was given. If that proves no optimum, the simplex methods go on from its
/// last basis with all the columns.
class SiftingRoute : public SimplexRoute {
 public:
  using SimplexRoute::SimplexRoute;

  [[nodiscard]] Forecast forecast() const override;
  void offer(Best& best) override;

 private:
  void advance() override;

  std::optional<Sifter> sifter_;
  bool is_sifted_ = false;
};

}  // namespace circuitlp
