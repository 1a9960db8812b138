#include <algorithm>
#include <optional>
#include <stdexcept>

#include "circuitlp/solve.hpp"
#include "jobs/solver/access.hpp"
#include "reporter.hpp"

namespace circuitlp::python {
namespace {

using namespace nb::literals;

class StopAtStart final : public Unlocked {
 public:
  using Unlocked::Unlocked;

  Control on_start(std::span<const double> /*x*/, double /*objective*/) override {
    return Control::stop;
  }
};

class KeepStart final : public Unlocked {
 public:
  KeepStart(nb::handle poll, std::optional<std::vector<double>>& start)
      : Unlocked(poll), start_(start) {}

  Control on_start(std::span<const double> x, double /*objective*/) override {
    start_.emplace(x.begin(), x.end());
    return Control::proceed;
  }

 private:
  std::optional<std::vector<double>>& start_;
};

/// A Solver that refuses to be used while it is working. The GIL protects its flag.
class GuardedSolver {
 public:
  GuardedSolver(const Model& model, const Options& options) : solver_(model, options) {}

  /// Needs no guard, since the model changes only with the GIL held: see begin_work().
  [[nodiscard]] Model model() const { return solver_.model(); }

  [[nodiscard]] nb::tuple names() const {
    return nb::make_tuple(to_strs(solver_.model().column_names),
                          to_strs(solver_.model().row_names));
  }
  [[nodiscard]] nb::tuple shape() const {
    return nb::make_tuple(solver_.rows(), solver_.columns());
  }

  /// The start and the guess that are yet to be used, the last point, and whether it is near an
  /// optimum.
  nb::tuple memory() {
    const Turn turn(busy_);
    SolverAccess::Memory memory = SolverAccess::memory(solver_);
    if (reached_) memory = {.start = {}, .guess = {}, .last = *reached_};
    return nb::make_tuple(memory.start ? to_array(std::move(*memory.start)) : nb::none(),
                          to_parts(std::move(memory.guess)), to_parts(std::move(memory.last)),
                          memory.is_near_optimum);
  }

  nb::object own_weights() {
    const Turn turn(busy_);
    return to_array(SolverAccess::own_weights(solver_));
  }

  nb::object next_step(nb::handle poll) {
    const Turn turn(busy_);
    begin_work();
    KeepStart unlocked(poll, reached_);
    const Step* step = unlocked.run([&] {
      const Step* next = solver_.next_step(&unlocked);
      under_way_ = true;
      if (next != nullptr) reached_.emplace(next->x.begin(), next->x.end());
      if (unlocked.has_raised()) end(solver_.stop(), unlocked);
      return next;
    });
    return step == nullptr ? nb::none() : nb::object(to_dict(*step));
  }

  nb::dict solve(nb::handle callback, nb::handle poll) {
    const Turn turn(busy_);
    begin_work();
    Reporter reporter(callback, poll);
    return to_dict(solver_.model(),
                   reporter.run([&] { return end(solver_.solve(&reporter), reporter); }));
  }

  nb::dict stop(nb::handle poll) {
    const Turn turn(busy_);
    if (halted_) return to_dict(solver_.model(), *std::exchange(halted_, std::nullopt));
    begin_work();
    // Solver::stop() would search for a start with no observer, and so be deaf to Ctrl-C.
    StopAtStart observer(poll);
    return to_dict(solver_.model(), observer.run([&] {
      if (!under_way_) solver_.next_step(&observer);
      return end(solver_.stop(), observer);
    }));
  }

  template <class Change>
  void change(Change apply) {
    const Turn turn(busy_);
    apply(solver_);
    under_way_ = false;
    reached_.reset();
    halted_.reset();
  }

 private:
  class Turn {
   public:
    explicit Turn(bool& busy) : busy_(busy) {
      if (std::exchange(busy_, true)) {
        throw std::runtime_error(
            "this Solver is already working: it cannot be used from its own callback, or from two "
            "threads at once");
      }
    }
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() { busy_ = false; }

   private:
    bool& busy_;
  };

  void begin_work() {
    halted_.reset();
    (void)solver_.model();  // merges the edits that wait, before the GIL is released
  }

  Result end(Result result, const Unlocked& observer) {
    under_way_ = false;
    reached_.reset();
    if (observer.has_raised()) halted_ = result;
    return result;
  }

  Solver solver_;
  bool busy_ = false;
  bool under_way_ = false;
  std::optional<Result> halted_;  ///< of a solve that an exception ended, kept for stop()
  std::optional<std::vector<double>> reached_;  ///< by the solve that is under way
};

Update::Values to_values(nb::handle pairs) {
  Update::Values values;
  for (nb::handle pair : pairs)
    values.emplace_back(nb::cast<int>(pair[0]), nb::cast<double>(pair[1]));
  return values;
}

/// `parts` has the pairs of a position and a value for each vector of an Update, in its order, and
/// then those of its matrix, where a position is a row and a column.
void update(GuardedSolver& guarded, nb::handle parts, nb::handle sense) {
  Update update{to_values(parts[0]), to_values(parts[1]), to_values(parts[2]), to_values(parts[3]),
                to_values(parts[4])};
  if (!sense.is_none()) update.sense = choose<Sense>("sense", sense, sense_names);
  for (nb::handle pair : parts[5]) {
    const nb::object place = pair[0];
    update.matrix.push_back(
        {nb::cast<int>(place[0]), nb::cast<int>(place[1]), nb::cast<double>(pair[1])});
  }
  guarded.change([&](Solver& solver) { solver.update(update); });
}

/// In the order of a compressed matrix, with those at one place summed, and without zeros.
std::vector<SparseMatrix::Entry> summed(std::vector<SparseMatrix::Entry> entries) {
  const auto place = [](const auto& entry) { return std::pair(entry.column, entry.row); };
  if (!std::ranges::is_sorted(entries, {}, place)) std::ranges::stable_sort(entries, {}, place);
  std::vector<SparseMatrix::Entry> sums;
  for (const SparseMatrix::Entry& entry : entries) {
    if (sums.empty() || place(sums.back()) != place(entry)) {
      sums.push_back(entry);
    } else {
      sums.back().value += entry.value;
    }
  }
  std::erase_if(sums, [](const auto& entry) { return entry.value == 0; });
  return sums;
}

/// Rows are those that have no cost.
void add(GuardedSolver& guarded, const Array<double>& cost, const Array<int>& row,
         const Array<int>& column, const Array<double>& value, const Array<double>& lower,
         const Array<double>& upper, nb::handle names) {
  Addition addition{.is_rows = !cost.is_valid(),
                    .count = static_cast<int>(lower.size()),
                    .entries = summed(to_entries(row, column, value)),
                    .cost = cost.is_valid() ? to_vector(cost) : std::vector<double>(),
                    .lower = to_vector(lower),
                    .upper = to_vector(upper),
                    .names = to_texts(names)};
  guarded.change([&](Solver& solver) { SolverAccess::add(solver, std::move(addition)); });
}

}  // namespace

void bind_solver(nb::module_& core) {
  using Values = const Array<double>&;
  nb::class_<GuardedSolver>(core, "Solver")
      .def(nb::init<const Model&, const Options&>())
      .def("model", &GuardedSolver::model)
      .def("names", &GuardedSolver::names)
      .def("shape", &GuardedSolver::shape)
      .def("memory", &GuardedSolver::memory)
      .def("own_weights", &GuardedSolver::own_weights)
      .def("resume",
           [](GuardedSolver& guarded, nb::handle last, bool is_near_optimum) {
             guarded.change([&](Solver& solver) {
               SolverAccess::resume(solver, to_guess(last), is_near_optimum);
             });
           })
      .def("next_step", &GuardedSolver::next_step, "poll"_a.none())
      .def("solve", &GuardedSolver::solve, "callback"_a.none(), "poll"_a.none())
      .def("stop", &GuardedSolver::stop, "poll"_a.none())
      .def("set_cost",
           [](GuardedSolver& guarded, Values cost) {
             guarded.change([&](Solver& solver) { solver.set_cost(to_vector(cost)); });
           })
      .def("set_bounds",
           [](GuardedSolver& guarded, bool of_rows, Values lower, Values upper) {
             const auto set = of_rows ? &Solver::set_row_bounds : &Solver::set_column_bounds;
             guarded.change(
                 [&](Solver& solver) { (solver.*set)(to_vector(lower), to_vector(upper)); });
           })
      .def("update", update, "parts"_a, "sense"_a.none())
      .def("add", add, "cost"_a.none(), "row"_a, "column"_a, "value"_a, "lower"_a, "upper"_a,
           "names"_a)
      .def("remove",
           [](GuardedSolver& guarded, bool of_rows, const Array<int>& places) {
             const auto remove = of_rows ? &Solver::remove_rows : &Solver::remove_columns;
             guarded.change([&](Solver& solver) { (solver.*remove)(to_vector(places)); });
           })
      .def("set_options", [](GuardedSolver& guarded, const Options& options) {
        guarded.change([&](Solver& solver) { solver.set_options(options); });
      });
}

}  // namespace circuitlp::python
