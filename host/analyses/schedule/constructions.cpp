#include "host/analyses/schedule/constructions.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "host/analyses/schedule/list_schedule.hpp"
#include "kernels/common/plan_view.hpp"
#include "kernels/parallel.hpp"
#include "kernels/random.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;

/// With all routers on one processor, its replicas need no transfer at all.
ListSchedule clustered(const Packed& packed, const Graph& graph, int replicas, const WorkMeter& meter) {
  const kernels::ScheduleProblem& problem = packed.problem;
  std::vector<std::pair<double, int>> by_hazard(problem.processors);
  for (int task = 0; task < problem.tasks; ++task) {
    meter.add(by_hazard.size());
    for (int p = 0; p < problem.processors; ++p) {
      const double wcet = problem.wcet_of(task, p);
      // The small rate lets speed decide between processors that never fail.
      by_hazard[p].first +=
          (problem.processor_rate[p] + 1e-200) * (wcet != infinity ? wcet : packed.outlook[task].remaining);
      by_hazard[p].second = p;
    }
  }
  std::sort(by_hazard.begin(), by_hazard.end());
  std::vector<kernels::ReplicaSet> hosts(problem.tasks);
  std::vector<std::uint8_t> routers(problem.edge_count);
  for (int task = 0; task < problem.tasks; ++task) {
    meter.add(40 + by_hazard.size());
    for (const auto& [hazard, p] : by_hazard) {
      if (hosts[task].count == replicas || problem.wcet_of(task, p) == infinity) continue;
      if (hosts[task].count == 0) {
        for (const int edge : graph.out.of(task)) routers[edge] = static_cast<std::uint8_t>(p);
      }
      kernels::insert(hosts[task], p);
    }
  }
  return list_schedule(packed, graph, std::move(hosts), routers, meter);
}

/// One of many, or one near `known`.
ListStyle draw_style(const ListStyle& known, bool near, kernels::Random& random) {
  const auto draw = [&](double was, double most) {
    if (near && random.few(3) > 0) return was * (0.7 + 0.7 * random.coarse_uniform());
    const double share = std::max(1.25 * random.coarse_uniform() - 0.25, 0.0);
    return most * share * share;
  };
  return {known.replicas, draw(known.duration_weight, 12), draw(known.locality, 2),
          draw(known.output_weight, 2), draw(known.stay_bonus, 2)};
}

}  // namespace

std::vector<kernels::Timetable> construct(const kernels::Context& context, const Packed& packed,
                                          const Graph& graph) {
  std::vector<kernels::Timetable> tables(2 * static_cast<std::size_t>(packed.problem.max_replicas));
  kernels::parallel_for(context, tables.size(), [&](std::size_t i) {
    const int replicas = static_cast<int>(i / 2) + 1;
    const WorkMeter meter = context.meter();
    tables[i] = timetable_of(graph, packed.problem,
                             i % 2 == 0 ? list_schedule(packed, graph, {replicas}, nullptr, meter)
                                        : clustered(packed, graph, replicas, meter),
                             meter);
  });
  return tables;
}

kernels::Timetable best_list_schedule(const kernels::Context& context, const Packed& packed,
                                      const Graph& graph, int replicas, double work, std::uint64_t seed) {
  const kernels::ScheduleProblem& problem = packed.problem;
  const double pass = (10.0 * problem.processors + 400.0 * replicas * replicas * problem.max_hops) *
                      (problem.tasks + replicas * problem.edge_count);
  // Each trial is two passes, there and back.
  constexpr std::size_t width = 4;
  const auto rounds =
      static_cast<std::uint32_t>(std::clamp(work / (2 * width * pass), 1.0, 5.0 * problem.tasks));
  const std::array<ListStyle, width> first_styles{
      {{replicas, 1, 0, 1}, {replicas, 4, 0.5, 1}, {replicas, 0, 0.5, 0.5}, {replicas, 10, 1, 0}}};
  ListStyle best_style{replicas};
  ListSchedule best = list_schedule(packed, graph, best_style, nullptr, context.meter());
  for (std::uint32_t round = 0; round < rounds && !context.should_stop(); ++round) {
    std::array<std::pair<ListStyle, ListSchedule>, width> trials;
    kernels::parallel_for(context, width, [&](std::size_t i) {
      const WorkMeter meter = context.meter();
      kernels::Random random(seed, round, i);
      const ListStyle style = round == 0 ? first_styles[i] : draw_style(best_style, i > 0, random);
      ListSchedule there = list_schedule(packed, graph, style, &best, meter);
      ListSchedule back = (round + i) % 2 == 0 && round > 0
                              ? justified(packed, graph, there, meter)
                              : list_schedule(packed, graph, style, &there, meter);
      trials[i] = {style, std::move(back.makespan <= there.makespan ? back : there)};
    });
    for (auto& [style, made] : trials) {
      if (made.makespan <= best.makespan) std::tie(best_style, best) = std::pair(style, std::move(made));
    }
  }
  return timetable_of(graph, problem, std::move(best), context.meter());
}

}  // namespace ninefold::analyses::schedule
