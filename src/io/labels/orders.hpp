#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "io/labels/name_index.hpp"

namespace circuitlp::io {

/// The cells of a table that hold values, each as its labels, with one for each of the indices.
struct Entries {
  std::size_t indices = 0;
  std::vector<const Label*> labels = {};
  /// By entry: it is other than 0 or empty, so the model must have a place for it.
  std::vector<bool> matters = {};

  [[nodiscard]] std::size_t size() const { return matters.size(); }
  [[nodiscard]] std::span<const Label* const> operator[](std::size_t entry) const {
    return std::span(labels).subspan(entry * indices, indices);
  }
  void add(std::span<const Label* const> entry, bool has_value) {
    labels.insert(labels.end(), entry.begin(), entry.end());
    matters.push_back(has_value);
  }
  /// A few hundred, from all over the table, with those that matter first.
  [[nodiscard]] Entries sample() const;
};

/// Some of the indices, in an order in which their labels end the model's names.
struct IndexOrder {
  std::vector<std::size_t> indices;
  std::vector<std::string> tails;  ///< the distinct ones that entries have in this order
  std::size_t evidence = 0;        ///< the labels in those tails
};

/// Builds the tails from the right, so an order that no name ends in is dropped with its first
/// wrong label. The table's own order is tried first. The entries should be a sample.
[[nodiscard]] std::vector<IndexOrder> find_orders(const NameIndex& names, const Entries& entries);

}  // namespace circuitlp::io
