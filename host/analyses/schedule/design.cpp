#include "host/analyses/schedule/design.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/recorder.hpp"
#include "host/analyses/schedule/timetable.hpp"
#include "kernels/common/timeline.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule {
namespace {

using schedule::lay_out;

Schedule lay_out(const kernels::ScheduleProblem& problem, const kernels::Plan& plan, const WorkMeter& meter) {
  const kernels::ScheduleView view = problem.view(kernels::InPlace{});
  kernels::OnHost<kernels::Timeline> timeline(view);
  timeline->clear();

  std::size_t replicas = 0;
  std::size_t transfers = 0;
  for (const kernels::ReplicaSet& set : plan.replicas) replicas += set.count;
  for (const kernels::PackedEdge& edge : problem.edges)
    transfers += plan.replicas[edge.from].count + plan.replicas[edge.to].count - 1;
  Recorder recorder;
  recorder.schedule.replicas.reserve(replicas);
  recorder.schedule.transfers.reserve(transfers);
  recorder.schedule.routers.reserve(plan.routers.size());
  for (const int task : plan.order) {
    meter.add(20 * problem.input_steps(task));
    timeline->place(task, plan.replicas.data(), plan.routers.data(), recorder);
  }
  Schedule schedule = std::move(recorder.schedule);
  for (std::size_t edge = 0; edge < plan.routers.size(); ++edge)
    schedule.routers.push_back({edge, plan.routers[edge]});
  return schedule;
}

DesignPtr verify_one(const Study& study, const Packed& packed, Schedule schedule) {
  const ScheduleCheck checked = check_schedule(study.model, schedule, study.run.meter());
  if (!checked.valid())
    throw std::logic_error("a schedule failed its check: " + checked.violations.front().message);
  const auto weakest = std::max_element(checked.task_failure.begin(), checked.task_failure.end());
  return std::make_shared<Design>(Design{&packed, std::move(schedule), checked.figures.value(),
                                         static_cast<std::size_t>(weakest - checked.task_failure.begin())});
}

template <class Plan>
std::vector<DesignPtr> verify_all(const Study& study, const Packed& packed, std::vector<Plan> plans) {
  // Neighbouring goals often give the same plan.
  std::vector<std::size_t> distinct;
  for (std::size_t i = 0; i < plans.size(); ++i) {
    if (i == 0 || plans[i] != plans[i - 1]) distinct.push_back(i);
  }
  std::vector<DesignPtr> designs(plans.size());
  kernels::parallel_for(study.run.context(), distinct.size(), [&](std::size_t k) {
    designs[distinct[k]] = verify_one(
        study, packed, lay_out(packed.problem, std::exchange(plans[distinct[k]], {}), study.run.meter()));
  });
  for (std::size_t i = 1; i < designs.size(); ++i) designs[i] = designs[i] ? designs[i] : designs[i - 1];
  return designs;
}

}  // namespace

const Packed* Study::careful() const {
  if (!careful_cache) {
    auto other =
        std::make_unique<Packed>(pack(model, graph, max_replicas, Preference::reliability, run.meter()));
    const bool same =
        other->problem.route_links == quick.problem.route_links && other->problem.wcet == quick.problem.wcet;
    careful_cache = same || other->stranded ? nullptr : std::move(other);
  }
  return careful_cache->get();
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
