#include "circuitlp/result.hpp"

namespace circuitlp {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::infeasible:
      return "infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::time_limit:
      return "time_limit";
    case Status::step_limit:
      return "step_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::numerical_failure:
      break;
  }
  return "numerical_failure";
}

}  // namespace circuitlp
