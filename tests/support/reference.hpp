#pragma once

#include <glpk.h>

#include <memory>
#include <stdexcept>
#include <vector>

#include "circuitlp/model.hpp"
#include "circuitlp/result.hpp"

// Answers from GLPK's simplex method in rational arithmetic. A test that uses this links glpk.
namespace circuitlp::testing {

struct Reference {
  Status status = Status::infeasible;
  double objective = 0;  ///< if optimal
};

inline int glpk_bound_type(double lower, double upper) {
  if (lower == upper) return GLP_FX;
  if (lower == -infinity) return upper == infinity ? GLP_FR : GLP_UP;
  return upper == infinity ? GLP_LO : GLP_DB;
}

/// Exact for small integer data. The bounds must not be crossed. Extreme numbers can
/// make the floating-point method abort, so they need `may_round` false.
inline Reference solve_exactly(const Model& model, bool may_round = true) {
  const std::unique_ptr<glp_prob, void (*)(glp_prob*)> owner(glp_create_prob(), glp_delete_prob);
  glp_prob* problem = owner.get();
  // GLPK counts from 1 and refuses an empty problem, so it gets an idle row and column as well.
  glp_add_rows(problem, model.rows() + 1);
  glp_add_cols(problem, model.columns() + 1);
  glp_set_obj_dir(problem, model.sense == Sense::minimize ? GLP_MIN : GLP_MAX);
  for (int i = 0; i < model.rows(); ++i) {
    const double lower = model.row_lower[i];
    const double upper = model.row_upper[i];
    glp_set_row_bnds(problem, i + 1, glpk_bound_type(lower, upper), lower, upper);
  }
  for (int j = 0; j < model.columns(); ++j) {
    const double lower = model.column_lower[j];
    const double upper = model.column_upper[j];
    glp_set_col_bnds(problem, j + 1, glpk_bound_type(lower, upper), lower, upper);
    glp_set_obj_coef(problem, j + 1, model.cost[j]);
    std::vector<int> rows = {0};
    std::vector<double> values = {0};
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      rows.push_back(model.matrix.index[k] + 1);
      values.push_back(model.matrix.value[k]);
    }
    glp_set_mat_col(problem, j + 1, static_cast<int>(rows.size()) - 1, rows.data(), values.data());
  }

  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.msg_lev = GLP_MSG_OFF;
  settings.it_lim = 100'000;
  if (may_round) glp_simplex(problem, &settings);  // leaves the slow exact method little to do
  if (glp_exact(problem, &settings) != 0) throw std::runtime_error("GLPK failed");
  switch (glp_get_status(problem)) {
    case GLP_OPT:
      return {Status::optimal, glp_get_obj_val(problem) + model.offset};
    case GLP_UNBND:
      return {Status::unbounded};
    case GLP_NOFEAS:
      return {Status::infeasible};
    default:
      throw std::runtime_error("GLPK reached no verdict");
  }
}

}  // namespace circuitlp::testing
