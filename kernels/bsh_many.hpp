#pragma once

#include "kernels/bsh.hpp"

namespace ninefold::kernels {

/// The arguments of one call of `bsh`.
struct BshOrder {
  const ScheduleProblem* problem;
  const std::vector<TaskOutlook>* outlook;
  std::vector<BlockGoal> goals;
};

/// `bsh` for each order. On a GPU they share one launch, since the goals of one model rarely fill it.
using BshManyKernel = std::vector<std::vector<Plan>>(const Context&, std::span<const BshOrder>);
inline Width bsh_many_width(std::span<const BshOrder> orders) {
  std::size_t runs = 0;
  for (const BshOrder& order : orders) runs += order.goals.size();
  return {runs, wide_runs};
}
NINEFOLD_DECLARE_KERNEL(bsh_many, BshManyKernel)

inline std::vector<std::vector<Plan>> bsh_one_by_one(const Context& context, std::span<const BshOrder> orders,
                                                     BshKernel* kernel) {
  std::vector<std::vector<Plan>> plans;
  plans.reserve(orders.size());
  for (const BshOrder& order : orders)
    plans.push_back(kernel(context, *order.problem, *order.outlook, order.goals));
  return plans;
}

}  // namespace ninefold::kernels
