#include "kernels/common/anneal/host_chain.hpp"

namespace ninefold::kernels::reference {

// The same moves as on the other back ends, but each is timed from the start of the schedule.
std::vector<FlatDesign> anneal(const Context& context, const DesignProblem& problem,
                               std::span<const AnnealJob> jobs, std::vector<FlatDesign> starts) {
  const int room = room_for(starts);
  for (std::size_t i = 0; i < jobs.size(); ++i)
    run_design_chain(context, problem, jobs[i], room, false, starts[i]);
  return starts;
}

}  // namespace ninefold::kernels::reference
