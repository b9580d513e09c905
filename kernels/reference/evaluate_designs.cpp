#include "kernels/evaluate_designs.hpp"

#include <algorithm>
#include <cmath>

namespace ninefold::kernels::reference {
namespace {

DesignFigures evaluate(const FpgaProblem& problem, std::span<const std::uint8_t> counts,
                       const WorkMeter& meter) {
  std::vector<double> ends;
  const auto free_columns = [&](double time) {
    double columns = problem.columns;
    meter.add(10 + ends.size());
    for (std::size_t other = 0; other < ends.size(); ++other) {
      if (ends[other] > time) columns -= counts[other] * problem.tasks[other].columns;
    }
    return columns;
  };
  double config_end = 0;
  double hazard = 0;
  for (int t = 0; t < problem.size; ++t) {
    const HardwareTask& task = problem.tasks[t];
    double ready = 0;
    for (int i = problem.predecessors_begin[t]; i < problem.predecessors_begin[t + 1]; ++i) {
      ready = std::max(ready, ends[problem.predecessors[i]]);
    }
    double time = problem.prefetch ? config_end : std::max(config_end, ready);
    while (free_columns(time) < counts[t] * task.columns) {
      double next = infinity;
      for (const double end : ends) next = end > time ? std::min(next, end) : next;
      time = next;
    }
    config_end = time + counts[t] * task.config_delay;
    const double start = std::max(config_end, ready);
    ends.push_back(start + task.wcet);
    const double one_fails = -std::expm1(-task.upset_rate * (start - config_end + task.wcet));
    hazard -= std::log1p(-std::pow(one_fails, counts[t]));
  }
  return {*std::max_element(ends.begin(), ends.end()), -std::expm1(-hazard)};
}

}  // namespace

std::vector<DesignFigures> evaluate_designs(const Context& context, const FpgaProblem& problem,
                                            std::span<const std::uint8_t> counts) {
  std::vector<DesignFigures> figures;
  const WorkMeter meter = context.meter();
  for (std::size_t first = 0; first < counts.size(); first += problem.size) {
    figures.push_back(evaluate(problem, counts.subspan(first, problem.size), meter));
  }
  return figures;
}

}  // namespace ninefold::kernels::reference
