#include <gtest/gtest.h>

#include "circuitlp/io.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

TEST(Memory, HoldsAModelAsAFileDoes) {
  const std::string text = "Minimize x\nSubject To\n 2 x >= 0.12345678901234567890123\nEnd\n";
  const Model model = read_model_from_memory(text, {.exact = true}).model;
  EXPECT_EQ(model.matrix, SparseMatrix::from_rows(1, {{2}}));
  EXPECT_EQ(model.literals.size(), 1U);
  EXPECT_EQ(refusal([] { (void)read_model_from_memory(""); }), "<memory>:1: the file is empty");
}

}  // namespace
}  // namespace circuitlp::testing
