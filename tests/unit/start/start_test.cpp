#include "jobs/start/start.hpp"
#include "engine/engine.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <future>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "base/model/certificate.hpp"
#include "circuitlp/io.hpp"
#include "support/build_model.hpp"
#include "support/random_lp.hpp"
#include "support/refusal.hpp"

namespace circuitlp::testing {
namespace {

using Vector = std::vector<double>;

Start find(const Model& model, double time_limit = infinity, Observer* observer = nullptr) {
  Watch watch(time_limit, observer);
  return find_start(model, watch);
}

Start accept(const Model& model, Vector x, double time_limit = infinity) {
  Watch watch(time_limit, nullptr);
  return accept_start(model, std::move(x), watch);
}

bool is_accurate(const Model& model, const Start& start) {
  if (start.ending || worst_violation(model, start.x).relative > 1e-9) return false;
  for (int j = 0; j < model.columns(); ++j) {
    if (start.x[j] < model.column_lower[j] || start.x[j] > model.column_upper[j]) return false;
  }
  return true;
}

bool is_refuted(const Model& model, const Start& start) {
  return start.ending == Status::infeasible && proves_infeasible(model, start.farkas);
}

/// Dense equalities around a point, which take the search many pivots.
Model dense_equalities() {
  constexpr int size = 30;
  Dice dice(1);
  std::vector<Row> rows(size);
  for (Row& row : rows) {
    row.lower = 0;
    for (int j = 0; j < 2 * size; ++j) {
      row.coefficients.push_back(dice.nonzero(9));
      row.lower += row.coefficients.back();
    }
    row.upper = row.lower;
  }
  return build_model(std::vector<Column>(std::size_t{2} * size), rows);
}

TEST(FindStart, HandlesModelsWithNothingInThem) {
  EXPECT_TRUE(is_accurate({}, find({})));
  EXPECT_EQ(find(build_model({{0, 2, 3}, {0, -infinity, -1}}, {})).x, (Vector{2, -1}));
  for (const Model& model : {build_model({}, {{1, {}, 2}}), build_model({{0}}, {{-2, {0}, -1}}),
                             build_model({{0}, {0}}, {{1, {1, 0}}, {1, {0, 0}}})}) {
    EXPECT_TRUE(is_refuted(model, find(model)));
  }
}

TEST(FindStart, NamesCrossedBounds) {
  const Start start = find(build_model({{0, 2, 1}}, {}));
  EXPECT_EQ(start.ending, Status::infeasible);
  ASSERT_EQ(start.warnings.size(), 1);
  EXPECT_NE(start.warnings[0].find("column x1"), std::string::npos);
}

TEST(FindStart, ReturnsABasisWithTheOtherColumnsOnTheirBounds) {
  const Model model = dense_equalities();
  const Start start = find(model);
  ASSERT_TRUE(is_accurate(model, start));
  EXPECT_EQ(std::ssize(start.basis), model.rows());
  for (int j = 0; j < model.columns(); ++j) {
    EXPECT_TRUE(std::ranges::count(start.basis, j) == 1 || start.x[j] == 0) << j;
  }
}

TEST(FindStart, SeesThroughHugeAndTinyNumbers) {
  for (const double size : {1e-100, 1e-25, 1e-9, 1e9, 1e25, 1e100}) {
    Model model = build_model({{0}, {0}}, {{2, {size, size}, 2}, {0, {1, -1}, 0}});
    EXPECT_DOUBLE_EQ(find(model).x.at(0), 1 / size);
    model.column_upper[0] = 0.5 / size;
    EXPECT_TRUE(is_refuted(model, find(model))) << size;
  }
}

TEST(FindStart, StaysAwayFromHugeBounds) {
  const Model model = build_model({{0, -1e18, 1e18}, {0, -1e18, 1e18}}, {{1, {1, 1}, 1}});
  const Start start = find(model);
  ASSERT_TRUE(is_accurate(model, start));
  EXPECT_EQ(start.x[0] + start.x[1], 1);
}

TEST(FindStart, ToleratesAContradictionFromRoundedData) {
  Model model =
      build_model({{0}, {0}}, {{1, {1, 1}, 1}, {0.33333333, {1.0 / 3, 1.0 / 3}, 0.33333333}});
  EXPECT_LE(worst_violation(model, find(model).x).relative, 1e-7);
  model.row_lower[1] = model.row_upper[1] = 0.3333;
  EXPECT_TRUE(is_refuted(model, find(model)));
}

/// Stops, or throws, at its fifth call, which comes from among the pivots.
class Impatient final : public Observer {
 public:
  explicit Impatient(bool throws) : throws_(throws) {}
  [[nodiscard]] int calls() const { return calls_; }
  Control on_progress(const Progress& progress) override {
    EXPECT_FALSE(progress.feasible);
    if (++calls_ < 5) return Control::proceed;
    if (throws_) throw std::domain_error("enough");
    return Control::stop;
  }

 private:
  bool throws_;
  int calls_ = 0;
};

TEST(FindStart, ObeysTheWatch) {
  const Model model = dense_equalities();
  EXPECT_EQ(find(model, 0).ending, Status::time_limit);
  Impatient stopping(/*throws=*/false);
  EXPECT_EQ(find(model, infinity, &stopping).ending, Status::interrupted);
  EXPECT_EQ(stopping.calls(), 5);
  Impatient throwing(/*throws=*/true);
  EXPECT_THROW(find(model, infinity, &throwing), std::domain_error);
  EXPECT_EQ(throwing.calls(), 5);
}

TEST(FindStart, GivesTheSameAnswersInParallelThreads) {
  const auto search = [] {
    std::vector<Vector> answers;
    for (int seed = 0; seed < 100; ++seed) {
      const Start start = find(random_lp(seed, 20).model);
      answers.push_back(start.ending ? start.farkas : start.x);
    }
    return answers;
  };
  auto first = std::async(std::launch::async, search);
  auto second = std::async(std::launch::async, search);
  const auto expected = search();
  EXPECT_EQ(first.get(), expected);
  EXPECT_EQ(second.get(), expected);
}

TEST(FindStart, DecidesRandomModelsAlikeAtAnyScale) {
  int infeasible = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    const RandomLp lp = random_lp(seed);
    const bool is_empty = !lp.point && is_refuted(lp.model, find(lp.model));
    infeasible += is_empty ? 1 : 0;
    for (const Model& model : {lp.model, disguised(lp.model, seed, 6, 6)}) {
      const Start start = find(model);
      ASSERT_TRUE(is_empty ? is_refuted(model, start) : is_accurate(model, start)) << seed;
    }
  }
  EXPECT_GT(infeasible, 100);
}

TEST(FindStart, IsSilentAndHonestAboutNumbersNoScalingCanTame) {
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  for (int seed = 0; seed < 300; ++seed) {
    Model model = random_lp(seed).model;
    Dice dice(seed);
    for (double& value : model.matrix.value) {
      if (dice.percent(30)) value *= std::pow(10.0, dice.between(-300, 300));
    }
    const Start start = find(model);
    if (start.ending == Status::numerical_failure) {
      EXPECT_EQ(start.warnings.size(), 1) << seed;
    } else {
      EXPECT_TRUE(is_refuted(model, start) || worst_violation(model, start.x).relative <= 1e-7)
          << seed;
    }
  }
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
}

std::vector<std::filesystem::path> reference_models(const std::string& folder) {
  std::vector<std::filesystem::path> paths;
  const auto path = std::filesystem::path(CIRCUITLP_SOURCE_DIR) / "../shared/data" / folder;
  if (!std::filesystem::is_directory(path)) return paths;
  for (const auto& entry : std::filesystem::directory_iterator(path)) {
    if (entry.path().extension() == ".gz") paths.push_back(entry.path());
  }
  return paths;
}

TEST(FindStart, DecidesTheNetlibProblemsWithTheirRowsScaled) {
  for (const std::string folder : {"netlib", "infeasible"}) {
    const auto paths = reference_models(folder);
    if (paths.empty()) GTEST_SKIP() << "the Netlib problems are absent";
    for (const auto& path : paths) {
      const Model model = disguised(read_model(path).model, 1, 4);
      const Start start = find(model);
      EXPECT_TRUE(folder == "netlib" ? is_accurate(model, start) : is_refuted(model, start))
          << path;
    }
  }
}

/// x1 + x2 + x3 + x4 = 1 and x1 = 2 x2, in the unit cube.
Model slice() {
  return build_model({{0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}},
                     {{1, {1, 1, 1, 1}, 1}, {0, {1, -2, 0, 0}, 0}});
}

TEST(AcceptStart, UsesAFeasiblePointAsItIs) {
  const Vector x = {0.2, 0.1, 0.3, 0.4 + 1e-12};
  const Start start = accept(slice(), x, 0);
  EXPECT_EQ(start.ending, std::nullopt);
  EXPECT_EQ(start.x, x);
  EXPECT_TRUE(start.warnings.empty());
}

TEST(AcceptStart, RefusesAnyOtherAndSaysWhy) {
  Model model = slice();
  const auto refusal_of = [&](const Vector& x) { return refusal([&] { accept(model, x); }); };
  EXPECT_EQ(refusal_of({0.5, 0.25, 0.75, 0.001}),
            "the start is infeasible: it violates the upper bound of row r1 by 0.501; "
            "the option repair moves it to the nearest feasible point");
  EXPECT_EQ(refusal_of({0, 0, 1}), "the start has 3 values, but the model has 4 columns");
  EXPECT_EQ(refusal_of({0, 0, 1, NAN}), "the start gives column x4 the value nan");
  model.column_upper = {0, 0, 0, 1 - 1e-6};
  EXPECT_EQ(refusal_of({0, 0, 0, 1}),
            "the start is infeasible: it violates the upper bound of column x4 by 1e-06, and no "
            "repair was found");
  model.column_lower[3] = 1;
  EXPECT_NE(refusal_of({0, 0, 0, 1}).find("crossed bounds"), std::string::npos);
}

TEST(AcceptStart, RepairsRoundingByAShortMoveEvenWithNoTime) {
  const Vector x = {0.3333333, 0.1666667, 0.5000009, 0};
  const Start start = accept(slice(), x, 0);
  ASSERT_TRUE(is_accurate(slice(), start));
  for (int j = 0; j < 3; ++j) EXPECT_NEAR(start.x[j], x[j], 1e-6);
  EXPECT_EQ(start.x[3], 0);
  ASSERT_EQ(start.warnings.size(), 1);
  EXPECT_NE(start.warnings[0].find("upper bound of row r1 by 9e-07, and was repaired"),
            std::string::npos);
}

TEST(AcceptStart, KeepsAnInteriorPointInterior) {
  const Start start = accept(slice(), {2e-8, 1e-8, 1e-8, 1 - 1e-6});
  ASSERT_TRUE(is_accurate(slice(), start));
  const Start over = accept(slice(), {2e-8, 1e-8, 0.5000005, 0.5000005});
  ASSERT_TRUE(is_accurate(slice(), over));
  for (const Vector& x : {start.x, over.x}) {
    EXPECT_GT(std::ranges::min(x), 0);
    EXPECT_LT(std::ranges::max(x), 1);
  }
}

TEST(AcceptStart, AcceptsWhateverCountsAsFeasibleEvenIfNothingIsNearer) {
  const Model model = build_model({{0, 0, 1}}, {{1 + 3e-7, {1}}});
  const Vector x = {1 + 1.5e-7};
  ASSERT_LE(worst_violation(model, x).relative, 1e-7);
  const Start start = accept(model, x, 0);
  EXPECT_EQ(start.ending, std::nullopt);
  EXPECT_EQ(start.x, x);
}

TEST(AcceptStart, RepairsRandomStartsPrintedToSevenDigits) {
  int repairs = 0;
  for (int seed = 0; seed < 1000; ++seed) {
    const Model model = disguised(random_lp(seed).model, seed, 4);
    Vector x = find(model).x;
    if (x.empty()) continue;
    for (double& value : x) value = std::stod(fmt::format("{:.7g}", value));
    const Start start = accept(model, x);
    ASSERT_LE(worst_violation(model, start.x).relative, 1e-9) << seed;
    for (int j = 0; j < model.columns(); ++j) ASSERT_NEAR(start.x[j], x[j], 1e-4) << seed;
    repairs += start.warnings.empty() ? 0 : 1;
  }
  EXPECT_GT(repairs, 50);
}

}  // namespace
}  // namespace circuitlp::testing
