#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace circuitlp::io {

/// Numbers distinct names 0, 1, 2, ... and finds them again. Reading a large model is mostly
/// this look-up, so the table is flat, with open addressing.
class NameTable {
 public:
  static constexpr int absent = -1;

  [[nodiscard]] int find(std::string_view name) const;
  /// Starts to fetch from memory what find(name) will need.
  void prefetch(std::string_view name) const;
  /// Gives the next number to a name that is absent.
  int add(std::string_view name);

  [[nodiscard]] int size() const { return static_cast<int>(ends_.size()) - 1; }
  /// Valid until the next add().
  [[nodiscard]] std::string_view operator[](int index) const {
    return {characters_.data() + ends_[index], ends_[index + 1] - ends_[index]};
  }

  /// `wish` if it is absent, and otherwise the first absent one of wish_2, wish_3, ...
  [[nodiscard]] std::string unused(const std::string& wish) const;

 private:
  struct Slot {
    std::uint64_t key = 0;  ///< a short name itself, which saves a visit to characters_, or a hash
    std::uint32_t length = 0;
    int index = absent;
  };

  [[nodiscard]] std::size_t home(std::uint64_t key) const;
  void place(Slot slot);

  std::vector<Slot> slots_ = std::vector<Slot>(16);  ///< a power of two, at most half full
  std::string characters_;
  std::vector<std::size_t> ends_ = {0};
};

}  // namespace circuitlp::io
