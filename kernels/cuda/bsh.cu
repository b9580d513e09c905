#include "kernels/cuda/bsh_many.hpp"
#include "kernels/cuda/device.cuh"

namespace ninefold::kernels::cuda {

std::vector<Plan> bsh(const Context& context, const ScheduleProblem& problem,
                      const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  Gpu gpu(context);
  return bsh_on(gpu, context, problem, outlook, goals);
}

std::vector<std::vector<Plan>> bsh_many(const Context& context, std::span<const BshOrder> orders) {
  if (orders.size() <= 1) return bsh_one_by_one(context, orders, cuda::bsh);
  if (Gpu gpu(context); fit_one_launch(gpu, orders)) return bsh_many_on(gpu, context, orders);
  std::vector<std::vector<Plan>> plans = cuda::bsh_many(context, orders.first(orders.size() / 2));
  for (std::vector<Plan>& more : cuda::bsh_many(context, orders.subspan(orders.size() / 2)))
    plans.push_back(std::move(more));
  return plans;
}

}  // namespace ninefold::kernels::cuda
