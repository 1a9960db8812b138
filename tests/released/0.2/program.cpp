// Written against release 0.2. Never edit it: every later release must build and pass it.
// Its argument is the folder of stored files.
#include <algorithm>
#include <circuitlp/conflict.hpp>
#include <circuitlp/frontier.hpp>
#include <circuitlp/io.hpp>
#include <circuitlp/output.hpp>
#include <circuitlp/solve.hpp>
#include <circuitlp/verify.hpp>
#include <cmath>
#include <iostream>

using namespace circuitlp;

namespace {

using Values = std::vector<double>;

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  ++failures;
  std::cerr << "failed: " << what << '\n';
}

template <class Call>
void expect_refusal(Call call, const char* what) {
  try {
    call();
    expect(false, what);
  } catch (const InputError&) {
  }
}

bool near(const Values& values, const Values& wanted) {
  return std::ranges::equal(values, wanted,
                            [](double a, double b) { return a == b || std::abs(a - b) < 1e-8; });
}

bool is_optimum(const Result& result, double objective, const Values& x) {
  return result.status == Status::optimal && near({result.objective}, {objective}) &&
         near(result.x, x);
}

Values corners(const Result& result) {
  Values flat;
  for (const Frontier::Corner& corner : result.frontier.value().corners) {
    flat.insert(flat.end(), {corner.change, corner.objective});
  }
  return flat;
}

Values ends(const Ranging::Range& range) { return {range.lowest, range.highest}; }

struct Odometer : Observer {
  Control on_step(const Step& step) override {
    change += step.length;
    return Control::proceed;
  }
  double change = 0;
};

void frontiers(const Model& shop, const std::string& stored) {
  const Values plan = read_point(stored + "/plan.csv", shop);
  const Values curve = {0, 5, 5.5, 21.5, 7, 25};
  Odometer odometer;
  const Result whole = frontier(shop, plan, {}, &odometer);
  expect(is_optimum(whole, 25, {7, 2}) && near(corners(whole), curve), "a frontier");
  expect(near({odometer.change}, {7}), "its segments' lengths");
  expect(near(whole.frontier.value().at(4), {5, 1}), "at");
  expect(verify_result(shop, whole).count == 0, "its proof");

  // Fields are given by position, so a new one anywhere but at the end breaks this.
  const FrontierOptions weighted{Weights::columns, Values{3, 1}, 2.0, 60.0, 100, true};
  const Result within = frontier(shop, plan, weighted);
  expect(is_optimum(within, 9, {1, 3}), "weights and a budget");
  expect(near({within.frontier.value().price, within.frontier.value().budget}, {2, 2}), "price");
  const Frontier made{
      {1, 1}, {1, 1, 0, 0, 0}, 4.0, {{0, 5}, {4, 17}}, 3.0, {{{0, 1}, {1, 1}}, {{0}, {4}}}};
  expect(near(made.at(2), {3, 1}), "a frontier made by hand");

  FrontierOptions options;
  options.weights = Weights::paper;
  expect(is_optimum(frontier(shop, plan, options), 25, {7, 2}), "the paper's weights");
  const Values too_much = read_point(stored + "/too-much.json", shop);
  expect(near(corners(frontier(shop, too_much)), {2, 25}), "an infeasible plan");
  options = {};
  options.budget = 1;
  expect_refusal([&] { (void)frontier(shop, too_much, options); }, "too small a budget");

  const Result old = read_result(stored + "/frontier.json", shop).result;
  expect(near(corners(old), curve), "a stored frontier");
  expect(verify_result(shop, old).count == 0, "a stored frontier's proof");
  expect(verify_walk(shop, old, stored + "/frontier.jsonl").count == 0, "its trace");
  expect(near(read_point(stored + "/budget.txt", shop), {1, 3}), "a stored point");
}

void conflicts(const Model& shop, const std::string& stored) {
  const Model rush = read_model(stored + "/rush.lp").model;
  const Conflict wanted{{{true, 0, true}, {true, 2, false}, {false, 1, false}}, true};
  for (const Result& result : {conflict(rush, ConflictOptions{60.0}),
                               read_result(stored + "/conflict.json", rush).result}) {
    const Conflict& found = result.conflict.value();
    expect(result.status == Status::infeasible && found.irreducible, "a conflict");
    expect(std::ranges::is_permutation(found.members, wanted.members), "its members");
    expect(verify_result(rush, result).count == 0, "a conflict's proof");
  }
  const Model alone = conflict_model(rush, wanted);
  expect(alone.rows() == 2 && solve(alone).status == Status::infeasible, "conflict_model");
  expect(!conflict(shop).conflict, "a feasible model has no conflict");
}

void ranges(const Model& shop, const std::string& stored) {
  const Options options{Method::steepest,
                        Oracle::parametric,
                        Directions::circuit,
                        Values{8, 3},
                        60.0,
                        100,
                        0.5,
                        true,
                        true};
  const Result result = solve(shop, options);
  expect(is_optimum(result, 25, {7, 2}) && result.steepness_share == 0.5, "a repaired start");
  const auto& ranging = result.ranging.value();
  expect(near(ends(ranging.cost[0]), {2, infinity}), "the range of a cost");
  expect(near(ends(ranging.rows[0].value()), {6, 12}), "the range of a bound");
  expect(!ranging.rows[2] && !ranging.columns[0], "a slack bound has no range");
  const Ranging made{{{2, 3}}, {std::nullopt}, {Ranging::Range{6, 12}}};
  expect(made.cost[0].highest == 3 && made.rows[0].value().lowest == 6, "ranges made by hand");

  const Result old = read_result(stored + "/ranging.json", shop).result;
  expect(is_optimum(old, 25, {7, 2}) && verify_result(shop, old).count == 0, "stored ranges");
  expect(verify_walk(shop, old, stored + "/ranging.jsonl").count == 0, "a near-steepest walk");
}

void edits(const Model& shop, Method method) {
  Options options;
  options.method = method;
  Solver solver(shop, options);
  expect(is_optimum(solver.solve(), 25, {7, 2}), "the first solve");
  solver.add_columns(SparseMatrix::from_rows(1, {{1}, {0}, {0}}), {4}, {0}, {3}, {"z"});
  expect(is_optimum(solver.solve(), 30, {6, 0, 3}), "add_columns");
  solver.add_rows(SparseMatrix::from_rows(3, {{1, 0, 0}}), {-infinity}, {4}, {"cap"});
  expect(is_optimum(solver.solve(), 28, {4, 2, 3}), "add_rows");
  expect(solver.model().column_name(2) == "z" && solver.model().row_name(3) == "cap", "names");
  solver.remove_columns({2});
  expect(is_optimum(solver.solve(), 22, {4, 5}), "remove_columns");
  expect_refusal([&] { solver.remove_rows({9}); }, "a row that is not there");
  solver.remove_rows({3});
  Solver moved = std::move(solver);
  expect(is_optimum(moved.solve(), 25, {7, 2}), "remove_rows");
}

}  // namespace

int main(int /*count*/, char** arguments) {
  const std::string stored = arguments[1];
  const Model shop = read_model(stored + "/shop.lp").model;
  frontiers(shop, stored);
  conflicts(shop, stored);
  ranges(shop, stored);
  for (const Method method : {Method::steepest, Method::hybrid, Method::simplex}) {
    edits(shop, method);
  }
  return failures;
}
