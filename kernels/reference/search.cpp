#include "kernels/search.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/common/search/chain.hpp"
#include "kernels/reference/timeline.hpp"

namespace ninefold::kernels::reference {
namespace {

/// Computes each figure anew from its definition.
class PlainEvaluator {
 public:
  PlainEvaluator(Arena& /*arena*/, const ScheduleView& problem) : problem_(problem) {}

  [[nodiscard]] Block block(const PlanView& plan, int task) const {
    std::vector<double> hazards;
    double duration = 0;
    for (const int processor : members(plan.replicas[task])) {
      double hazard = problem_.processor_rate[processor] * problem_.wcet_of(task, processor);
      duration += problem_.wcet_of(task, processor);
      const auto charge = [&](int edge, int source, int target) {
        for (const RouteHop& hop : route(problem_, edge, source, target)) {
          hazard += problem_.link_rate[hop.link] * hop.duration;
          duration += hop.duration;
        }
      };
      for (const int edge : edges_into(problem_, task)) charge(edge, plan.routers[edge], processor);
      for (const int edge : edges_out_of(problem_, task)) charge(edge, processor, plan.routers[edge]);
      hazards.push_back(hazard);
    }
    if (hazards.size() == 1) return {hazards[0], duration};
    double failure = 1;
    for (const double hazard : hazards) failure *= -std::expm1(-hazard);
    return {std::min(-std::log1p(-failure), *std::min_element(hazards.begin(), hazards.end())), duration};
  }

  void changed_from(int /*position*/) {}

  [[nodiscard]] Times times(const PlanView& plan) const {
    PartialSchedule schedule(problem_);
    Times times;
    for (const int task : std::span(plan.order, problem_.tasks)) {
      schedule.place(task, members(plan.replicas[task]), [&](int edge) { return plan.routers[edge]; });
      double end = 0;
      for (const auto& replica : schedule.replicas[task]) end = std::max(end, replica.second);
      times.makespan = std::max(times.makespan, end);
      times.end_sum += end;
    }
    return times;
  }

 private:
  const ScheduleView& problem_;
};

}  // namespace

std::vector<Plan> search(const Context& context, const ScheduleProblem& problem,
                         std::span<const SearchJob> jobs, std::vector<Plan> starts) {
  for (std::size_t i = 0; i < jobs.size(); ++i)
    run_chain<PlainEvaluator>(context, problem, jobs[i], starts[i]);
  return starts;
}

}  // namespace ninefold::kernels::reference
