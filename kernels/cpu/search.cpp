#include "kernels/search.hpp"

#include "kernels/common/search/chain.hpp"
#include "kernels/common/search/incremental_evaluator.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::kernels::cpu {

// Each move depends on the last and takes its own path through the plan, so chains spread over
// threads but not over vector lanes.
std::vector<Plan> search(const Context& context, const ScheduleProblem& problem,
                         std::span<const SearchJob> jobs, std::vector<Plan> starts) {
  parallel_for(context, jobs.size(),
               [&](std::size_t i) { run_chain<IncrementalEvaluator>(context, problem, jobs[i], starts[i]); });
  return starts;
}

}  // namespace ninefold::kernels::cpu
