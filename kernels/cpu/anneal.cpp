#include "kernels/common/anneal/host_chain.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::kernels::cpu {

std::vector<FlatDesign> anneal(const Context& context, const DesignProblem& problem,
                               std::span<const AnnealJob> jobs, std::vector<FlatDesign> starts) {
  const int room = room_for(starts);
  parallel_for(context, jobs.size(),
               [&](std::size_t i) { run_design_chain(context, problem, jobs[i], room, true, starts[i]); });
  return starts;
}

}  // namespace ninefold::kernels::cpu
