#pragma once

#include "kernels/common/search/move.hpp"
#include "kernels/common/timeline.hpp"
#include "kernels/random.hpp"

namespace ninefold::kernels::searching {

/// Writes the steps of a move, each after those that it waits for, with the place that it is to take.
class Wiring {
 public:
  NINEFOLD_HD Wiring(const Layout& layout, int reach, int lane, QuickRandom& random, Move& move)
      : layout_(layout),
        problem_(layout.problem),
        reach_(reach),
        lane_(bit(lane)),
        random_(random),
        move_(move) {}

  /// False if they are too many for a lane, or have no place in a window.
  NINEFOLD_HOT bool lay() {
    move_.step_count = move_.replacement_count = 0;
    const int per_edge = 2 * problem_.max_replicas * (problem_.max_hops + 1);
    const int most = layout_.room.per_lane - per_edge - Move::most_tasks * problem_.max_replicas;
    int laid = 0;
    for (int i = 0; i < move_.edge_count; ++i) {
      if (larger(move_.step_count, move_.replacement_count) > most) return false;
      while (laid <= move_.edges[i].moved[0]) lay_replicas(move_.tasks[laid++]);
      if (!lay_edge(move_.edges[i])) return false;
    }
    while (laid < move_.task_count) lay_replicas(move_.tasks[laid++]);
    return true;
  }

 private:
  /// The places that a step may come before.
  struct Span {
    int first;
    int last;
  };

  NINEFOLD_HD int amid(Span span) {
    return span.first +
           (random_.below(span.last - span.first + 1) + random_.below(span.last - span.first + 2)) / 2;
  }

  NINEFOLD_HD int new_step(int place) {
    const int step = move_.first_step + move_.step_count++;
    layout_.place[step] = place;
    return step;
  }

  NINEFOLD_HOT void lay_replicas(const MovedTask& moved) {
    for (const int slot : SetBits{moved.changed}) {
      const Item item = has_bit(moved.hosts.used, slot)
                            ? layout_.write_replica(new_step(moved.place[slot]), lane_, moved.task, slot,
                                                    moved.hosts.processor[slot])
                            : Item{};
      move_.replace(layout_.replica(moved.task, slot), moved.task, item);
    }
  }

  NINEFOLD_STAGE bool lay_edge(const MovedEdge& listed) {
    const MovedEdge entry = listed;  // The writes below would have its fields read again and again.
    const PackedEdge& edge = problem_.edges[entry.edge];
    const MovedTask* source = entry.moved[0] < 0 ? nullptr : &move_.tasks[entry.moved[0]];
    const MovedTask* target = entry.moved[1] < 0 ? nullptr : &move_.tasks[entry.moved[1]];
    const Hosts& sources = source != nullptr ? source->hosts : layout_.hosts[edge.from];
    const Hosts& targets = target != nullptr ? target->hosts : layout_.hosts[edge.to];
    const std::uint32_t new_sources = source != nullptr ? source->changed : 0;
    const std::uint32_t new_targets = target != nullptr ? target->changed : 0;
    const auto after = [&](int slot) {
      return has_bit(new_sources, slot) ? source->place[slot]
                                        : larger(layout_.place_of(edge.from, slot) + 1, 0);
    };
    const auto before = [&](int slot) {
      return has_bit(new_targets, slot) ? target->place[slot]
                                        : smaller(layout_.place_of(edge.to, slot), layout_.size);
    };
    const auto arrives = [&](int slot) {
      return layout_.place[layout_.items[layout_.transfer(entry.edge, true, slot)].last] + 1;
    };
    const auto leaves = [&](int slot) {
      return layout_.place[layout_.items[layout_.transfer(entry.edge, false, slot)].first];
    };

    // The router fires between all gathers and all scatters. Old ones that a moved replica passes are laid
    // anew.
    auto [gathers, scatters] = entry.anew;
    Span wanted{0, layout_.size};
    for (const int slot : SetBits{gathers & sources.used}) wanted.first = larger(wanted.first, after(slot));
    for (const int slot : SetBits{scatters & targets.used}) wanted.last = smaller(wanted.last, before(slot));
    Span fires = wanted;
    for (const int slot : SetBits{(scatters & targets.used) != 0 ? sources.used & ~gathers : 0}) {
      const bool passed = arrives(slot) > wanted.last;
      gathers |= passed ? bit(slot) : 0;
      fires.first = larger(fires.first, passed ? after(slot) : arrives(slot));
    }
    for (const int slot : SetBits{(gathers & sources.used) != 0 ? targets.used & ~scatters : 0}) {
      const bool passed = leaves(slot) < fires.first;
      scatters |= passed ? bit(slot) : 0;
      fires.last = smaller(fires.last, passed ? before(slot) : leaves(slot));
    }
    if (fires.first > fires.last) return false;
    const int middle = (gathers & sources.used) == 0    ? fires.first
                       : (scatters & targets.used) == 0 ? fires.last
                                                        : amid(fires);
    for (const int slot : SetBits{gathers}) {
      const Item item =
          has_bit(sources.used, slot) ? send<true>(entry, slot, sources, {after(slot), middle}) : Item{};
      move_.replace(layout_.transfer(entry.edge, true, slot), edge.from, item);
    }
    for (const int slot : SetBits{scatters}) {
      const Item item =
          has_bit(targets.used, slot) ? send<false>(entry, slot, targets, {middle, before(slot)}) : Item{};
      move_.replace(layout_.transfer(entry.edge, false, slot), edge.to, item);
    }
    return true;
  }

  template <bool Gather>
  NINEFOLD_HOT Item send(const MovedEdge& entry, int slot, const Hosts& hosts, Span span) {
    const PackedEdge& edge = problem_.edges[entry.edge];
    const int clock = layout_.replica_clock(Gather ? edge.from : edge.to, slot);
    int source = Gather ? hosts.processor[slot] : entry.router;
    const int target = Gather ? entry.router : hosts.processor[slot];
    const int anywhere = amid(span);
    // A transfer within a processor stays beside its replica, where it hinders no later move.
    int place = source != target ? anywhere : Gather ? span.first : span.last;
    Item item;
    const auto hop = [&](int link) {
      if (item.first >= 0) place += random_.below(smaller(span.last - place, reach_) + 1);
      layout_.write_hop(new_step(place), lane_, entry.edge, Gather, clock, link, item);
    };
    if (move_.detour.link >= 0) {
      hop(move_.detour.link);
      source = move_.detour.relay;
    }
    const std::int64_t* rows = problem_.route_begin + edge.routes + source;
    for (std::int64_t row = rows[0]; row < rows[1]; ++row) {
      const int link = problem_.route_links[row * problem_.stride + target];
      if (item.first >= 0 && link == problem_.links) break;
      hop(link);
    }
    return item;
  }

  const Layout& layout_;
  const ScheduleView& problem_;
  int reach_;
  std::uint32_t lane_;
  QuickRandom& random_;
  Move& move_;
};

}  // namespace ninefold::kernels::searching
