#include "kernels/common/bsh/options.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "kernels/common/numeric.hpp"

namespace ninefold::kernels {

BasicOptionTable<Owned> tabulate_options(const ScheduleProblem& problem,
                                         const std::vector<TaskOutlook>& outlook, const WorkMeter& meter) {
  BasicOptionTable<Owned> table{.begin = {0}, .outlook = outlook};
  table.options.reserve(problem.wcet.size() - std::count(problem.wcet.begin(), problem.wcet.end(), infinity));
  std::vector<int> place(problem.processors);
  for (int task = 0; task < problem.tasks; ++task) {
    meter.add(20 * place.size());
    for (int p = 0; p < problem.processors; ++p) {
      const double wcet = problem.wcet_of(task, p);
      if (wcet == infinity) continue;
      const double hazard = problem.processor_rate[p] * wcet + outlook[task].transfer_hazard;
      table.options.push_back(
          {.hazard = hazard, .failure = failure_of(hazard), .wcet = wcet, .processor = p});
    }
    const auto options = std::span(table.options).subspan(table.begin.back());
    std::sort(options.begin(), options.end(), [](const ReplicaOption& a, const ReplicaOption& b) {
      return a.hazard != b.hazard ? a.hazard < b.hazard : a.processor < b.processor;
    });
    std::fill(place.begin(), place.end(), -1);
    double longest = 0;
    for (int i = static_cast<int>(options.size()) - 1; i >= 0; --i) {
      longest = larger(longest, options[i].wcet);
      options[i].longest_wcet = longest;
      place[options[i].processor] = i;
    }
    std::size_t next = 0;
    for (const int i : place) {
      if (i >= 0) options[next++].by_processor = i;
    }
    table.begin.push_back(static_cast<std::int64_t>(table.options.size()));
  }
  return table;
}

}  // namespace ninefold::kernels
