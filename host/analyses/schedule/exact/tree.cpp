#include "host/analyses/schedule/exact/tree.hpp"

#include <algorithm>

#include "kernels/common/bits.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::schedule::exact {
namespace {

/// So much lower that the rough hazards of a partial schedule can tell.
constexpr double clearly_safer = 1 - 1e-3;

/// The hazard is not limited if no schedule without replication can miss the goal.
Limits limits_of(const Choices& choices, Seek seek, double goal, double makespan, const Design& known) {
  const bool by_rate = choices.study.goal_kind == GoalKind::failure_rate && goal != kernels::infinity;
  const Limits limits{makespan, by_rate ? goal : 0, by_rate ? 0 : kernels::hazard_of(std::min(goal, 1.0))};
  if (seek == Seek::safest) {
    const double hazard = std::min(kernels::hazard_of(known.figures.failure_probability.value()), 1e300);
    return {makespan, limits.rate, limits.hazard, hazard * clearly_safer};
  }
  const bool safe = by_rate ? choices.worst_rate <= goal : choices.worst_hazard <= limits.hazard;
  return safe ? Limits{makespan, 0, kernels::infinity} : limits;
}

double budget_of(const kernels::ScheduleShape& shape, const Limits& limits) {
  return std::min(limits.hazard + limits.rate * (shape.processors + shape.links) * limits.makespan,
                  limits.most_hazard);
}

}  // namespace

Tree::Tree(const Choices& choices, Seek seek, double goal, double horizon, bool whole_times,
           const Design& known)
    : context_(choices.study.run.context()),
      seek_(seek),
      whole_times_(whole_times),
      limits_(limits_of(choices, seek, goal, horizon, known)),
      remaining_(choices, budget_of(choices.study.quick.problem, limits_)),
      stack_{Partial(choices, remaining_)},
      hosts_(choices.subsets.size()),
      makespan_(limits_.makespan) {
  for (const Replica& replica : known.schedule.replicas)
    hosts_[replica.task] |= kernels::bit(static_cast<int>(replica.processor));
}

std::optional<double> Tree::search(double end, std::uint32_t fixed, double& work) {
  fixed_ = fixed;
  work_ = next_look_ = work;
  if (seek_ != Seek::safest) lower_limit(end);
  branch(0, [](Partial& /*root*/) {});
  work = work_;
  return work_ > 0 ? std::optional(bound_) : std::nullopt;
}

void Tree::lower_limit(double end) {
  bound_ = end;
  limits_.makespan = whole_times_ ? std::ceil(end) - 1 : end * (1 - 1e-13) - 1e-300;
}

/// Makes one more choice on a copy of the node at `depth`, and goes on from there.
template <class Choose>
void Tree::branch(std::size_t depth, const Choose& choose) {
  if (work_ < next_look_) {
    next_look_ = work_ - 1e5;
    if (context_.should_stop()) work_ = 0;
  }
  if (work_ <= 0) return;
  if (stack_.size() == depth + 1) stack_.push_back(stack_.back());
  Partial& next = stack_[depth + 1] = stack_[depth];
  choose(next);
  if (next.settle(limits_, work_) && work_ > 0) descend(depth + 1);
}

void Tree::descend(std::size_t depth) {
  const Partial& node = stack_[depth];
  const auto router = node.open_router();
  const bool forced = router && kernels::count_bits(router->second) == 1;
  if (!forced && node.placed() < std::ssize(hosts_)) {
    const int task = remaining_.order()[node.placed()];
    for (const Subset& subset : remaining_.subsets(task)) {
      if (!kernels::has_bit(fixed_, task) || subset.hosts == hosts_[task])
        branch(depth, [&](Partial& next) { next.place(subset.hosts); });
    }
  } else if (router) {
    for (const int place : kernels::SetBits{router->second})
      branch(depth, [&](Partial& next) { next.set_router(router->first, place); });
  } else if (const auto clash = node.network().clash()) {
    branch(depth, [&](Partial& next) { next.put_before(clash->first, clash->second); });
    branch(depth, [&](Partial& next) { next.put_before(clash->second, clash->first); });
  } else if (const auto open = node.open_route()) {
    for (const Route& route : node.transfer(*open).way->routes)
      branch(depth, [&](Partial& next) { next.set_route(*open, route); });
  } else {
    conclude(node);
  }
}

void Tree::conclude(const Partial& leaf) {
  const double end = leaf.network().last_end();
  const bool met = leaf.meets_goal(limits_);
  if (seek_ == Seek::bound || (seek_ == Seek::shortest && met)) lower_limit(end);
  if (!met || (seek_ != Seek::safest && end >= makespan_)) return;
  if (seek_ == Seek::safest) limits_.most_hazard = leaf.hazard() > 0 ? leaf.hazard() * clearly_safer : -1;
  makespan_ = end;
  best_ = leaf.timetable();
  std::fill(hosts_.begin(), hosts_.end(), 0);
  for (const kernels::Entry& entry : best_->entries) {
    if (entry.kind == kernels::EntryKind::replica) hosts_[entry.subject] |= kernels::bit(entry.processor);
  }
}

}  // namespace ninefold::analyses::schedule::exact
