#include "jobs/enumeration/double_description.hpp"

#include <numeric>

#include "jobs/enumeration/adjacency.hpp"

namespace circuitlp::exact {
namespace {

using Report = std::function<void(int, std::int64_t)>;
constexpr int report_period = 1024;

/// One form, spread out so that it can be applied to many vectors.
template <class Number>
class Form {
 public:
  explicit Form(std::int64_t dimension) : dense_(dimension) {}

  void load(const Vectors<Number>& forms, int which) {
    for (const int index : std::exchange(loaded_, {})) dense_[index] = 0;
    for (std::int64_t k = forms.start[which]; k < forms.start[which + 1]; ++k) {
      dense_[forms.index[k]] = forms.value[k];
      loaded_.push_back(forms.index[k]);
    }
  }
  [[nodiscard]] Wide<Number> operator()(const Vectors<Number>& vectors, std::int64_t i) const {
    Wide<Number> sum = 0;
    for (std::int64_t k = vectors.start[i]; k < vectors.start[i + 1]; ++k) {
      add_product(sum, dense_[vectors.index[k]], vectors.value[k]);
    }
    return sum;
  }

 private:
  std::vector<Number> dense_;
  std::vector<int> loaded_;
};

class Stages {
 public:
  Stages(const Component& component, const Report& report)
      : report_(report),
        dimension_(static_cast<int>(component.generators.size())),
        one_way_(component.one_way_forms),
        two_way_(component.forms.size() - component.one_way_forms),
        patterns_(component.is_one_way, dimension_ + static_cast<int>(component.forms.size())) {
    std::iota(one_way_.begin(), one_way_.end(), 0);
    std::iota(two_way_.begin(), two_way_.end(), component.one_way_forms);
  }

  /// Takes in the forms that are left. After an Overflow, `circuits` is as its stage found it.
  template <class Number>
  void run(const Vectors<Number>& forms, Vectors<Number>& circuits) {
    Form<Number> form(dimension_);
    while (!one_way_.empty() || !two_way_.empty()) {
      const bool is_one_way = !one_way_.empty();
      std::vector<int>& waiting = is_one_way ? one_way_ : two_way_;
      std::swap(waiting.back(), choose(waiting, forms, circuits, form));
      form.load(forms, waiting.back());
      const std::int64_t count = circuits.size();
      std::vector<std::int8_t> signs(count);
      for (std::int64_t i = 0; i < count; ++i) {
        if (i % report_period == 0) report_(stage_, count);
        const Wide<Number> value = form(circuits, i);
        signs[i] = static_cast<std::int8_t>(value > 0 ? 1 : value < 0 ? -1 : 0);
      }
      const auto pairs = patterns_.adjacent_pairs(
          signs, [&](std::int64_t more) { report_(stage_, count + more); });
      try {
        combine(pairs, form, circuits);
      } catch (const Overflow&) {
        circuits.truncate(count);
        throw;
      }
      waiting.pop_back();
      if (is_one_way || !waiting.empty()) patterns_.extend(signs, pairs);
      if (is_one_way) circuits.keep(patterns_.restrict_last());
      ++stage_;
    }
  }

 private:
  /// The form that is zero on most of a sample, which leaves the growth to the last stages.
  template <class Number>
  static int& choose(std::vector<int>& waiting, const Vectors<Number>& forms,
                     const Vectors<Number>& circuits, Form<Number>& form) {
    constexpr std::int64_t sample_size = 128;
    constexpr std::int64_t most_candidates = 64;
    Entry<std::int64_t> best{0, circuits.size() + 1};
    for (int k = 0; k < std::min(std::ssize(waiting), most_candidates); ++k) {
      form.load(forms, waiting[k]);
      std::int64_t nonzero = 0;
      for (std::int64_t i = 0; i < circuits.size(); i += 1 + circuits.size() / sample_size) {
        nonzero += form(circuits, i) != 0 ? 1 : 0;
      }
      if (nonzero < best.value) best = {k, nonzero};
    }
    return waiting[best.index];
  }

  template <class Number>
  void combine(std::span<const SignPatterns::Pair> pairs, const Form<Number>& form,
               Vectors<Number>& circuits) {
    const std::int64_t total = circuits.size() + std::ssize(pairs);
    Combination<Number> sum(dimension_);
    for (const auto& [a, b] : pairs) {
      if (circuits.size() % report_period == 0) report_(stage_, total);
      const Wide<Number> at_a = form(circuits, a);
      const Wide<Number> at_b = form(circuits, b);
      Wide<Number> divisor = common_divisor(at_a, at_b);
      // The signs are those of the pattern: a turned to make the form positive, less b turned so.
      if ((at_a < 0) != (at_b < 0)) divisor = -divisor;
      sum.add(quotient(at_b, divisor), circuits, a);
      sum.add(-quotient(at_a, divisor), circuits, b);
      sum.move_to(circuits);
    }
  }

  const Report& report_;
  int dimension_;
  int stage_ = 0;
  std::vector<int> one_way_;  ///< the forms that are left
  std::vector<int> two_way_;
  SignPatterns patterns_;
};

void append_entry(Circuits& circuits, Small value) { circuits.value.push_back(value); }

void append_entry(Circuits& circuits, const Integer& value) {
  if (!is_small(value)) circuits.large.emplace(std::ssize(circuits.value), value.get_str());
  circuits.value.push_back(is_small(value) ? value.get_si() : 0);
}

/// Writes combinations of the generators as circuits by column.
template <class Number>
class Expansion {
 public:
  Expansion(const Vectors<Number>& generators, int columns)
      : generators_(generators), columns_(columns), sum_(columns) {}

  /// Appends nothing, and returns false, after an overflow.
  template <class Factor>
  bool append(const Vectors<Factor>& combinations, std::int64_t i, Circuits& circuits) {
    one_.truncate(0);
    try {
      for (std::int64_t k = combinations.start[i]; k < combinations.start[i + 1]; ++k) {
        sum_.add(combinations.value[k], generators_, combinations.index[k]);
      }
      sum_.move_to(one_);
    } catch (const Overflow&) {
      sum_ = Combination<Number>(columns_);
      return false;
    }
    const bool turn = one_.value.front() < 0;
    for (Number& value : one_.value) {
      if (turn) value = -value;
      append_entry(circuits, value);
    }
    circuits.column.insert(circuits.column.end(), one_.index.begin(), one_.index.end());
    circuits.start.push_back(std::ssize(circuits.column));
    return true;
  }

 private:
  const Vectors<Number>& generators_;
  int columns_;
  Combination<Number> sum_;
  Vectors<Number> one_;
};

}  // namespace

void append_circuits(const Component& component, int columns, Circuits& circuits,
                     const Report& report) {
  Stages stages(component, report);
  Vectors<Small> small;
  for (int i = 0; i < component.generators.size(); ++i) {
    small.push(i, 1);
    small.close();
  }
  bool fits = false;
  if (const auto forms = narrowed(component.forms)) {
    try {
      stages.run(*forms, small);
      fits = true;
    } catch (const Overflow&) {
      // The stages go on in big integers.
    }
  }
  Vectors<Integer> large;
  if (!fits) {
    large = widened(std::exchange(small, {}));
    stages.run(component.forms, large);
  }

  const std::optional<Vectors<Small>> generators = narrowed(component.generators);
  std::optional<Expansion<Small>> quick;
  if (generators) quick.emplace(*generators, columns);
  Expansion<Integer> sure(component.generators, columns);
  const std::int64_t count = small.size() + large.size();
  for (std::int64_t i = 0; i < count; ++i) {
    if (i % report_period == 0) report(static_cast<int>(component.forms.size()), count);
    if (!fits) {
      sure.append(large, i, circuits);
    } else if (!quick || !quick->append(small, i, circuits)) {
      sure.append(small, i, circuits);
    }
  }
}

}  // namespace circuitlp::exact
