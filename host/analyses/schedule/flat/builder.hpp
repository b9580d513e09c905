#pragma once

#include "host/analyses/schedule/flat/pack.hpp"
#include "host/core/bookings.hpp"
#include "kernels/common/anneal/wiring.hpp"

namespace ninefold::analyses::schedule::flat {

/// Puts a design together task by task, each into the first gaps that suit it.
class Builder {
 public:
  explicit Builder(const Packing& packing);

  /// Takes over each task of the schedule that the rules allow as it is, with all its predecessors. It must
  /// come before any `add`.
  void adopt(const Schedule& schedule);
  /// Its predecessors must be there. By block, `wanted` has the scenarios that the task should survive. False
  /// if some data cannot come.
  bool add(int task, std::vector<int> hosts, std::span<const kernels::ScenarioSet> wanted,
           kernels::WiringStyle style, kernels::Random& random);

  /// Empty until the task is there.
  [[nodiscard]] const std::vector<int>& hosts_of(int task) const { return hosts_[task]; }
  /// Those of the tasks that it goes together with, as soon as one is there.
  [[nodiscard]] const std::vector<int>& group_hosts(int task) const {
    return group_hosts_[packing_.rules[task].leader];
  }
  /// About when a replica there would end.
  [[nodiscard]] double likely_end(int task, int processor) const;
  /// The scenarios in which it could work, given the replicas of its predecessors.
  [[nodiscard]] kernels::ScenarioSet could_work(int task, int processor, int block) const;

  /// Once all tasks are there.
  kernels::FlatDesign finish();

 private:
  struct Tools {
    Tools(kernels::Arena& arena, const kernels::DesignView& problem, int room)
        : draft(arena, problem, room),
          survival(arena, problem, draft),
          wiring(arena, problem, draft, survival) {}

    kernels::Draft draft;
    kernels::Survival survival;
    kernels::Wiring wiring;
  };

  [[nodiscard]] int slot_of(std::size_t task, std::size_t place) const;
  [[nodiscard]] int router_of(int edge) const {
    return packing_.problem.edge[packing_.edge_number[edge]].from;
  }
  [[nodiscard]] bool allows(int task, const std::vector<int>& hosts) const;
  void place(int task, std::vector<int> hosts);
  void adopt_copies(int replica, int edge, std::span<const Transfer* const> transfers);
  bool add_router(int edge, const kernels::WiringStyle& style, kernels::Random& random);
  bool wire(int replica, int edge, const kernels::WiringStyle& style, kernels::Random& random);
  [[nodiscard]] double inputs_ready(int replica) const;
  void book(int operation, double ready);

  const Packing& packing_;
  WorkMeter meter_;
  kernels::OnHost<Tools> tools_;
  kernels::Draft& draft_;
  kernels::Survival& survival_;
  std::vector<std::vector<int>> hosts_;
  std::vector<std::vector<int>> group_hosts_;
  /// By part.
  std::vector<Bookings> bookings_;
  std::vector<double> link_free_;
};

}  // namespace ninefold::analyses::schedule::flat
