#include "engine/methods/sifting/shortlist.hpp"

#include <algorithm>
#include <functional>

namespace circuitlp {

Shortlist::Shortlist(const SparseMatrix& matrix, int places)
    : matrix_(matrix),
      places_(places),
      least_(matrix.rows + 1, -infinity),
      heaps_(least_.size() * places_, {-1, -infinity}) {}

void Shortlist::insert(int row, Term column) {
  const std::span heap = std::span(heaps_).subspan(row * places_, places_);
  std::ranges::pop_heap(heap, std::greater(), &Term::value);
  heap.back() = column;
  std::ranges::push_heap(heap, std::greater(), &Term::value);
  least_[row] = heap.front().value;
}

void Shortlist::append_to(std::vector<int>& columns) const {
  for (const Term& column : heaps_) {
    if (column.index >= 0) columns.push_back(column.index);
  }
}

}  // namespace circuitlp
