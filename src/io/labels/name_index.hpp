#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/labels/spelling.hpp"
#include "io/text/name_table.hpp"

namespace circuitlp::io {

/// The text of a cell, and what it may be inside the model's names.
struct Label {
  struct Form : Spelling {
    Words words = {};
  };

  std::string text;
  std::vector<Form>
      forms;  ///< the spellings whose words all occur in the names; one if it is blank

  [[nodiscard]] bool is_blank() const { return text.empty(); }
  [[nodiscard]] bool is_familiar() const { return !is_blank() && !forms.empty(); }
};

/// Finds a model's names by their words. A name is a stem, which is its family's name, and then a
/// tail of labels. Nothing in ship_to_Leeds says where one ends, so every tail is listed.
class NameIndex {
 public:
  explicit NameIndex(std::vector<std::string> names);

  [[nodiscard]] int size() const { return static_cast<int>(names_.size()); }
  [[nodiscard]] const std::string& name(int index) const { return names_[index]; }
  [[nodiscard]] std::string_view key(int index) const { return keys_[key_of_[index]]; }

  /// The same text always gives the same label, which lives as long as the index.
  [[nodiscard]] const Label* label(std::string_view text);

  /// A tail is a key. The whole of a name is one too, if it has several words.
  [[nodiscard]] bool has_tail(std::string_view tail) const;
  /// The stems, as they are written, of the first `most` names that have this tail.
  [[nodiscard]] std::vector<std::string_view> stems(std::string_view tail, std::size_t most) const;
  /// A name of the family that this text is, or absent.
  [[nodiscard]] int member_of(std::string_view text) const;

  /// A longer name of another family that has this tail among its words, or absent. Both are keys.
  [[nodiscard]] int relative_of(std::string_view stem, std::string_view tail) const;

  struct Found {
    int index = NameTable::absent;
    int twin = NameTable::absent;  ///< another name that fits as well
    bool has_other_case = false;
    int misfit = 0;
  };

  /// The name that is made of this stem and these labels.
  [[nodiscard]] Found find(const Words& stem, std::span<const Label* const> labels,
                           DateOrder order = DateOrder::either);

 private:
  struct TailSlot {
    std::uint32_t check = 0;
    int first = NameTable::absent;  ///< of its links
  };
  struct Link {
    int name;
    int next;
  };

  [[nodiscard]] std::size_t slot_of(std::size_t hash) const;
  void add_tails();
  void try_forms(const Words& stem, std::span<const Label* const> labels, DateOrder order,
                 Found& best);
  void weigh(int index, const Words& stem, Found& best);

  std::vector<std::string> names_;
  NameTable keys_;
  std::vector<int> key_of_;      ///< by name
  std::vector<int> last_named_;  ///< by key
  std::vector<int> namesake_;    ///< by name, an earlier one with the same key
  NameTable words_;
  std::vector<int> first_with_;  ///< by word, a name that begins with it
  std::vector<TailSlot> tails_;
  std::vector<Link> links_;
  NameTable label_texts_;
  std::deque<Label> labels_;

  // The state of find(), which is kept for its memory.
  std::string wanted_;
  std::vector<const Label::Form*> chosen_;
  Words candidate_;
  int tries_left_ = 0;
};

}  // namespace circuitlp::io
