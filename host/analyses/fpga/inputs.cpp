#include "host/analyses/fpga/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <queue>

#include "host/model/place.hpp"

namespace ninefold::analyses::fpga {

std::vector<Footprint> footprints(const Model& model) {
  if (!model.fpga)
    fail(place(model), "there is no fpga; describe the device, like fpga: {rows: 160, columns: 54, ...}");
  const FpgaDevice& device = *model.fpga;
  std::vector<Footprint> result;
  for (const Task& task : model.tasks) {
    if (!task.clbs) fail(place(model, task), "it has no clbs; give its size in logic blocks");
    if (!task.sensitive)
      fail(place(model, task), "it has no sensitive; give the share of its bits whose upset is harmful");
    if (!task.wcet.everywhere()) fail(place(model, task), "it needs a wcet that is one number");
    const std::int64_t columns = (*task.clbs + device.rows - 1) / device.rows;
    if (columns > device.columns) {
      fail(place(model, task),
           fmt::format("it is wider than the device: its {} CLBs need {} columns, and there are {}",
                       *task.clbs, columns, device.columns));
    }
    const std::int64_t groups = (*task.clbs + device.group_size - 1) / device.group_size;
    result.push_back(
        {columns,
         task.config_delay.value_or(static_cast<double>(groups) * device.group_delay.value()).value(),
         task.wcet.everywhere()->value(),
         task.config_bits.value_or(static_cast<double>(groups) * device.group_bits) * *task.sensitive});
    if (!(std::max({result.back().config_delay, result.back().wcet, result.back().sensitive_bits}) <=
          1e100)) {
      fail(place(model, task), "a time or a size is over 1e100");
    }
  }
  return result;
}

std::vector<int> configuration_order(const Model& model, const Graph& graph,
                                     const std::vector<Footprint>& tasks, const WorkMeter& meter) {
  // Starts are compared to 12 digits of the total work, so that 0.1 + 0.2 ties with 0.3.
  long double total = 0;
  for (const Footprint& task : tasks) total += task.wcet;
  const long double step = total > 0 ? std::pow(10.0L, std::floor(std::log10(total)) - 12) : 1;
  std::vector<long double> starts(tasks.size());
  std::vector<std::size_t> waiting(tasks.size());
  std::priority_queue<std::pair<long long, int>, std::vector<std::pair<long long, int>>, std::greater<>>
      ready;
  for (const int task : graph.order) {
    waiting[task] = graph.in.of(task).size();
    if (waiting[task] == 0) ready.emplace(0, task);
  }
  std::vector<int> order;
  while (!ready.empty()) {
    const int task = order.emplace_back(ready.top().second);
    ready.pop();
    meter.add(30 + 4 * graph.out.of(task).size());
    for (const int edge : graph.out.of(task)) {
      const std::size_t next = model.edges[edge].to;
      starts[next] = std::max(starts[next], starts[task] + tasks[task].wcet);
      if (--waiting[next] == 0) ready.emplace(std::llround(starts[next] / step), next);
    }
  }
  return order;
}

}  // namespace ninefold::analyses::fpga
