#include "kernels/search.hpp"

#include "kernels/common/search/host_chain.hpp"

namespace ninefold::kernels::reference {

std::vector<Timetable> search(const Context& context, const ScheduleProblem& problem,
                              std::span<const SearchJob> jobs, std::vector<Timetable> starts) {
  const auto lane_by_lane = [](const searching::Pass& pass, searching::Clock& ends) {
    for (int lane = 0; lane < searching::lane_count; ++lane) ends.lane[lane] = time_lane(pass, lane);
  };
  for (std::size_t i = 0; i < jobs.size(); ++i)
    searching::run_chain(context, problem, jobs[i], starts[i], lane_by_lane);
  return starts;
}

}  // namespace ninefold::kernels::reference
