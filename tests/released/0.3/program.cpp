// Written against release 0.3. Never edit it: every later release must build and pass it.
// Its argument is the folder of stored files.
#include <algorithm>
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

void bases(const Model& shop, const std::string& stored) {
  using enum BasisStatus;
  const std::vector<BasisStatus> wanted = {basic, basic, upper, upper, basic};
  // Fields are given by position, so a new one anywhere but at the end breaks this.
  const Options options{Method::hybrid,
                        Oracle::parametric,
                        Directions::circuit,
                        std::nullopt,
                        60.0,
                        100,
                        1.0,
                        false,
                        false,
                        Guess(Values{1, 1}),
                        2,
                        0.25};
  for (const Result& result :
       {solve(shop, options), read_result(stored + "/hybrid.json", shop).result}) {
    expect(is_optimum(result, 25, {7, 2}) && result.basis == wanted, "an optimal basis");
    expect(!result.phases.empty() && !result.phases.back().route.empty(), "its route");
    expect(verify_result(shop, result).count == 0, "its proof");
    expect(near(row_activities(shop, result.x), {9, 12, 13}), "row_activities");
  }
  for (const std::string ending : {".bas", ".highs"}) {
    expect(read_guess(stored + "/shop" + ending, shop).guess.basis == wanted, "a stored basis");
    expect(write_basis("new" + ending, shop, wanted).empty(), "write_basis");
    expect(read_guess("new" + ending, shop).guess.basis == wanted, "a written basis");
  }
  expect_refusal([&] { write_basis("new.bas", shop, {}); }, "a basis of another size");

  const Result walk = read_result(stored + "/walk.json", shop).result;
  expect(walk.row_weight == 0.25, "a stored row weight");
  expect(verify_walk(shop, walk, stored + "/walk.jsonl").count == 0, "a walk with light rows");
}

void guesses(const Model& shop, const std::string& stored, Method method) {
  const Model changed = read_model(stored + "/changed.lp").model;
  const GuessFile rough = read_guess(stored + "/rough.txt", changed);
  expect(rough.warnings.size() == 1 && std::isnan(rough.guess.x[1]), "a guess of another model");
  Options options;
  options.method = method;
  for (const Guess& guess : {Guess(solve(shop)), Guess(Values{-5, 90}), Guess(), rough.guess,
                             read_guess(stored + "/hybrid.json", changed).guess,
                             read_guess(stored + "/shop.highs", changed).guess}) {
    options.guess = guess;
    expect(is_optimum(solve(changed, options), 14.5, {3.5, 5.5}), "a solve from a guess");
  }
  options.start = Values{1, 1};
  expect_refusal([&] { (void)solve(changed, options); }, "a guess with a start");
}

void updates(const Model& shop, Method method) {
  Options options;
  options.method = method;
  Solver solver(shop, options);
  expect(is_optimum(solver.solve(), 25, {7, 2}), "the first solve");
  solver.update({.cost = {{0, 1}}});
  expect(is_optimum(solver.solve(), 14.5, {3.5, 5.5}), "a new cost");
  solver.update({.column_upper = {{1, 4}}, .row_upper = {{1, infinity}}});
  expect(is_optimum(solver.solve(), 13, {5, 4}), "new bounds");
  solver.update(Update{{}, {{1, 1}}, {}, {{0, 2}}, {}, Sense::minimize});
  expect(is_optimum(solver.solve(), 3, {1, 1}), "a new sense");
  expect_refusal([&] { solver.update({.cost = {{0, 9}, {2, 1}}}); }, "a column that is not there");
  expect(solver.model().cost[0] == 1, "a refused update changes nothing");
}

void two_sided_weights(const Model& shop, const std::string& stored) {
  const Values plan = read_point_file(stored + "/plan.csv", shop).values;
  const Values falls = read_point_file(stored + "/falls.txt", shop, {.weights = true}).values;
  const FrontierOptions options{Weights::columns, Values{1, 1}, infinity, 60.0, 100, true,
                                Values{0, 0, 0},  falls};
  const Result old = read_result(stored + "/falls.json", shop).result;
  for (const Result& result : {frontier(shop, plan, options), old}) {
    expect(near(corners(result), {0, 18, 3, 21.5, 17, 25}), "a frontier with dear falls");
    expect(near(result.frontier.value().weights_down, {1, 3, 0, 0, 0}), "its weights");
    expect(verify_result(shop, result).count == 0, "its proof");
  }
  expect(verify_walk(shop, old, stored + "/falls.jsonl").count == 0, "its trace");
  const PointFile wood = read_point_file(stored + "/wood.txt", shop, {false, true, true, false});
  expect(near(wood.values, {0, 0, 1, 0, 0}), "the weight of a row");
}

/// A model with integer columns is solved and written as its relaxation.
void relaxations(const std::string& stored) {
  Model whole = read_model(stored + "/whole.lp").model;
  expect(is_optimum(solve(whole), 143.0 / 6, {41.0 / 6, 5.0 / 3}), "a relaxation");
  for (const char* path : {"new.lp", "new.mps"}) {
    write_model(path, whole);
    const ModelFile again = read_model(path);
    expect(again.model == whole && again.warnings.empty(), "a written relaxation");
  }
  whole.matrix.start.push_back(whole.matrix.start.back());
  ++whole.matrix.columns;
  whole.cost.push_back(1);
  whole.column_lower.push_back(0);
  whole.column_upper.push_back(2);
  whole.column_names.emplace_back("z");
  expect(is_optimum(solve(whole), 155.0 / 6, {41.0 / 6, 5.0 / 3, 2}), "a column added by hand");
}

}  // namespace

int main(int /*count*/, char** arguments) {
  const std::string stored = arguments[1];
  const Model shop = read_model(stored + "/shop.lp").model;
  bases(shop, stored);
  for (const Method method : {Method::steepest, Method::hybrid, Method::simplex}) {
    guesses(shop, stored, method);
    updates(shop, method);
  }
  two_sided_weights(shop, stored);
  relaxations(stored);
  return failures;
}
