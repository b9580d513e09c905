#include "host/analyses/schedule/replication_bound.hpp"

#include <algorithm>

#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;

/// By task, and then by number of replicas less one: its least failure probability.
std::vector<std::vector<double>> least_failures(const kernels::ScheduleProblem& problem,
                                                const std::vector<double>& wcet) {
  std::vector<std::vector<double>> all(problem.tasks);
  for (int task = 0; task < problem.tasks; ++task) {
    std::vector<double>& own = all[task];
    for (int p = 0; p < problem.processors; ++p) {
      const double time = wcet[static_cast<std::size_t>(task) * problem.processors + p];
      if (time != infinity) own.push_back(kernels::failure_of(time * problem.processor_rate[p]));
    }
    std::sort(own.begin(), own.end());
    own.resize(std::min<std::size_t>(own.size(), problem.max_replicas));
    for (std::size_t k = 1; k < own.size(); ++k) own[k] *= own[k - 1];
  }
  return all;
}

}  // namespace

double bound_by_replication(const Study& study, double budget, const WorkMeter& meter) {
  const kernels::ScheduleProblem& problem = study.quick.problem;
  const auto count = static_cast<std::size_t>(problem.processors);
  if (budget == infinity || (problem.tasks + problem.edges.size()) * count * count > 1'000'000) return 0;
  const std::vector<double> wcet = wcet_table(study.model, problem.processors, meter);
  const std::vector<std::vector<double>> failures = least_failures(problem, wcet);
  double spare = budget * (1 + 1e-9);
  for (const std::vector<double>& own : failures) spare -= own.back();

  double bound = 0;
  // By edge and processor: when its router can fire there.
  std::vector<double> fires(problem.edges.size() * count);
  std::vector<double> ends(count);
  std::vector<double> arrivals(count);
  const auto delay = [&](int edge, std::size_t source, std::size_t target) {
    const double time =
        problem.route_cost(problem.edges[edge], static_cast<int>(source), static_cast<int>(target)).time;
    return time == infinity ? time : time * problem.edges[edge].amount;
  };
  for (const int task : study.graph.order) {
    meter.add(4 * count * count * (1 + study.graph.in.of(task).size()));
    const std::vector<double>& own = failures[task];
    const auto others = std::find_if(own.begin(), own.end() - 1,
                                     [&](double failure) { return failure - own.back() <= spare; }) -
                        own.begin();
    // The last of so many replicas comes no sooner than this.
    const auto last_of = [&](std::vector<double>& times) {
      std::nth_element(times.begin(), times.begin() + others, times.end());
      return times[others];
    };
    for (std::size_t p = 0; p < count; ++p) {
      double ready = 0;
      for (const int edge : study.graph.in.of(task)) {
        double first = infinity;
        for (std::size_t router = 0; router < count; ++router)
          first = std::min(first, fires[edge * count + router] + delay(edge, router, p));
        ready = std::max(ready, first);
      }
      ends[p] = ready + wcet[task * count + p];
    }
    for (const int edge : study.graph.out.of(task)) {
      for (std::size_t router = 0; router < count; ++router) {
        for (std::size_t p = 0; p < count; ++p) arrivals[p] = ends[p] + delay(edge, p, router);
        fires[edge * count + router] = last_of(arrivals);
      }
    }
    bound = std::max(bound, last_of(ends));
  }
  return bound;
}

}  // namespace ninefold::analyses::schedule
