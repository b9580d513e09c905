#pragma once

#include <span>

#include "kernels/common/plan_view.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

inline std::size_t plan_bytes(const ScheduleShape& shape) {
  return shape.tasks * (sizeof(int) + sizeof(ReplicaSet)) + shape.edge_count;
}

template <class Device>
PlanView allocate_plans(Device& device, const ScheduleShape& shape, std::size_t count) {
  return {device.template allocate<int>(count * shape.tasks),
          device.template allocate<ReplicaSet>(count * shape.tasks),
          device.template allocate<std::uint8_t>(count * shape.edge_count)};
}

/// Fetches one field of many plans in a single copy.
template <class Device, class T>
void download_field(Device& device, const T* from, std::span<Plan> plans, std::vector<T> Plan::*field) {
  const std::size_t each = (plans.front().*field).size();
  std::vector<T> all(each * plans.size());
  device.copy_out(all.data(), from, all.size());
  for (std::size_t i = 0; i < plans.size(); ++i)
    std::copy_n(all.data() + i * each, each, (plans[i].*field).data());
}

/// `plans` must not be empty, and must have their sizes.
template <class Device>
void download_plans(Device& device, const PlanView& from, std::span<Plan> plans) {
  download_field(device, from.order, plans, &Plan::order);
  download_field(device, from.replicas, plans, &Plan::replicas);
  download_field(device, from.routers, plans, &Plan::routers);
}

}  // namespace ninefold::kernels::cuda
