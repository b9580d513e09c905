#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "kernels/common/plan_view.hpp"

// Block kernels and the code that launches them are templates over two small types, so that tests
// can run the same source on host threads (tests/support/host_device.hpp).
//
// A Team is the threads of one block:
//   rank(), size()      this thread's index, and their number
//   sync()              a barrier that all must reach
//   reduce(value, op)   gives every thread the combination of all values; `op` must be associative
//                       and commutative, exactly; it includes a barrier
//
// A Device owns memory until it is destroyed:
//   allocate<T>(count)                        uninitialised memory
//   copy_in(to, from, count), copy_out(...)   between host and device
//   free_bytes()
//   team_size(threads)                        of a kernel that asks for `threads`
//   stop_flag(context)                        an int that turns 1, even during a launch, on a stop
//   launch(blocks, kernel)                    runs kernel(team, block) for each block, and waits;
//                                             Kernel::threads is the team size that it asks for
namespace ninefold::kernels::cuda {

struct Least {
  template <class T>
  NINEFOLD_HD T operator()(T a, T b) const {
    return a < b ? a : b;
  }
};

/// One thread reads the flag, so that all get the same answer.
template <class Team>
NINEFOLD_HD bool team_should_stop(Team& team, const volatile int* stop) {
  return team.reduce(team.rank() == 0 ? -*stop : 0, Least{}) < 0;
}

/// The `place` that copies a problem's arrays to a device.
template <class Device>
struct Upload {
  Device& device;

  template <class T>
  const T* operator()(const std::vector<T>& array) const {
    T* copy = device.template allocate<T>(array.size());
    device.copy_in(copy, array.data(), array.size());
    return copy;
  }
};

/// How many of `count` items of `bytes` each go into one launch: at least one, and within the
/// device's memory and any grid limit.
template <class Device>
std::size_t launch_size(const Device& device, std::size_t count, std::size_t bytes) {
  constexpr std::size_t most = std::size_t{1} << 20;
  const std::size_t fit = device.free_bytes() / 4 * 3 / std::max<std::size_t>(bytes, 1);
  return std::max<std::size_t>(1, std::min({count, fit, most}));
}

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

template <class Device, class T>
void upload_field(Device& device, std::span<const Plan> plans, std::vector<T> Plan::*field, T* to) {
  std::vector<T> all;
  for (const Plan& plan : plans) all.insert(all.end(), (plan.*field).begin(), (plan.*field).end());
  device.copy_in(to, all.data(), all.size());
}

template <class Device>
void upload_plans(Device& device, std::span<const Plan> plans, const PlanView& to) {
  upload_field(device, plans, &Plan::order, to.order);
  upload_field(device, plans, &Plan::replicas, to.replicas);
  upload_field(device, plans, &Plan::routers, to.routers);
}

/// `plans` must not be empty, and must have their sizes.
template <class Device>
void download_plans(Device& device, const PlanView& from, std::span<Plan> plans) {
  download_field(device, from.order, plans, &Plan::order);
  download_field(device, from.replicas, plans, &Plan::replicas);
  download_field(device, from.routers, plans, &Plan::routers);
}

}  // namespace ninefold::kernels::cuda
