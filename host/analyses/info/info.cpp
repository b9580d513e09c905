#include "ninefold/info.hpp"

#include <algorithm>

#include "host/model/rates.hpp"
#include "host/model/validate.hpp"
#include "host/model/weight.hpp"

namespace ninefold {

ModelInfo info(const Model& model) {
  const Graph graph = validated_with_cycles(model);
  // Round a cycle, a path follows only the edges that a job waits for.
  const std::vector<bool> skipped =
      graph.cyclic ? sampled_edges(model, periods_of(model)) : std::vector<bool>(model.edges.size());
  ModelInfo result{model.tasks.size(), model.edges.size(), model.processors.size(), model.links.size()};
  result.tasks -=
      std::count_if(model.tasks.begin(), model.tasks.end(), [](const Task& task) { return task.voter; });
  long double total = 0;
  std::vector<double> ends(model.tasks.size());
  for (const int task : graph.order) {
    const std::optional<double> own = mean_weight(model.tasks[task]);
    if (!own) return result;
    total += *own;
    for (const int edge : graph.in.of(task))
      ends[task] = std::max(ends[task], skipped[edge] ? 0 : ends[model.edges[edge].from]);
    ends[task] += *own;
  }
  result.total_work = static_cast<double>(total);
  result.critical_path = *std::max_element(ends.begin(), ends.end());
  return result;
}

}  // namespace ninefold
