#include "host/analyses/schedule/constructions.hpp"

#include <algorithm>
#include <utility>

#include "kernels/common/bsh/router_choice.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;
using kernels::Plan;
using kernels::ReplicaSet;

/// When one processor is idle.
class Gaps {
 public:
  [[nodiscard]] double earliest(double ready, double length) const {
    for (const auto& [from, to] : gaps_) {
      if (std::max(from, ready) + length <= to) return std::max(from, ready);
    }
    return std::max(free_, ready);
  }

  /// `start` comes from `earliest`.
  void book(double start, double end) {
    const auto gap = std::find_if(gaps_.begin(), gaps_.end(), [&](const auto& idle) {
      return idle.first <= start && end <= idle.second;
    });
    if (gap == gaps_.end()) {
      if (start > free_) gaps_.emplace_back(free_, start);
      free_ = end;
    } else {
      const double from = std::exchange(gap->first, end);
      if (start > from) gaps_.emplace(gap, from, start);
      std::erase_if(gaps_, [](const auto& idle) { return idle.first >= idle.second; });
    }
    // Old gaps are rarely of use, and keeping them all would make the schedule quadratic.
    if (gaps_.size() > most_gaps) gaps_.erase(gaps_.begin());
  }

 private:
  static constexpr std::size_t most_gaps = 32;
  std::vector<std::pair<double, double>> gaps_;
  double free_ = 0;
};

/// The `count` usable processors of least `cost`.
template <class Cost>
ReplicaSet cheapest(const kernels::ScheduleProblem& problem, int task, int count, const Cost& cost) {
  std::vector<std::pair<double, int>> options;
  for (int p = 0; p < problem.processors; ++p) {
    if (problem.wcet_of(task, p) != infinity) options.emplace_back(cost(p), p);
  }
  const auto last = options.begin() + std::min<std::ptrdiff_t>(count, std::ssize(options));
  std::partial_sort(options.begin(), last, options.end());
  ReplicaSet set;
  for (auto option = options.begin(); option != last; ++option) kernels::insert(set, option->second);
  return set;
}

std::vector<int> by_urgency(const Packed& packed, const Graph& graph, const WorkMeter& meter) {
  std::vector<int> order = graph.order;
  std::stable_sort(order.begin(), order.end(), meter.counting([&](int a, int b) {
    return packed.outlook[a].remaining > packed.outlook[b].remaining;
  }));
  return order;
}

void choose_routers(const kernels::ScheduleProblem& problem, Plan& plan, const WorkMeter& meter) {
  const kernels::ScheduleView view = problem.view(kernels::InPlace{});
  kernels::OnHost<kernels::Timeline> timeline(view);
  kernels::OnHost<kernels::RouterChoice> routers(view);
  timeline->clear();
  for (const int task : plan.order) {
    meter.add(problem.input_steps(task) * problem.max_replicas);
    routers->place(*timeline, kernels::view_of(plan), task);
  }
}

/// Each task takes the processors on which it would end first, as if links were always free.
Plan list_schedule(const Packed& packed, const Graph& graph, int replicas, const WorkMeter& meter) {
  const kernels::ScheduleProblem& problem = packed.problem;
  Plan plan(problem);
  plan.order = by_urgency(packed, graph, meter);
  std::vector<Gaps> gaps(problem.processors);
  std::vector<double> ends(static_cast<std::size_t>(problem.tasks) * replicas);
  std::vector<double> last_start(problem.tasks);
  std::vector<double> starts(problem.processors);
  for (const int task : plan.order) {
    plan.replicas[task] = cheapest(problem, task, replicas, [&](int p) {
      double ready = 0;
      meter.add(10 + graph.in.of(task).size() * replicas);
      for (const int e : graph.in.of(task)) {
        const kernels::PackedEdge& edge = problem.edges[e];
        const ReplicaSet& sources = plan.replicas[edge.from];
        for (int i = 0; i < sources.count; ++i) {
          ready = std::max(ready, ends[edge.from * replicas + i] +
                                      edge.amount * problem.route_cost(edge, sources.processor[i], p).time);
        }
      }
      starts[p] = gaps[p].earliest(ready, problem.wcet_of(task, p));
      return starts[p] + problem.wcet_of(task, p);
    });
    for (int i = 0; i < plan.replicas[task].count; ++i) {
      const int p = plan.replicas[task].processor[i];
      ends[task * replicas + i] = starts[p] + problem.wcet_of(task, p);
      gaps[p].book(starts[p], ends[task * replicas + i]);
      last_start[task] = std::max(last_start[task], starts[p]);
    }
  }
  // Sorting by start puts each task into its gap. A predecessor never starts later, and wins a tie.
  std::stable_sort(plan.order.begin(), plan.order.end(),
                   [&](int a, int b) { return last_start[a] < last_start[b]; });
  choose_routers(problem, plan, meter);
  return plan;
}

/// With all routers on one processor, its replicas need no transfer at all.
Plan clustered(const Packed& packed, const Graph& graph, int replicas, const WorkMeter& meter) {
  const kernels::ScheduleProblem& problem = packed.problem;
  std::vector<double> hazard(problem.processors);
  for (int task = 0; task < problem.tasks; ++task) {
    meter.add(hazard.size());
    for (int p = 0; p < problem.processors; ++p) {
      const double wcet = problem.wcet_of(task, p);
      // The small rate lets speed decide between processors that never fail.
      hazard[p] +=
          (problem.processor_rate[p] + 1e-200) * (wcet != infinity ? wcet : packed.outlook[task].remaining);
    }
  }
  Plan plan(problem);
  plan.order = by_urgency(packed, graph, meter);
  for (int task = 0; task < problem.tasks; ++task) {
    const auto cost = [&](int p) { return hazard[p]; };
    meter.add(40 + 4 * hazard.size());
    plan.replicas[task] = cheapest(problem, task, replicas, cost);
    const std::uint8_t first = cheapest(problem, task, 1, cost).processor[0];
    for (const int edge : graph.out.of(task)) plan.routers[edge] = first;
  }
  return plan;
}

}  // namespace

std::vector<Plan> construct_plans(const kernels::Context& context, const Packed& packed, const Graph& graph) {
  std::vector<Plan> plans(2 * static_cast<std::size_t>(packed.problem.max_replicas));
  kernels::parallel_for(context, plans.size(), [&](std::size_t i) {
    const int replicas = static_cast<int>(i / 2) + 1;
    plans[i] = i % 2 == 0 ? list_schedule(packed, graph, replicas, context.meter())
                          : clustered(packed, graph, replicas, context.meter());
  });
  return plans;
}

void gather_stray_routers(const kernels::ScheduleProblem& problem, Plan& plan) {
  for (int e = 0; e < problem.edge_count; ++e) {
    const ReplicaSet& sources = plan.replicas[problem.edges[e].from];
    const ReplicaSet& targets = plan.replicas[problem.edges[e].to];
    const auto* last = sources.processor.begin() + sources.count;
    const auto* shared = std::find_if(sources.processor.begin(), last,
                                      [&](int p) { return kernels::position_in(targets, p) >= 0; });
    plan.routers[e] = shared != last ? *shared : sources.processor[0];
  }
}

}  // namespace ninefold::analyses::schedule
