#pragma once

#include "kernels/common/search/move.hpp"
#include "kernels/common/search/paths.hpp"

namespace ninefold::kernels::searching {

/// What can be told of a move before it is laid out. Most moves end here, so that lanes go to likely ones.
struct Forecast {
  /// The changes in the timetable's figures.
  double hazard = 0;
  double busy = 0;
  /// The longest path over what has changed, if nothing new has to wait.
  double longest = 0;
};

class Forecaster {
 public:
  NINEFOLD_HD Forecaster(const Layout& layout, const Paths& paths, Move& move)
      : layout_(layout), problem_(layout.problem), paths_(paths), move_(move) {}

  NINEFOLD_HOT Forecast forecast() {
    for (int i = 0; i < move_.task_count; ++i) enter(move_.tasks[i], ready_[i]);
    for (int i = 0; i < move_.edge_count; ++i) follow(move_.edges[i]);
    for (int i = 0; i < move_.task_count; ++i) {
      const MovedTask& moved = move_.tasks[i];
      sum_.hazard +=
          rough_block_hazard(moved.hazards.data(), moved.hosts.used) - layout_.task_hazard[moved.task];
    }
    return sum_;
  }

 private:
  using SlotTimes = std::array<double, replica_limit>;

  NINEFOLD_HOT void enter(MovedTask& moved, SlotTimes& ready) {
    ready = {};
    for (const int slot : SetBits{moved.hosts.used})
      moved.hazards[slot] = layout_.hazards_of(moved.task)[slot];
    for (const int slot : SetBits{moved.changed}) {
      sum_.busy -= layout_.items[layout_.replica(moved.task, slot)].duration;
      if (!has_bit(moved.hosts.used, slot)) continue;
      const int processor = moved.hosts.processor[slot];
      const double wcet = problem_.wcet_of(moved.task, processor);
      moved.hazards[slot] = wcet * problem_.processor_rate[processor];
      sum_.busy += wcet;
    }
  }

  [[nodiscard]] NINEFOLD_HOT RouteCost cost_of(const PackedEdge& edge, int source, int target) const {
    if (move_.detour.link < 0) return problem_.route_cost(edge, source, target);
    const double weight = problem_.link_weight[edge.weights + move_.detour.link];
    const RouteCost& rest = problem_.route_cost(edge, move_.detour.relay, target);
    return {weight + rest.time, weight * problem_.link_rate[move_.detour.link] + rest.hazard};
  }

  NINEFOLD_HOT void follow(MovedEdge entry) {
    const double fires =
        entry.anew[0] != 0 ? side<true>(entry, 0) : paths_.head(layout_.router_clock(entry.edge));
    const double end = entry.anew[1] != 0 || entry.moved[1] >= 0
                           ? side<false>(entry, fires)
                           : fires + paths_.tail(layout_.router_clock(entry.edge));
    sum_.longest = larger(sum_.longest, end);
  }

  /// For the gathers, gives when the router fires; for the scatters, the longest path.
  template <bool Gather>
  NINEFOLD_HOT double side(const MovedEdge& entry, double fires) {
    const PackedEdge& edge = problem_.edges[entry.edge];
    const int task = Gather ? edge.from : edge.to;
    const int index = entry.moved[Gather ? 0 : 1];
    const std::uint32_t anew = entry.anew[Gather ? 0 : 1];
    MovedTask* moved = index < 0 ? nullptr : &move_.tasks[index];
    const Hosts& hosts = moved != nullptr ? moved->hosts : layout_.hosts[task];
    const std::uint32_t fresh = moved != nullptr ? moved->changed : 0;
    SlotHazards unmoved;
    double* hazards = moved != nullptr ? moved->hazards.data() : unmoved.data();
    const double* before = moved != nullptr ? hazards : layout_.hazards_of(task);
    for (const int slot : SetBits{anew & ~hosts.used})
      sum_.busy -= layout_.items[layout_.transfer(entry.edge, Gather, slot)].duration;
    double latest = 0;
    for (const int slot : SetBits{hosts.used}) {
      const Item& old = layout_.items[layout_.transfer(entry.edge, Gather, slot)];
      const int host = hosts.processor[slot];
      const RouteCost cost = Gather ? cost_of(edge, host, entry.router) : cost_of(edge, entry.router, host);
      const bool laid = has_bit(anew, slot);
      const double duration = laid ? edge.amount * cost.time : old.duration;
      hazards[slot] =
          before[slot] + (laid ? edge.amount * cost.hazard - (has_bit(fresh, slot) ? 0 : old.hazard) : 0);
      sum_.busy += duration - old.duration;
      const int clock = layout_.replica_clock(task, slot);
      if (moved == nullptr) {
        latest = larger(latest, duration + (Gather ? paths_.head(clock) : fires + paths_.tail(clock)));
      } else if (Gather) {
        latest = larger(latest, ready_[index][slot] + problem_.wcet_of(task, host) + duration);
      } else {
        ready_[index][slot] = larger(ready_[index][slot], fires + duration);
        latest = larger(latest, fires + duration + problem_.wcet_of(task, host));
      }
    }
    if (moved == nullptr) sum_.hazard += rough_block_hazard(hazards, hosts.used) - layout_.task_hazard[task];
    return latest;
  }

  const Layout& layout_;
  const ScheduleView& problem_;
  const Paths& paths_;
  Move& move_;
  Forecast sum_;
  /// By moved task.
  std::array<SlotTimes, Move::most_tasks> ready_;
};

}  // namespace ninefold::kernels::searching
