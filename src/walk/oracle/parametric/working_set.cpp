#include "walk/oracle/parametric/working_set.hpp"

#include "base/linalg/max_tree.hpp"

namespace circuitlp {

WorkingSet::WorkingSet(const Columns& columns) : all_(columns) { renew_row(); }

void WorkingSet::narrow_to(std::span<const int> structurals) {
  place_.resize(all_.variables(), -1);
  for (const int j : variable_) place_[j] = -1;
  variable_.assign(structurals.begin(), structurals.end());
  for (int j = all_.structurals(); j < all_.variables(); ++j) variable_.push_back(j);
  is_whole_ = false;
  kept_.rows = all_.rows;
  kept_.start.resize(1);
  kept_.terms.clear();
  for (const int j : variable_) {
    place_[j] = kept_.variables();
    prefetch(all_.terms[all_.start[ahead_of(place_[j])]]);
    for (const Term& term : all_[j]) kept_.terms.push_back(term);
    kept_.close_column();
  }
  renew_row();
  work_ += 6LL * kept_.nonzeros() + 10LL * size();
}

void WorkingSet::widen() {
  is_whole_ = true;
  renew_row();
}

void WorkingSet::renew_row() {
  work_ = work();
  row_.emplace(columns(), MaxTree::padded(size()));
}

}  // namespace circuitlp
