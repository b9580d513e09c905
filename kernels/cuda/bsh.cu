#include "kernels/cuda/bsh_many.hpp"
#include "kernels/cuda/device.cuh"

namespace ninefold::kernels::cuda {

std::vector<Plan> bsh(const Context& context, const ScheduleProblem& problem,
                      const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  Gpu gpu;
  return bsh_on(gpu, context, problem, outlook, goals);
}

std::vector<std::vector<Plan>> bsh_many(const Context& context, std::span<const BshOrder> orders) {
  Gpu gpu;
  return orders.size() > 1 && fit_one_launch(gpu, orders) ? bsh_many_on(gpu, context, orders)
                                                          : bsh_one_by_one(context, orders, cuda::bsh);
}

}  // namespace ninefold::kernels::cuda
