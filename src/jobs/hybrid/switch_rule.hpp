#pragma once

#include <cstdint>

namespace circuitlp {

/// Judges from counted work alone whether steepest steps still pay.
///
/// After the first steps, the walk is judged in windows. A window pays if its gain per unit of work
/// is at least a share of the whole walk's. That share is the work of one of its steps over the
/// work that the simplex method is expected to need in a step's place: dear steps must keep up the
/// pace, and cheap ones may fall far behind it.
class SwitchRule {
 public:
  /// `nonzeros` is the work of one pass over the matrix, which has this many variables for each
  /// row. A start that the user gave may be near the optimum, so the walk from it is kept short.
  explicit SwitchRule(std::int64_t nonzeros, double width = 1, bool is_given = false)
      : pass_(static_cast<double>(nonzeros)),
        patience_(is_given ? 0.1 : 1),
        is_wide_(width > wide) {}

  /// After each step: how much it gained, and the work of the whole walk so far.
  void record(double gain, std::int64_t work) {
    total_ = {total_.steps + 1, total_.gain + gain, static_cast<double>(work)};
    window_ = {window_.steps + 1, window_.gain + gain, total_.work - judged_work_};
    if (total_.steps > free_steps) {
      if (window_.work < window_passes * pass_ || window_.work < window_growth * judged_work_)
        return;
      const double trust = is_wide_ ? 1 + static_cast<double>(total_.steps) / trusted_steps : 1;
      const double share =
          window_.work / static_cast<double>(window_.steps) / (trust * rival_passes * pass_);
      pays_ = window_.gain * total_.work >= share * total_.gain * window_.work;
    }
    judged_work_ = total_.work;
    window_ = {};
  }

  [[nodiscard]] bool pays() const { return pays_; }
  [[nodiscard]] bool has_had_its_lead() const {
    return total_.work > patience_ * (lead_passes * pass_ + least_lead);
  }
  /// The work of the whole walk at which it is given up in the middle of a direction.
  [[nodiscard]] std::int64_t most_work() const {
    return static_cast<std::int64_t>(judged_work_ * (1 + window_growth) +
                                     patience_ * patient_passes * pass_ + least_patience);
  }

 private:
  struct Stretch {
    std::int64_t steps = 0;
    double gain = 0;
    double work = 0;
  };

  /// Steps that are in no window: they carry the cost of the oracle's first basis.
  static constexpr int free_steps = 2;
  /// A window lasts for at least this many passes, which is about the cost of switching, and this
  /// share of the work before it, so that one poor step does not end a long walk.
  static constexpr double window_passes = 10;
  static constexpr double window_growth = 0.1;
  /// The simplex method's work in a step's place, in passes.
  static constexpr double rival_passes = 10;
  /// On a wide model, where the simplex method's rows are long, it grows by that much again with
  /// each so many steps: the dual method would throw their work away.
  static constexpr double wide = 6;
  static constexpr double trusted_steps = 100;

  /// How far the walk may get beyond its last window with no step to show for it: a tenth of what
  /// the simplex method typically needs, and enough for a toy model to be walked to its end.
  static constexpr double patient_passes = 40;
  static constexpr double least_patience = 10'000;

  /// However well its steps pay, the walk has rivals after this many passes, and this much work.
  static constexpr double lead_passes = 100;
  static constexpr double least_lead = 5e6;

  double pass_;
  double patience_;
  bool is_wide_;
  Stretch total_;
  Stretch window_;
  double judged_work_ = 0;  ///< where the window began
  bool pays_ = true;
};

}  // namespace circuitlp
