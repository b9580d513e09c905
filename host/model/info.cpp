#include "ninefold/info.hpp"

#include <algorithm>

#include "host/model/validate.hpp"

namespace ninefold {
namespace {

/// A task that only has ASIL levels weighs what it does at its own.
std::optional<double> weight(const Task& task) {
  const Timing* timing = &task.wcet;
  for (const AsilLevel& level : task.levels) {
    if (task.wcet.empty() && level.asil == task.asil) timing = &level.wcet;
  }
  if (timing->empty()) return std::nullopt;
  if (timing->everywhere()) return timing->everywhere()->value();
  double sum = 0;
  for (const Timing::Entry& entry : timing->entries()) sum += entry.time.value();
  return sum / static_cast<double>(timing->entries().size());
}

}  // namespace

ModelInfo info(const Model& model) {
  const Graph graph = validated_graph(model);
  ModelInfo result{model.tasks.size(), model.edges.size(), model.processors.size(), model.links.size()};
  long double total = 0;
  std::vector<double> ends(model.tasks.size());
  for (const int task : graph.order) {
    const std::optional<double> own = weight(model.tasks[task]);
    if (!own) return result;
    total += *own;
    for (const int edge : graph.in.of(task)) ends[task] = std::max(ends[task], ends[model.edges[edge].from]);
    ends[task] += *own;
  }
  result.total_work = static_cast<double>(total);
  result.critical_path = *std::max_element(ends.begin(), ends.end());
  return result;
}

}  // namespace ninefold
