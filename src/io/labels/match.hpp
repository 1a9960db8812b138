#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "io/labels/orders.hpp"

namespace circuitlp::io {

/// Words around a table, which may say of which family it is.
struct Caption {
  enum Kind {
    sheet,
    title,
    index,  ///< the heading of some labels, which counts only if it is the family's whole name
  };

  std::string text;
  Kind kind = title;
};

/// What the captions say of a family, from least to most.
enum class Naming { none, mentioned, named };

/// One way to make names of a table's labels.
struct Match {
  std::string stem;                ///< empty if the labels hold the family too
  std::vector<std::size_t> order;  ///< of the indices in the names
  DateOrder dates = DateOrder::either;
  Naming naming = Naming::none;
  int closeness = 0;  ///< tells families of one naming apart

  std::vector<int> found = {};  ///< by entry: its name's number, or absent
  /// By index: the labels that are in a name that was found.
  std::vector<std::unordered_set<const Label*>> known = {};
  std::size_t hits = 0;
  std::size_t misses = 0;     ///< entries that matter and have no name
  std::size_t strangers = 0;  ///< entries with a label that is not known
  std::optional<std::size_t> first_in_other_case = {};

  [[nodiscard]] NameIndex::Found find(NameIndex& names, std::span<const Label* const> entry) const;
  /// Whether an entry that has no name may have one but for a gap in a sparse family.
  [[nodiscard]] bool knows_all(std::span<const Label* const> entry) const;
};

struct Matches {
  Match best;
  /// These fit as well as the best does, with nothing to choose between them.
  std::optional<Match> other_family = {};
  std::optional<Match> other_dates = {};
  std::optional<Match> other_order = {};
};

/// The family, and the order of its indices, that has the entries. Every index is used.
[[nodiscard]] std::optional<Matches> match_labels(NameIndex& names, const Entries& entries,
                                                  std::span<const Caption> captions);

}  // namespace circuitlp::io
