#include "kernels/cuda/bsh.hpp"
#include "kernels/cuda/device.cuh"

namespace ninefold::kernels::cuda {

std::vector<Plan> bsh(const Context& context, const ScheduleProblem& problem,
                      const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  Gpu gpu;
  return bsh_on(gpu, context, problem, outlook, goals);
}

}  // namespace ninefold::kernels::cuda
