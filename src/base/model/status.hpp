#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "circuitlp/result.hpp"

namespace circuitlp {

/// How a solve came to its end. The command's exit status follows from it.
enum class StatusKind { proved, near_enough, stopped, failed };

struct StatusRow {
  Status status;
  std::string_view name;  ///< in results, and in Python
  StatusKind kind;
};

inline constexpr std::array status_rows = {
    StatusRow{Status::optimal, "optimal", StatusKind::proved},
    StatusRow{Status::infeasible, "infeasible", StatusKind::proved},
    StatusRow{Status::unbounded, "unbounded", StatusKind::proved},
    StatusRow{Status::time_limit, "time_limit", StatusKind::stopped},
    StatusRow{Status::step_limit, "step_limit", StatusKind::stopped},
    StatusRow{Status::interrupted, "interrupted", StatusKind::stopped},
    StatusRow{Status::numerical_failure, "numerical_failure", StatusKind::failed},
    StatusRow{Status::within_gap, "within_gap", StatusKind::near_enough},
};

/// A value that is no status counts as a failure.
[[nodiscard]] constexpr const StatusRow& row_of(Status status) {
  const auto row = std::ranges::find(status_rows, status, &StatusRow::status);
  if (row != status_rows.end()) return *row;
  return *std::ranges::find(status_rows, Status::numerical_failure, &StatusRow::status);
}

[[nodiscard]] constexpr std::optional<Status> status_named(std::string_view name) {
  const auto row = std::ranges::find(status_rows, name, &StatusRow::name);
  return row == status_rows.end() ? std::nullopt : std::optional(row->status);
}

}  // namespace circuitlp
