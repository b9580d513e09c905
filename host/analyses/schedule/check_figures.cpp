#include <algorithm>
#include <cmath>

#include "host/analyses/schedule/check_parts.hpp"

namespace ninefold::analyses::schedule {

// Sums are kept in long double, so that unreplicated work on processors of rate r gives the
// failure rate r to the last bit, and meets a goal of r.
bool compute_figures(const ScheduleParts& parts, ScheduleCheck& result) {
  const Model& model = parts.model;
  const Schedule& schedule = parts.schedule;
  ScheduleFigures figures;
  long double utilization = 0;
  std::vector<long double> hazards(schedule.replicas.size());
  const auto charge = [&](const Replica* replica, const std::optional<Rate>& rate, long double duration) {
    hazards[replica - schedule.replicas.data()] += rate.value().value() * duration;
    utilization += duration;
  };
  for (const Replica& replica : schedule.replicas) {
    charge(&replica, model.processors[replica.processor].failure_rate, parts.duration(replica));
    figures.makespan = std::max(figures.makespan, replica.end);
  }
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges[transfer.edge];
    const Replica* owner = transfer.leg == Leg::gather ? parts.replica_on(edge.from, transfer.source)
                                                       : parts.replica_on(edge.to, transfer.target);
    for (std::size_t h = 0; h < transfer.hops.size(); ++h) {
      const Hop& hop = transfer.hops[h];
      if (!parts.repeats(transfer, h))
        charge(owner, model.links[hop.link].failure_rate, parts.duration(transfer, hop));
    }
  }

  long double total = 0;
  std::vector<long double> block;
  result.task_failure.reserve(model.tasks.size());
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    block.clear();
    for (const Replica* replica : parts.replicas[task])
      block.push_back(hazards[replica - schedule.replicas.data()]);
    const long double hazard = parallel_hazard(block);
    total += hazard;
    result.task_failure.emplace_back(-std::expm1(-static_cast<double>(hazard)));
  }
  figures.failure_probability = static_cast<double>(-std::expm1(-total));
  figures.failure_rate = utilization > 0 ? static_cast<double>(total / utilization) : 0;
  figures.utilization = static_cast<double>(utilization);
  figures.mean_replicas =
      static_cast<double>(schedule.replicas.size()) / static_cast<double>(model.tasks.size());
  result.figures = figures;
  // Without redundancy both rules are a plain series, and this one keeps more digits.
  bool redundant = schedule.replicas.size() > model.tasks.size();
  for (std::size_t edge = 0; parts.direct && !redundant && edge < model.edges.size(); ++edge)
    redundant = parts.transfers[edge].size() > 1;
  if (!parts.direct || !redundant) return true;
  result.figures->failure_probability = NAN;
  result.figures->failure_rate = NAN;
  return false;
}

}  // namespace ninefold::analyses::schedule
