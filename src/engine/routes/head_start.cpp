#include "engine/routes/head_start.hpp"

#include <cstdint>
#include <utility>

#include "base/model/stacked.hpp"

namespace circuitlp {
namespace {

/// About what a start and a first walk take.
constexpr std::int64_t head_passes = 500;
constexpr std::int64_t least_head_work = 10'000'000;

std::int64_t head_work(const Model& model) { return head_passes * Stacked(model).pass(); }

}  // namespace

bool HeadStart::pays(const Model& model) { return head_work(model) >= least_head_work; }

HeadStart::HeadStart(const Model& model)
    : presolve_(model),
      dual_(std::make_unique<SimplexRoute>(model, "dual",
                                           SimplexRoute::Plan{.presolve = &presolve_})),
      errand_({}, [this, work = head_work(model)](Watch& own) {
        dual_->prepare(own);
        if (!own.should_stop()) dual_->run(work, 1, own);
      }) {}

std::unique_ptr<SimplexRoute> HeadStart::take_route(Watch& watch) {
  errand_.wait(watch);
  return std::move(dual_);
}

}  // namespace circuitlp
