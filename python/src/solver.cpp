#include <optional>
#include <stdexcept>

#include "circuitlp/solve.hpp"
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

/// A Solver that refuses to be used while it is working. The GIL protects its flag.
class GuardedSolver {
 public:
  GuardedSolver(const Model& model, const Options& options) : solver_(model, options) {}

  /// Needs no guard, since the model changes only with the GIL held.
  [[nodiscard]] Model model() const { return solver_.model(); }

  [[nodiscard]] nb::tuple names() const {
    return nb::make_tuple(to_strs(solver_.model().column_names),
                          to_strs(solver_.model().row_names));
  }
  [[nodiscard]] nb::tuple shape() const {
    return nb::make_tuple(solver_.model().rows(), solver_.model().columns());
  }

  /// The point that the solver has reached since the last call, or None.
  nb::object take_point() {
    const Turn turn(busy_);
    return reached_ ? to_array(*std::exchange(reached_, std::nullopt)) : nb::none();
  }

  nb::object next_step(nb::handle poll) {
    const Turn turn(busy_);
    halted_.reset();
    Unlocked unlocked(poll);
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
    halted_.reset();
    Reporter reporter(callback, poll);
    return to_dict(solver_.model(),
                   reporter.run([&] { return end(solver_.solve(&reporter), reporter); }));
  }

  nb::dict stop(nb::handle poll) {
    const Turn turn(busy_);
    if (halted_) return to_dict(solver_.model(), *std::exchange(halted_, std::nullopt));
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

  Result end(Result result, const Unlocked& observer) {
    under_way_ = false;
    if (result.feasible) reached_ = result.x;
    if (observer.has_raised()) halted_ = result;
    return result;
  }

  Solver solver_;
  bool busy_ = false;
  bool under_way_ = false;
  std::optional<Result> halted_;  ///< of a solve that an exception ended, kept for stop()
  std::optional<std::vector<double>> reached_;
};

Update::Values to_values(nb::handle pairs) {
  Update::Values values;
  for (nb::handle pair : pairs)
    values.emplace_back(nb::cast<int>(pair[0]), nb::cast<double>(pair[1]));
  return values;
}

/// `parts` has the pairs of a position and a value for each vector of an Update, in its order.
void update(GuardedSolver& guarded, nb::handle parts, nb::handle sense) {
  Update update{to_values(parts[0]), to_values(parts[1]), to_values(parts[2]), to_values(parts[3]),
                to_values(parts[4])};
  if (!sense.is_none()) update.sense = choose<Sense>("sense", sense, sense_names);
  guarded.change([&](Solver& solver) { solver.update(update); });
}

}  // namespace

void bind_solver(nb::module_& core) {
  using Values = const Array<double>&;
  nb::class_<GuardedSolver>(core, "Solver")
      .def(nb::init<const Model&, const Options&>())
      .def("model", &GuardedSolver::model)
      .def("names", &GuardedSolver::names)
      .def("shape", &GuardedSolver::shape)
      .def("take_point", &GuardedSolver::take_point)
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
      .def("add_columns",
           [](GuardedSolver& guarded, const Model& part) {
             guarded.change([&](Solver& solver) {
               solver.add_columns(part.matrix, part.cost, part.column_lower, part.column_upper,
                                  part.column_names);
             });
           })
      .def("add_rows",
           [](GuardedSolver& guarded, const Model& part) {
             guarded.change([&](Solver& solver) {
               solver.add_rows(part.matrix, part.row_lower, part.row_upper, part.row_names);
             });
           })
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
