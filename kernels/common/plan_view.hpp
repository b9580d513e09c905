#pragma once

#include <cstdint>

#include "kernels/schedule_problem.hpp"

namespace ninefold::kernels {

/// A plan in memory that someone else owns, or the first of many that lie back to back.
struct PlanView {
  int* order = nullptr;
  ReplicaSet* replicas = nullptr;
  std::uint8_t* routers = nullptr;

  [[nodiscard]] NINEFOLD_HD PlanView at(std::int64_t index, const ScheduleShape& shape) const {
    return {order + index * shape.tasks, replicas + index * shape.tasks, routers + index * shape.edge_count};
  }
};

inline PlanView view_of(Plan& plan) { return {plan.order.data(), plan.replicas.data(), plan.routers.data()}; }

/// The place of `processor` in the set, or -1.
NINEFOLD_HD inline int position_in(const ReplicaSet& set, int processor) {
  for (int i = 0; i < set.count; ++i) {
    if (set.processor[i] == processor) return i;
  }
  return -1;
}

/// The set must have room, and must not hold `processor` yet.
NINEFOLD_HD inline void insert(ReplicaSet& set, int processor) {
  int i = set.count++;
  for (; i > 0 && set.processor[i - 1] > processor; --i) set.processor[i] = set.processor[i - 1];
  set.processor[i] = static_cast<std::uint8_t>(processor);
}

}  // namespace ninefold::kernels
