#include "kernels/cuda/bsh.hpp"
#include "kernels/cuda/device.cuh"

namespace ninefold::kernels::cuda {

std::vector<Plan> bsh(const Context& context, const ScheduleProblem& problem,
                      const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  Gpu gpu(context);
  return bsh_on(gpu, context, problem, outlook, goals);
}

std::vector<std::vector<Plan>> bsh_many(const Context& context, std::span<const BshOrder> orders) {
  Gpu gpu(context);
  return bsh_many_on(gpu, context, orders);
}

}  // namespace ninefold::kernels::cuda
