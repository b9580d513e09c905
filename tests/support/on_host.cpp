#include "tests/support/on_host.hpp"

#include "kernels/cuda/bsh.hpp"
#include "kernels/cuda/search.hpp"
#include "tests/support/host_device.hpp"

namespace ninefold::kernels::on_host {

using testing::HostDevice;

std::vector<Plan> bsh(const Context& context, const ScheduleProblem& problem,
                      const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  HostDevice device;
  return cuda::bsh_on(device, context, problem, outlook, goals);
}

std::vector<Plan> search(const Context& context, const ScheduleProblem& problem,
                         std::span<const SearchJob> jobs, std::vector<Plan> starts) {
  HostDevice device;
  return cuda::search_on(device, context, problem, jobs, std::move(starts));
}

}  // namespace ninefold::kernels::on_host
