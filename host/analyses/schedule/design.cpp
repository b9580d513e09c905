#include "host/analyses/schedule/design.hpp"

#include <algorithm>
#include <utility>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/findings.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/recorder.hpp"
#include "host/analyses/schedule/timetable.hpp"
#include "host/faults/routed_points.hpp"
#include "kernels/common/timeline.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule {
namespace {

using schedule::lay_out;

/// Reuses the memory of the `spare` transfers.
Schedule lay_out(const kernels::ScheduleProblem& problem, const kernels::Plan& plan, const WorkMeter& meter,
                 std::vector<Transfer> spare) {
  const kernels::ScheduleView view = problem.view(kernels::InPlace{});
  kernels::OnHost<kernels::Timeline> timeline(view);
  timeline->clear();

  std::size_t replicas = 0;
  std::size_t transfers = 0;
  for (const kernels::ReplicaSet& set : plan.replicas) replicas += set.count;
  for (const kernels::PackedEdge& edge : problem.edges)
    transfers += plan.replicas[edge.from].count + plan.replicas[edge.to].count - 1;
  Recorder recorder{{.transfers = std::move(spare)}};
  recorder.schedule.replicas.reserve(replicas);
  recorder.schedule.transfers.reserve(transfers);
  recorder.schedule.routers.reserve(plan.routers.size());
  for (const int task : plan.order) {
    meter.add(20 * problem.input_steps(task));
    timeline->place(task, plan.replicas.data(), plan.routers.data(), recorder);
  }
  Schedule schedule = std::move(recorder.schedule);
  schedule.transfers.resize(recorder.transfers);
  for (std::size_t edge = 0; edge < plan.routers.size(); ++edge)
    schedule.routers.push_back({edge, plan.routers[edge]});
  return schedule;
}

/// Leaves in `spare` the transfers that the design does without.
DesignPtr verify_one(const Study& study, const Packed& packed, Schedule schedule,
                     std::vector<Transfer>& spare) {
  const ScheduleCheck checked = check_schedule(study.model, schedule, study.run.meter());
  insist_on(checked, "a schedule");
  const auto weakest = std::max_element(checked.task_failure.begin(), checked.task_failure.end());
  auto design =
      std::make_shared<Design>(Design{&packed, std::move(schedule), checked.figures.value(),
                                      static_cast<std::size_t>(weakest - checked.task_failure.begin())});
  if (study.figures_only && untimed_hop_warning(study.model, design->schedule).empty()) {
    design->faults = faults::routed_tolerance(study.model, study.graph, design->schedule);
    if (design->faults) spare = std::exchange(design->schedule.transfers, {});
  }
  return design;
}

template <class Plan>
std::vector<DesignPtr> verify_all(const Study& study, const Packed& packed, std::vector<Plan> plans) {
  // Nearby goals often give the same plan.
  constexpr std::size_t nearby = 16;
  std::vector<std::size_t> distinct;
  std::vector<std::size_t> same_as(plans.size());
  for (std::size_t i = 0; i < plans.size(); ++i) {
    const auto recent = std::span(distinct).last(std::min(nearby, distinct.size()));
    const auto same =
        std::find_if(recent.rbegin(), recent.rend(), [&](std::size_t j) { return plans[j] == plans[i]; });
    same_as[i] = same != recent.rend() ? *same : distinct.emplace_back(i);
  }
  std::vector<DesignPtr> designs(plans.size());
  const kernels::Context& context = study.run.context();
  const std::int64_t each =
      study.figures_only ? 1 + std::ssize(distinct) / kernels::worker_count(context) : 1;
  kernels::parallel_ranges(context, std::ssize(distinct), each, [&](std::int64_t first, std::int64_t last) {
    std::vector<Transfer> spare;
    for (const std::size_t i : std::span(distinct).subspan(first, last - first)) {
      const Plan plan = std::exchange(plans[i], {});
      if constexpr (std::is_same_v<Plan, kernels::Plan>) {
        designs[i] = verify_one(
            study, packed, lay_out(packed.problem, plan, study.run.meter(), std::exchange(spare, {})), spare);
      } else {
        designs[i] = verify_one(study, packed, lay_out(packed.problem, plan, study.run.meter()), spare);
      }
    }
  });
  for (std::size_t i = 0; i < designs.size(); ++i) designs[i] = designs[same_as[i]];
  return designs;
}

}  // namespace

const Packed* Study::most_reliable() const {
  if (!most_reliable_cache) {
    auto other =
        std::make_unique<Packed>(pack(model, graph, max_replicas, Preference::reliability, run.meter()));
    const bool same =
        other->problem.route_links == quick.problem.route_links && other->problem.wcet == quick.problem.wcet;
    most_reliable_cache = same || other->stranded ? nullptr : std::move(other);
  }
  return most_reliable_cache->get();
}

std::vector<DesignPtr> verify(const Study& study, const Packed& packed, std::vector<kernels::Plan> plans) {
  return verify_all(study, packed, std::move(plans));
}

std::vector<DesignPtr> verify(const Study& study, const Packed& packed,
                              std::vector<kernels::Timetable> tables) {
  return verify_all(study, packed, std::move(tables));
}

double risk(const Study& study, const Design& design) { return goal_figure(design.figures, study.goal_kind); }

}  // namespace ninefold::analyses::schedule
