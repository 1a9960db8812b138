#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "circuitlp/model.hpp"

namespace circuitlp {

/// One nonzero of a sparse vector.
struct Term {
  int index;
  double value;
};

/// Asks for these to be brought into the cache, for a loop that would otherwise wait for each.
template <class... Items>
inline void prefetch(const Items&... items) {
  (__builtin_prefetch(&items), ...);
}

/// Appends with no branch that the processor could mispredict. There must be room either way.
template <class T, class Size>
inline void append_if(bool wanted, T* items, Size& size, const T& item) {
  items[size] = item;
  size += wanted ? 1 : 0;
}

/// Leaves new elements unwritten, so that spare capacity costs no page faults.
template <class T>
struct UninitializedAllocator : std::allocator<T> {
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class Value>
  void construct(U* place, Value&& value) {
    ::new (static_cast<void*>(place)) U(std::forward<Value>(value));
  }
};
template <class T>
using Buffer = std::vector<T, UninitializedAllocator<T>>;

/// For arrays that are swept in lanes, each of which then lies within one cache line.
template <class T>
struct LineAllocator : std::allocator<T> {
  static constexpr std::align_val_t line{64};
  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), line));
  }
  void deallocate(T* items, std::size_t /*count*/) { ::operator delete(items, line); }
};
template <class T>
using Aligned = std::vector<T, LineAllocator<T>>;

/// The nonzeros of a vector, in no particular order, in storage that is allocated once.
class PackedVector {
 public:
  explicit PackedVector(int capacity = 0) : terms_(static_cast<std::size_t>(capacity) + 1) {}

  void clear() { size_ = 0; }
  void push(int index, double value) { terms_[size_++] = {index, value}; }
  void push_if(bool wanted, int index, double value) {
    append_if(wanted, begin(), size_, {index, value});
  }
  /// Moves the last term into the place of this one.
  void erase(Term* term) { *term = terms_[--size_]; }
  /// For loops that write through begin().
  void end_at(const Term* end) { size_ = end - terms_.data(); }
  void assign(std::span<const Term> terms) { end_at(std::ranges::copy(terms, begin()).out); }

  [[nodiscard]] int size() const { return static_cast<int>(size_); }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] Term* begin() { return terms_.data(); }
  [[nodiscard]] Term* end() { return terms_.data() + size_; }
  [[nodiscard]] const Term* begin() const { return terms_.data(); }
  [[nodiscard]] const Term* end() const { return terms_.data() + size_; }

 private:
  Buffer<Term> terms_;
  std::size_t size_ = 0;
};

/// The columns of [A -I]. Variable j < structurals() is a column of A, and variable
/// structurals() + i is the logical of row i.
struct Columns {
  int rows = 0;
  std::vector<int> start = {0};
  std::vector<Term> terms;

  [[nodiscard]] int variables() const { return static_cast<int>(start.size()) - 1; }
  [[nodiscard]] int structurals() const { return variables() - rows; }
  [[nodiscard]] int nonzeros() const { return start.back(); }
  [[nodiscard]] std::span<const Term> operator[](int variable) const {
    return {terms.data() + start[variable], terms.data() + start[variable + 1]};
  }
  [[nodiscard]] double dot(int variable, std::span<const double> by_row) const {
    double sum = 0;
    for (const Term& term : (*this)[variable]) sum += term.value * by_row[term.index];
    return sum;
  }

  /// Makes a column of the terms pushed since the last one.
  void close_column() { start.push_back(static_cast<int>(terms.size())); }
  void append_logicals() {
    for (int row = 0; row < rows; ++row) {
      terms.push_back({row, -1});
      close_column();
    }
  }
};

/// The nonzeros of a matrix, with room for the logicals, which are left to be appended.
[[nodiscard]] inline Columns columns_of(const SparseMatrix& matrix) {
  Columns columns;
  columns.rows = matrix.rows;
  columns.start.reserve(matrix.start.size() + matrix.rows);
  columns.terms.reserve(matrix.value.size() + matrix.rows);
  for (int j = 0; j < matrix.columns; ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (matrix.value[k] != 0) columns.terms.push_back({matrix.index[k], matrix.value[k]});
    }
    columns.close_column();
  }
  return columns;
}

/// The same entries by row, of lines that have no logicals. Its "rows" are those lines.
[[nodiscard]] inline Columns transposed(const Columns& lines) {
  Columns across{lines.variables(), std::vector<int>(lines.rows + 2), lines.terms};
  for (const Term& term : lines.terms) ++across.start[term.index + 2];
  std::partial_sum(across.start.begin(), across.start.end(), across.start.begin());
  for (int j = 0; j < lines.variables(); ++j) {
    for (const auto [i, value] : lines[j]) across.terms[across.start[i + 1]++] = {j, value};
  }
  across.start.pop_back();
  return across;
}

}  // namespace circuitlp
