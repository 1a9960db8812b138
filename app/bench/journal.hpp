#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <tuple>

#include "bench/models.hpp"
#include "circuitlp/output.hpp"

namespace circuitlp::app {

/// One run of one variant on one model.
struct Record {
  std::string model;
  std::string variant;
  std::string status;  ///< of the result, or "unreadable" or "error"
  std::optional<double> objective;
  std::int64_t steps = 0;
  std::int64_t pivots = 0;
  double seconds = 0;  ///< from the feasible start to the checked answer
  double first_direction = 0;
  double first_phase_one = 0;
  double start_seconds = 0;  ///< of the one search for the start that all variants share
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t nonzeros = 0;
  double time_limit = 0;
  std::string version;
  std::string checksum;
  std::string note;  ///< printable

  [[nodiscard]] bool is_solved() const { return status == "optimal" || status == "unbounded"; }
};

/// The runs made so far, in memory and in a CSV that grows row by row.
class Journal {
 public:
  /// Takes up the rows that the file has already, but for a last one that was cut short. The file
  /// may be null. Throws InputError, and changes nothing, if it holds anything else, was made with
  /// another time limit, or is in use.
  Journal(OutputFile* file, const std::string& path, double time_limit);

  /// Null if that run has not been made.
  [[nodiscard]] const Record* find(const ModelEntry& model, std::string_view variant) const;
  /// Whether there are rows for this name, but only from a file with other content.
  [[nodiscard]] bool has_changed(const ModelEntry& model) const;
  /// Throws InputError if the row cannot be written. It is kept in memory even so.
  void add(const Record& record);

 private:
  /// Keeps other benchmarks away from a file for as long as it lives.
  class Lock {
   public:
    explicit Lock(const std::string& path);
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock();

   private:
    int descriptor_;
  };

  std::string take_up(const std::string& path, double time_limit);

  OutputFile* file_;
  std::optional<Lock> lock_;
  std::map<std::tuple<std::string, std::string, std::string>, Record>
      records_;  ///< by model, checksum and variant
};

}  // namespace circuitlp::app
