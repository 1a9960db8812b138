#pragma once

#include <cstddef>

namespace circuitlp {

/// An entry of a triangular factor, as the operation that it stands for:
/// x[to] -= entry * x[from].
///
/// The solves are mostly this, so it is kept in the form that takes the fewest instructions. The
/// entry is negated, and the slots are doubled, since an address can scale an index by 8 at most
/// and a pair of values takes 16 bytes.
class Link {
 public:
  Link() = default;
  Link(int to, int from, double entry) : to_(2 * to), from_(2 * from), gain_(-entry) {}

  [[nodiscard]] int to() const { return static_cast<int>(to_ / 2); }
  [[nodiscard]] int from() const { return static_cast<int>(from_ / 2); }
  [[nodiscard]] double gain() const { return gain_; }
  [[nodiscard]] Link transposed() const { return {from(), to(), -gain_}; }
  void silence() { gain_ = 0; }

  template <class Value>
  [[nodiscard]] Value& target(Value* x) const {
    return at(x, to_);
  }
  template <class Value>
  [[nodiscard]] Value& source(Value* x) const {
    return at(x, from_);
  }

 private:
  template <class Value>
  static Value& at(Value* x, std::size_t doubled) {
    return *reinterpret_cast<Value*>(reinterpret_cast<char*>(x) + doubled * (sizeof(Value) / 2));
  }

  unsigned to_;
  unsigned from_;
  double gain_;
};

}  // namespace circuitlp
