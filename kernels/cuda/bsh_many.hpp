#pragma once

#include "kernels/bsh_many.hpp"
#include "kernels/cuda/bsh.hpp"

namespace ninefold::kernels::cuda {

/// Each block does one run of one of several problems.
struct BshManyBlocks {
  struct Assignment {
    int order;
    int run;
  };

  static constexpr int threads = BshBlocks::threads;
  const BshBlocks* orders;
  const Assignment* assignments;

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block) const {
    orders[assignments[block].order](team, assignments[block].run);
  }
};

template <class Device>
bool fit_one_launch(const Device& device, std::span<const BshOrder> orders) {
  std::size_t runs = 0;
  std::size_t bytes = 0;
  for (const BshOrder& order : orders) {
    const ScheduleProblem& problem = *order.problem;
    runs += order.goals.size();
    bytes +=
        order.goals.size() * (arena_bytes<BshBlockState>(problem.view(InPlace{})) + plan_bytes(problem)) +
        problem.wcet.size() * (sizeof(double) + sizeof(ReplicaOption)) +
        problem.route_links.size() * sizeof(int);
  }
  return runs > 0 && launch_size(device, runs, bytes / runs + 1) == runs;
}

template <class Device>
std::vector<std::vector<Plan>> bsh_many_on(Device& device, const Context& context,
                                           std::span<const BshOrder> orders) {
  const Upload<Device> upload{device};
  const volatile int* stop = device.stop_flag(context);
  std::vector<BshBlocks> parts;
  std::vector<BshManyBlocks::Assignment> assignments;
  for (const BshOrder& order : orders) {
    const std::size_t runs = order.goals.size();
    for (std::size_t run = 0; run < runs; ++run)
      assignments.push_back({static_cast<int>(parts.size()), static_cast<int>(run)});
    const ScheduleView view = order.problem->view(upload);
    const std::size_t bytes_each = arena_bytes<BshBlockState>(view);
    parts.push_back({view, tabulate_options(*order.problem, *order.outlook, context.meter()).view(upload),
                     upload(order.goals), allocate_plans(device, *order.problem, runs),
                     device.template allocate<std::byte>(runs * bytes_each), bytes_each, stop});
  }
  device.launch(assignments.size(), BshManyBlocks{upload(parts), upload(assignments)});
  std::vector<std::vector<Plan>> plans;
  plans.reserve(orders.size());
  for (std::size_t i = 0; i < orders.size(); ++i) {
    plans.emplace_back(orders[i].goals.size(), Plan(*orders[i].problem));
    if (!plans[i].empty()) download_plans(device, parts[i].plans, plans[i]);
  }
  return plans;
}

}  // namespace ninefold::kernels::cuda
