// Written against release 0.1. Never edit it: every later release must build and pass it.
// Its argument is the folder of stored files.
#include <circuitlp/circuits.hpp>
#include <circuitlp/generate.hpp>
#include <circuitlp/io.hpp>
#include <circuitlp/output.hpp>
#include <circuitlp/solve.hpp>
#include <circuitlp/verify.hpp>
#include <cmath>
#include <iostream>

using namespace circuitlp;

namespace {

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  ++failures;
  std::cerr << "failed: " << what << '\n';
}

bool near(double value, double wanted) { return std::abs(value - wanted) < 1e-9; }

struct Counter : Observer {
  Control on_step(const Step& step) override {
    steps = step.number;
    return Control::proceed;
  }
  std::int64_t steps = 0;
};

}  // namespace

int main(int /*count*/, char** arguments) {
  const std::string stored = arguments[1];
  const Model model = read_model(stored + "/sample.lp", ReadOptions{false}).model;

  // Fields are given by position, so a new one anywhere but at the end breaks this.
  const Model built{"",
                    Sense::minimize,
                    {-2, -1},
                    0,
                    SparseMatrix::from_rows(2, {{1, 1}}),
                    {0, 0},
                    {3, infinity},
                    {-infinity},
                    {4},
                    {"x", "y"},
                    {"cap"},
                    {}};
  const Options options{
      Method::steepest, Oracle::parametric, Directions::circuit, std::vector{1.0, 1.0}, 60.0, 100};
  const Result made{Status::optimal,
                    true,
                    -7,
                    {3, 1},
                    {-1},
                    {-1, 0},
                    {},
                    {},
                    {0, 0, 0},
                    2,
                    2,
                    {0, 0, 0, 0, 0},
                    {{"steepest", 2, 0, 0, -7}},
                    {},
                    "-7"};
  const Step second{2, {}, {}, 1.0, -0.5, -7.0, {}, {}, false, 1, 0.0, {}};
  expect(verify_result(built, made).count == 0 && second.objective == -7, "aggregates");

  Counter counter;
  const Result result = solve(built, options, &counter);
  expect(to_string(result.status) == "optimal" && near(result.objective, -7), "solve");
  expect(counter.steps == result.steps && result.steps > 0, "the observer");
  for (const Method method : {Method::hybrid, Method::simplex}) {
    Options other;
    other.method = method;
    expect(near(solve(model, other).objective, -7), "the other methods");
  }

  Solver solver(model);
  expect(solver.next_step() != nullptr && solver.stop().feasible, "one step");
  solver.set_cost({-1, -2});
  solver.set_column_bounds({0, 0}, {3, 2});
  solver.set_row_bounds({-infinity}, {3});
  solver.set_options({});
  expect(near(solver.solve().objective, -5), "a warm solve");

  expect(solve_exact(model).exact_objective == "-7", "solve_exact");
  expect(enumerate_circuits(model).size() == 3, "enumerate_circuits");
  expect(is_circuit(model, std::vector{1.0, -1.0}), "is_circuit");
  expect(walk(model, std::vector{0.0, 0.0}, result.x).terms.size() == 2, "walk");
  expect(decompose(model, std::vector{1.0, 0.0}).outcome == Outcome::complete, "decompose");
  expect(generate("assignment", {{3}, 1, 100}).columns() == 9, "generate");

  const Result old = read_result(stored + "/optimal.json", model).result;
  expect(verify_walk(model, old, stored + "/optimal.jsonl").count == 0, "a stored walk");
  expect(read_point(stored + "/optimal.txt", model) == old.x, "a stored point");
  {
    OutputFile file("result.json");
    file.write(result_json(model, result));
    file.commit();
  }
  write_model("copy.mps", model);
  expect(read_point("result.json", read_model("copy.mps").model) == result.x, "files");
  try {
    (void)read_model("absent.mps");
    expect(false, "a missing file is refused");
  } catch (const InputError&) {
  }
  return failures;
}
