#include "host/analyses/schedule/design.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/recorder.hpp"
#include "kernels/common/timeline.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule {
namespace {

Schedule lay_out(const kernels::ScheduleProblem& problem, const kernels::Plan& plan, Schedule spare) {
  const kernels::ScheduleView view = problem.view(kernels::InPlace{});
  kernels::OnHost<kernels::Timeline> timeline(view);
  timeline->clear();

  std::size_t replicas = 0;
  std::size_t transfers = 0;
  for (const kernels::ReplicaSet& set : plan.replicas) replicas += set.count;
  for (const kernels::PackedEdge& edge : problem.edges)
    transfers += plan.replicas[edge.from].count + plan.replicas[edge.to].count - 1;
  spare.replicas.reserve(replicas);
  spare.transfers.reserve(transfers);
  spare.routers.reserve(plan.routers.size());
  Recorder recorder(std::move(spare));
  for (const int task : plan.order)
    timeline->place(task, plan.replicas.data(), plan.routers.data(), recorder);
  Schedule schedule = std::move(recorder).finish();
  for (std::size_t edge = 0; edge < plan.routers.size(); ++edge)
    schedule.routers.push_back({edge, plan.routers[edge]});
  return schedule;
}

DesignPtr verify_one(const Study& study, const Packed& packed, kernels::Plan plan, Schedule& spare) {
  Schedule schedule = lay_out(packed.problem, plan, std::exchange(spare, {}));
  const ScheduleCheck checked = check_schedule(study.model, schedule);
  if (!checked.valid())
    throw std::logic_error("a schedule failed its check: " + checked.violations.front().message);
  if (!study.keeps_transfers) spare.transfers.swap(schedule.transfers);
  const auto weakest = std::max_element(checked.task_failure.begin(), checked.task_failure.end());
  return std::make_shared<Design>(Design{&packed, std::move(plan), std::move(schedule),
                                         checked.figures.value(),
                                         static_cast<std::size_t>(weakest - checked.task_failure.begin())});
}

}  // namespace

const Packed* Study::careful() const {
  if (!careful_cache) {
    auto other = std::make_unique<Packed>(pack(model, graph, max_replicas, Preference::reliability));
    const bool same =
        other->problem.route_links == quick.problem.route_links && other->problem.wcet == quick.problem.wcet;
    careful_cache = same || other->stranded ? nullptr : std::move(other);
  }
  return careful_cache->get();
}

std::vector<DesignPtr> verify(const Study& study, const Packed& packed, std::vector<kernels::Plan> plans) {
  // Neighbouring goals often give the same plan.
  std::vector<std::size_t> distinct;
  for (std::size_t i = 0; i < plans.size(); ++i) {
    if (i == 0 || plans[i] != plans[i - 1]) distinct.push_back(i);
  }
  std::vector<DesignPtr> designs(plans.size());
  // Long ranges reuse more memory, and short ones share the work better.
  const std::int64_t count = std::ssize(distinct);
  const std::int64_t workers = kernels::worker_count(study.run.context());
  const std::int64_t range = study.keeps_transfers ? 1 : count / workers + 1;
  kernels::parallel_ranges(study.run.context(), count, range, [&](std::int64_t first, std::int64_t last) {
    Schedule spare;
    for (std::int64_t k = first; k < last; ++k)
      designs[distinct[k]] = verify_one(study, packed, std::move(plans[distinct[k]]), spare);
  });
  for (std::size_t i = 1; i < designs.size(); ++i) designs[i] = designs[i] ? designs[i] : designs[i - 1];
  return designs;
}

double risk(const Study& study, const Design& design) { return goal_figure(design.figures, study.goal_kind); }

}  // namespace ninefold::analyses::schedule
