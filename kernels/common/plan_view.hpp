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

NINEFOLD_HD inline void erase(ReplicaSet& set, int position) {
  for (--set.count; position < set.count; ++position) set.processor[position] = set.processor[position + 1];
  set.processor[set.count] = 0;
}

NINEFOLD_HD inline bool same_set(const ReplicaSet& a, const ReplicaSet& b) {
  for (int i = 0; i < a.count; ++i) {
    if (a.processor[i] != b.processor[i]) return false;
  }
  return a.count == b.count;
}

NINEFOLD_HD inline void copy_plan(const PlanView& from, const PlanView& to, const ScheduleShape& shape) {
  const int tasks = shape.tasks;
  const int edges = shape.edge_count;
  for (int i = 0; i < tasks; ++i) to.order[i] = from.order[i];
  for (int i = 0; i < tasks; ++i) to.replicas[i] = from.replicas[i];
  for (int i = 0; i < edges; ++i) to.routers[i] = from.routers[i];
}

}  // namespace ninefold::kernels
