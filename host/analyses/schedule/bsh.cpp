#include "host/analyses/schedule/bsh.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "kernels/common/bsh/options.hpp"
#include "kernels/common/numeric.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::BlockGoal;
using kernels::infinity;

/// No block passes this, so each task takes its most reliable processors.
constexpr BlockGoal utmost{.hazard = -1};

/// The least hazard that BSH can assume for each task, from the highest down. A rate needs none.
std::vector<double> hazard_floors(const Packed& packed, GoalKind kind, const WorkMeter& meter) {
  if (kind == GoalKind::failure_rate) return {};
  const auto table = kernels::tabulate_options(packed.problem, packed.outlook, meter);
  std::vector<double> floors;
  for (int task = 0; task < packed.problem.tasks; ++task) {
    const std::int64_t first = table.begin[task];
    const std::int64_t last = std::min(table.begin[task + 1], first + packed.problem.max_replicas);
    double failure = 1;
    for (std::int64_t i = first; i < last; ++i) failure *= table.options[i].failure;
    floors.push_back(std::min(kernels::hazard_of(failure), table.options[first].hazard));
  }
  std::sort(floors.rbegin(), floors.rend());
  return floors;
}

/// The tasks share a hazard budget equally, after those that need more have taken their floor. If
/// the floors use it all up, worst-case transfers are no guide, and each task gets its plain share.
double hazard_share(double budget, const std::vector<double>& floors) {
  double left = budget;
  for (std::size_t i = 0; i < floors.size(); ++i) {
    const double share = left / static_cast<double>(floors.size() - i);
    if (floors[i] <= share) return share;
    left -= floors[i];
  }
  return budget / static_cast<double>(floors.size());
}

BlockGoal block_goal(double goal, const std::vector<double>& floors, bool credit) {
  if (goal < 0) return utmost;
  if (goal == infinity) return {.hazard = infinity};
  if (floors.empty()) return {.rate = std::min(goal, 1e150), .credit_transfers = credit};
  return {.hazard = hazard_share(kernels::hazard_of(goal), floors)};
}

class Repairs {
 public:
  Repairs(const Study& study, const std::vector<double>& goals)
      : study_(study),
        context_(study.run.context()),
        goals_(goals),
        best_(goals.size()),
        open_(goals.size()) {
    // A sweep has launched the first runs of all its models together. One model's repairs fill no GPU.
    context_.only_wide = context_.only_wide || !study.first_plans.empty();
    std::iota(open_.begin(), open_.end(), 0);
  }

  [[nodiscard]] bool done() const { return open_.empty(); }
  std::vector<DesignPtr> take() { return std::move(best_); }

  /// The paper's run. For a rate, a second one follows that gives blocks no credit for the
  /// duration of transfers, since those may turn out local.
  void try_goals(const Packed& packed) {
    const std::vector<double> floors = hazard_floors(packed, study_.goal_kind, study_.run.meter());
    for (const bool credit : {true, false}) {
      if (done() || (!credit && (!floors.empty() || !packed.problem.links_contend))) return;
      std::vector<BlockGoal> blocks;
      for (const std::size_t i : open_) blocks.push_back(block_goal(goals_[i], floors, credit));
      offer(run(packed, blocks));
    }
  }

  void try_utmost(const Packed& packed) {
    if (!done()) offer(std::vector(open_.size(), run(packed, {utmost}).front()));
  }

 private:
  [[nodiscard]] std::vector<DesignPtr> run(const Packed& packed, const std::vector<BlockGoal>& blocks) const {
    if (!study_.first_plans.empty()) return verify(study_, packed, std::exchange(study_.first_plans, {}));
    const std::size_t group = goals_at_once(packed.problem, blocks.size());
    std::vector<DesignPtr> designs;
    finishes([&] {
      for (std::size_t first = 0; first < blocks.size(); first += group) {
        const auto some = std::span(blocks).subspan(first, std::min(group, blocks.size() - first));
        const std::vector<DesignPtr> found =
            verify(study_, packed, kernels::bsh(context_, packed.problem, packed.outlook, some));
        designs.insert(designs.end(), found.begin(), found.end());
      }
    });
    designs.resize(blocks.size());
    return designs;
  }

  /// Plans count only once they are checked. Under a time limit, a large model takes a few goals at a
  /// time, so that the limit does not cost all of them.
  [[nodiscard]] std::size_t goals_at_once(const kernels::ScheduleShape& shape, std::size_t goals) const {
    const bool large = goals * (shape.tasks + shape.edge_count) > 100'000;
    if (!large || !study_.run.has_time_limit() || (context_.backend == Backend::cuda && !context_.only_wide))
      return goals;
    return 2 * static_cast<std::size_t>(kernels::worker_count(context_));
  }

  /// One design for each open goal, or null.
  void offer(const std::vector<DesignPtr>& designs) {
    for (std::size_t k = 0; k < open_.size(); ++k) {
      DesignPtr& best = best_[open_[k]];
      if (designs[k] && (!best || risk(study_, *designs[k]) < risk(study_, *best))) best = designs[k];
    }
    std::erase_if(open_, [&](std::size_t i) { return best_[i] && risk(study_, *best_[i]) <= goals_[i]; });
  }

  const Study& study_;
  kernels::Context context_;
  const std::vector<double>& goals_;
  std::vector<DesignPtr> best_;
  std::vector<std::size_t> open_;
};

/// The grace after a time limit is too short to finish and check a plan of a large model. So one is made in
/// a hurry beforehand, for the tightest goal. Null if there is no need.
DesignPtr fallback_design(const Study& study, const std::vector<double>& goals) {
  const kernels::ScheduleProblem& problem = study.quick.problem;
  const bool large = problem.wcet.size() / 32 + problem.tasks + problem.edge_count > 20'000;
  if (!large || !study.run.has_time_limit() || !study.first_plans.empty()) return nullptr;
  kernels::Context hurried = study.run.context();
  hurried.should_stop = [] { return true; };
  const std::vector<BlockGoal> blocks = first_blocks(
      study.quick, study.goal_kind, {*std::min_element(goals.begin(), goals.end())}, study.run.meter());
  return verify(study, study.quick, kernels::bsh(hurried, problem, study.quick.outlook, blocks)).front();
}

}  // namespace

std::vector<BlockGoal> first_blocks(const Packed& packed, GoalKind kind, const std::vector<double>& goals,
                                    const WorkMeter& meter) {
  const std::vector<double> floors = hazard_floors(packed, kind, meter);
  std::vector<BlockGoal> blocks;
  blocks.reserve(goals.size());
  for (const double goal : goals) blocks.push_back(block_goal(goal, floors, true));
  return blocks;
}

std::vector<DesignPtr> run_bsh(const Study& study, const std::vector<double>& goals) {
  Repairs repairs(study, goals);
  DesignPtr fallback;
  finishes([&] {
    fallback = fallback_design(study, goals);
    repairs.try_goals(study.quick);
    const Packed* reliable = repairs.done() ? nullptr : study.most_reliable();
    if (reliable != nullptr) repairs.try_goals(*reliable);
    repairs.try_utmost(study.quick);
    if (reliable != nullptr) repairs.try_utmost(*reliable);
  });
  std::vector<DesignPtr> designs = repairs.take();
  std::replace(designs.begin(), designs.end(), DesignPtr(), fallback);
  return designs;
}

}  // namespace ninefold::analyses::schedule
