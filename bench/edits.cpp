// The C++ half of edits.py. Usage: edits rows|columns ADDED ACROSS ENTRIES BATCH
// Prints the processor seconds in all, those of the adding, and the optimum.
#include <circuitlp/solve.hpp>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <random>
#include <string>
#include <vector>

namespace {

using namespace circuitlp;
using Vector = std::vector<double>;

struct Batch {
  SparseMatrix matrix;
  Vector cost;
  std::vector<std::string> names;
};

double draw(std::mt19937& random) { return std::uniform_real_distribution(1.0, 9.0)(random); }

Model first_model(bool by_rows, int across, std::mt19937& random) {
  Model model;
  model.sense = Sense::maximize;
  std::vector<SparseMatrix::Entry> diagonal;
  for (int j = 0; j < across; ++j) {
    model.cost.push_back(by_rows ? draw(random) : 1);
    if (!by_rows) diagonal.push_back({j, j, 1});
  }
  model.matrix = SparseMatrix::from_entries(by_rows ? 0 : across, across, diagonal);
  model.column_lower.assign(across, 0);
  model.column_upper.assign(across, 10);
  model.row_lower.assign(model.rows(), -infinity);
  model.row_upper.assign(model.rows(), 10);
  return model;
}

Batch next_batch(bool by_rows, int first, int size, int across, int each, std::mt19937& random) {
  Batch batch;
  std::vector<SparseMatrix::Entry> entries;
  for (int k = 0; k < size; ++k) {
    for (int e = 0; e < each; ++e) {
      const int other = static_cast<int>(random() % across);
      entries.push_back({by_rows ? k : other, by_rows ? other : k, draw(random)});
    }
    batch.cost.push_back(10 * draw(random));
    batch.names.push_back("new" + std::to_string(first + k));
  }
  batch.matrix =
      SparseMatrix::from_entries(by_rows ? size : across, by_rows ? across : size, entries);
  return batch;
}

int run(const std::vector<std::string>& arguments) {
  const bool by_rows = arguments.at(1) == "rows";
  const int across = std::stoi(arguments.at(3));
  const int size = std::stoi(arguments.at(5));
  std::seed_seq seed{across};
  std::mt19937 random(seed);
  Solver solver(first_model(by_rows, across, random), {.method = Method::hybrid, .start = {}});
  std::vector<Batch> batches;
  for (int k = 0; k < std::stoi(arguments.at(2)); k += size) {
    batches.push_back(next_batch(by_rows, k, size, across, std::stoi(arguments.at(4)), random));
  }

  const std::clock_t begin = std::clock();
  const auto seconds = [&] { return static_cast<double>(std::clock() - begin) / CLOCKS_PER_SEC; };
  for (const Batch& batch : batches) {
    if (by_rows) {
      solver.add_rows(batch.matrix, Vector(size, -infinity), Vector(size, 10), batch.names);
    } else {
      solver.add_columns(batch.matrix, batch.cost, Vector(size), Vector(size, infinity),
                         batch.names);
    }
  }
  const double adding = seconds();
  const Result result = solver.solve();
  std::cout << std::setprecision(15) << seconds() << ' ' << adding << ' ' << result.objective
            << '\n';
  return result.status == Status::optimal ? 0 : 1;
}

}  // namespace

int main(int count, char** words) {
  try {
    return run({words, words + count});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
