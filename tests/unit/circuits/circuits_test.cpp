#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "circuitlp/circuits.hpp"
#include "support/circuits.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

TEST(CircuitTest, IsExactForIntegersAndText) {
  const Model model = build_model({{}, {}}, {{0, {1e12, -1}, 0}});
  EXPECT_TRUE(is_circuit(model, Doubles{1, 1e12}));
  EXPECT_FALSE(is_circuit(model, Doubles{1, 1e12 + 1}));
  EXPECT_FALSE(is_circuit(model, Doubles{0, 0}));
  EXPECT_TRUE(is_circuit(model, Strings{"-1/3", "-1000000000000/3"}));
  EXPECT_FALSE(is_circuit(model, Strings{"1", "1000000000000.000000000000000001"}));
  for (const char* bad : {"", "1/0", "0x1", "1e", "1.-2", "1e999999999999", " 1", "nan"}) {
    EXPECT_TRUE(mentions(refusal([&] {
                           (void)is_circuit(model, Strings{"1", bad});
                         }),
                         "column x2"));
  }
  EXPECT_TRUE(mentions(refusal([&] { (void)is_circuit(model, Doubles{1}); }), "has 1 values"));
}

TEST(Lines, AreRefusedByName) {
  const Model model = strip();
  const Doubles x = {1, 0};
  for (const std::string& message :
       {refusal([&] { (void)enumerate_circuits(model); }),
        refusal([&] { (void)walk(model, x, x); }), refusal([&] { (void)decompose(model, x); }),
        refusal([&] { (void)is_circuit(model, x); })}) {
    EXPECT_TRUE(mentions(message, "contains a line") && mentions(message, "column x1")) << message;
  }
}

TEST(CircuitTest, AgreesWithTheDefinitionOnCircuitsAndTheirSums) {
  int refused = 0;
  for_each_pointed_lp(40, 5, [&](const Model& model, const Polyhedron& polyhedron) {
    const Circuits all = enumerate_circuits(model);
    for (std::int64_t i = 1; i < std::min<std::int64_t>(all.size(), 12); ++i) {
      Vector g = circuit_of(all, i, model.columns());
      EXPECT_TRUE(polyhedron.is_circuit(g));
      EXPECT_TRUE(is_circuit(model, g));
      const Vector other = circuit_of(all, i - 1, model.columns());
      std::ranges::transform(g, other, g.begin(), std::plus());
      const bool expected = polyhedron.is_circuit(g);
      EXPECT_EQ(is_circuit(model, g), expected);
      for (double& entry : g) entry /= std::sqrt(7.0);
      EXPECT_EQ(is_circuit(model, g), expected);
      refused += expected ? 0 : 1;
    }
  });
  EXPECT_GT(refused, 20);
}

}  // namespace
}  // namespace circuitlp::testing
