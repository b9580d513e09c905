#pragma once

#include "kernels/common/search/move.hpp"
#include "kernels/common/timeline.hpp"
#include "kernels/random.hpp"

namespace ninefold::kernels::searching {

/// Draws a move: which replicas go where, and where the routers follow.
class Moves {
 public:
  /// `reach` is about how many steps start during one task.
  NINEFOLD_HD Moves(const Layout& layout, int reach, QuickRandom& random, Move& move)
      : layout_(layout), problem_(layout.problem), reach_(reach), random_(random), move_(move) {}

  /// False if it changes nothing, is too large for a lane, or reaches out of a window.
  NINEFOLD_STAGE bool draw() { return draw_kind() && (move_.task_count == 0 || list_edges()); }

 private:
  NINEFOLD_STAGE bool draw_kind() {
    move_.task_count = move_.edge_count = 0;
    move_.detour = {};
    if (layout_.movable_count == 0) return false;
    task_ = layout_.movable[random_.below(layout_.movable_count)];
    slot_ = any_slot(own().used);
    host_ = own().processor[slot_];
    place_ = layout_.place_of(task_, slot_);
    if (!layout_.in_order(place_)) return false;
    const bool wired = problem_.links_contend && degree_of(task_) > 0;
    // Each kind has the numbers from the last bound to its own.
    const int kind = random_.below(110);
    if (kind < 12) return wired && move_router();
    if (kind < 20) return wired && move_transfer();
    const bool drawn = kind < 32    ? wired && leave_alone()
                       : kind < 37  ? wired && pull_routers()
                       : kind < 47  ? shift()
                       : kind < 77  ? move_replica()
                       : kind < 84  ? add_replica()
                       : kind < 91  ? drop_replica()
                       : kind < 95  ? wired && copy_neighbour()
                       : kind < 103 ? trade()
                                    : wired && move_cluster();
    return drawn;
  }

  [[nodiscard]] NINEFOLD_HD const Hosts& own() const { return layout_.hosts[task_]; }
  NINEFOLD_HD bool chance(int percent) { return random_.below(100) < percent; }

  [[nodiscard]] NINEFOLD_HD int degree_of(int task) const {
    return problem_.in_begin[task + 1] - problem_.in_begin[task] + problem_.out_begin[task + 1] -
           problem_.out_begin[task];
  }
  [[nodiscard]] NINEFOLD_HD int edge_of(int task, int i) const {
    const int inputs = problem_.in_begin[task + 1] - problem_.in_begin[task];
    return *(i < inputs ? problem_.in_edges + problem_.in_begin[task] + i
                        : problem_.out_edges + problem_.out_begin[task] + i - inputs);
  }
  NINEFOLD_HD int any_edge(int task) { return edge_of(task, random_.below(degree_of(task))); }
  [[nodiscard]] NINEFOLD_HD int neighbour(int task, int edge) const {
    return problem_.edges[edge].from + problem_.edges[edge].to - task;
  }

  NINEFOLD_HD int any_slot(std::uint32_t slots) {
    const int skip = random_.below(count_bits(slots));
    // Three skips without a branch serve nearly every task.
    for (int i = 0; i < 3; ++i) slots &= slots - (i < skip ? 1 : 0);
    for (int i = 3; i < skip; ++i) slots &= slots - 1;
    return lowest_bit(slots);
  }
  NINEFOLD_HD int any_host(const Hosts& hosts) { return hosts.processor[any_slot(hosts.used)]; }

  [[nodiscard]] NINEFOLD_HD bool may_add(int task, int processor) const {
    return problem_.wcet_of(task, processor) != infinity && layout_.hosts[task].on(processor) == 0;
  }

  /// Often one that a neighbour uses, which saves transfers. -1 if there is none.
  NINEFOLD_HD int new_processor(int task) {
    if (problem_.links_contend && degree_of(task) > 0 && chance(50)) {
      const int near = any_host(layout_.hosts[neighbour(task, any_edge(task))]);
      if (may_add(task, near)) return near;
    }
    int processor = random_.below(problem_.processors);
    for (int tried = 0; tried < problem_.processors; ++tried) {
      if (may_add(task, processor)) return processor;
      processor = processor + 1 == problem_.processors ? 0 : processor + 1;
    }
    return -1;
  }

  /// A place near the chosen replica's, after the task's predecessors and before its successors.
  NINEFOLD_HD int stray(int distance) {
    int first = larger(place_ - distance, 0);
    int last = smaller(place_ + distance, layout_.size);
    for (int i = problem_.in_begin[task_]; i < problem_.in_begin[task_ + 1]; ++i) {
      const int from = problem_.edges[problem_.in_edges[i]].from;
      for (const int slot : SetBits{layout_.hosts[from].used})
        first = larger(first, layout_.place_of(from, slot) + 1);
    }
    for (int i = problem_.out_begin[task_]; i < problem_.out_begin[task_ + 1]; ++i) {
      const int to = problem_.edges[problem_.out_edges[i]].to;
      for (const int slot : SetBits{layout_.hosts[to].used}) last = smaller(last, layout_.place_of(to, slot));
    }
    return first + random_.below(last - first + 1);
  }

  /// Enters a task among the moved ones. Any replica's place gives an order of precedence.
  NINEFOLD_HD MovedTask& take(int task) {
    const auto rank = [&](int of) { return layout_.place_of(of, lowest_bit(layout_.hosts[of].used)); };
    int i = move_.task_count++;
    for (; i > 0 && rank(move_.tasks[i - 1].task) > rank(task); --i) move_.tasks[i] = move_.tasks[i - 1];
    MovedTask& moved = move_.tasks[i];
    moved.task = task;
    moved.hosts = layout_.hosts[task];
    moved.changed = 0;
    return moved;
  }

  NINEFOLD_HD bool move_router() {
    const int edge = any_edge(task_);
    // A router pays off on a third processor only now and then, as at the hub of a star.
    const int router = chance(6) ? random_.below(problem_.processors) : host_;
    const PackedEdge& packed = problem_.edges[edge];
    move_.edges[move_.edge_count++] = {
        edge, router, {-1, -1}, {layout_.hosts[packed.from].used, layout_.hosts[packed.to].used}};
    return router != layout_.routers[edge] && problem_.route_cost(packed, host_, router).time != infinity;
  }

  /// Gives one transfer another place in the order, and perhaps another route.
  NINEFOLD_HD bool move_transfer() {
    const int edge = any_edge(task_);
    const int router = layout_.routers[edge];
    if (router == host_) return false;
    const bool gather = problem_.edges[edge].from == task_;
    move_.edges[move_.edge_count++] = {
        edge, router, {-1, -1}, {gather ? bit(slot_) : 0, gather ? 0 : bit(slot_)}};
    if (chance(15))
      move_.detour = detour(problem_.edges[edge], gather ? host_ : router, gather ? router : host_);
    return true;
  }

  /// None if the one drawn would pass the source again.
  NINEFOLD_HD Detour detour(const PackedEdge& edge, int source, int target) {
    const int first = problem_.port_begin[source];
    const int link = problem_.ports[first + random_.below(problem_.port_begin[source + 1] - first)];
    if (problem_.link_weight[edge.weights + link] == infinity) return {};
    if (problem_.joins(link, target)) return {link, target};
    const int members = problem_.member_begin[link + 1] - problem_.member_begin[link];
    const int relay = problem_.members[problem_.member_begin[link] + random_.below(members)];
    bool returns = relay == source;
    for_each_hop(problem_, edge, relay, target,
                 [&](int next, double /*duration*/) { returns = returns || problem_.joins(next, source); });
    return returns ? Detour{} : Detour{link, relay};
  }

  /// One replica with all the task's routers beside it needs no transfer, and is often reliable enough. Its
  /// neighbours then carry the transfers, and may need another replica.
  NINEFOLD_HD bool leave_alone() {
    pull_ = chance(count_bits(own().used) == 1 ? 75 : 50) ? new_processor(task_) : host_;
    if (pull_ < 0) return false;
    MovedTask& moved = take(task_);
    moved.drop(own().used & ~bit(slot_));
    if (pull_ != host_) moved.put(slot_, pull_, place_);
    for (int i = 0; i < degree_of(task_) && move_.task_count < Move::most_tasks; ++i) {
      const int edge = edge_of(task_, i);
      const int other = neighbour(task_, edge);
      const Hosts& hosts = layout_.hosts[other];
      if (count_bits(hosts.used) >= smaller(problem_.max_replicas, 3) || !may_add(other, pull_) ||
          hosts.on(layout_.routers[edge]) == 0 || move_.index_of(other) >= 0 || !chance(50))
        continue;
      const int processor = chance(50) ? pull_ : new_processor(other);
      take(other).put(lowest_bit(~hosts.used), processor, layout_.place_of(other, lowest_bit(hosts.used)));
    }
    return true;
  }

  NINEFOLD_HD bool pull_routers() {
    pull_ = chance(50) ? new_processor(task_) : host_;
    if (pull_ < 0) return false;
    MovedTask& moved = take(task_);
    if (pull_ != host_) moved.put(slot_, pull_, place_);
    if (count_bits(own().used) > 2 && chance(50)) moved.drop(bit(any_slot(own().used & ~bit(slot_))));
    return true;
  }

  NINEFOLD_HD bool shift() {
    shifts_only_ = true;
    const int place = stray(2 * reach_);
    MovedTask& moved = take(task_);
    for (const int slot : SetBits{chance(30) ? own().used : bit(slot_)})
      moved.put(slot, own().processor[slot], place);
    return true;
  }

  NINEFOLD_HD bool move_replica() {
    const int processor = new_processor(task_);
    if (processor < 0) return false;
    take(task_).put(slot_, processor, chance(50) ? stray(reach_) : place_);
    if (chance(50)) carry_ = processor;
    return true;
  }

  NINEFOLD_HD bool add_replica() {
    const int processor = count_bits(own().used) < problem_.max_replicas ? new_processor(task_) : -1;
    if (processor < 0) return false;
    take(task_).put(lowest_bit(~own().used), processor, chance(50) ? stray(reach_) : place_);
    return true;
  }

  NINEFOLD_HD bool drop_replica() {
    if (count_bits(own().used) == 1) return false;
    MovedTask& moved = take(task_);
    moved.drop(bit(slot_));
    const int processor = chance(20) ? new_processor(task_) : -1;
    if (processor >= 0) moved.put(any_slot(moved.hosts.used), processor, place_);
    return true;
  }

  NINEFOLD_HD bool copy_neighbour() {
    const Hosts& other = layout_.hosts[neighbour(task_, any_edge(task_))];
    MovedTask& moved = take(task_);
    for (const int slot : SetBits{own().used}) {
      if (other.on(own().processor[slot]) == 0) moved.drop(bit(slot));
    }
    for (const int slot : SetBits{other.used}) {
      if (may_add(task_, other.processor[slot]))
        moved.put(lowest_bit(~moved.hosts.used), other.processor[slot], place_);
    }
    return moved.hosts.used != 0;
  }

  /// With the next or the last replica on another processor.
  NINEFOLD_HD bool trade() {
    const int processor = new_processor(task_);
    if (processor < 0) return false;
    const int direction = chance(50) ? 1 : -1;
    const int end =
        direction > 0 ? smaller(place_ + 2 * reach_, layout_.size) : larger(place_ - 2 * reach_, -1);
    for (int place = place_; place != end; place += direction) {
      const Step& step = layout_.steps[layout_.order[place]];
      if (step.resource != first_resource + processor) continue;
      const int index = step.to - layout_.replica_clock(0, 0);
      if (!may_add(index % problem_.tasks, host_)) return false;
      take(task_).put(slot_, processor, place_);
      take(index % problem_.tasks).put(index / problem_.tasks, host_, place);
      return true;
    }
    return false;
  }

  /// Takes along some neighbours that share the processor.
  NINEFOLD_HD bool move_cluster() {
    const int processor = new_processor(task_);
    if (processor < 0) return false;
    take(task_).put(slot_, processor, place_);
    carry_ = processor;
    for (int tries = 0; tries < 2 && move_.task_count < Move::most_tasks; ++tries) {
      const int member = move_.tasks[random_.below(move_.task_count)].task;
      const int other = neighbour(member, any_edge(member));
      const std::uint32_t there = layout_.hosts[other].on(host_);
      if (there != 0 && move_.index_of(other) < 0 && may_add(other, processor))
        take(other).put(lowest_bit(there), processor, layout_.place_of(other, lowest_bit(there)));
    }
    return true;
  }

  /// Mostly a processor that both ends of the edge use, and never one that both have left.
  NINEFOLD_STAGE int router_for(int edge, const MovedTask& moved, const Hosts& others) {
    const int router = layout_.routers[edge];
    if (!problem_.links_contend) return router;
    if (pull_ >= 0 && (problem_.edges[edge].from == task_ || problem_.edges[edge].to == task_)) return pull_;
    if (carry_ >= 0 && router == host_) return carry_;
    const bool at_own = moved.hosts.on(router) != 0;
    const bool at_others = others.on(router) != 0;
    if ((at_own && at_others) || shifts_only_) return router;
    std::uint32_t shared = 0;
    for (const int slot : SetBits{moved.hosts.used}) shared |= others.on(moved.hosts.processor[slot]);
    if (shared != 0 && chance(88)) return others.processor[any_slot(shared)];
    if (at_own || at_others) return router;
    const std::uint32_t added = moved.changed & moved.hosts.used;
    if (added != 0 && chance(50)) return moved.hosts.processor[lowest_bit(added)];
    return any_host(chance(50) ? moved.hosts : others);
  }

  NINEFOLD_HOT bool list_edges() {
    bool changes = false;
    for (int index = 0; index < move_.task_count; ++index) {
      const MovedTask& moved = move_.tasks[index];
      const int degree = degree_of(moved.task);
      if (move_.edge_count + degree > layout_.room.per_lane / 2) return false;
      for (const int slot : SetBits{moved.changed & moved.hosts.used}) {
        if (!layout_.in_order(moved.place[slot])) return false;
      }
      changes = changes || moved.changed != 0;
      for (int i = 0; i < degree; ++i) {
        const int edge = edge_of(moved.task, i);
        const int side = problem_.edges[edge].from == moved.task ? 0 : 1;
        const int other = neighbour(moved.task, edge);
        const int other_index = move_.task_count > 1 ? move_.index_of(other) : -1;
        if (other_index > index) continue;
        const Hosts& others = other_index < 0 ? layout_.hosts[other] : move_.tasks[other_index].hosts;
        MovedEdge& entry = move_.edges[move_.edge_count++];
        entry.edge = edge;
        entry.router = router_for(edge, moved, others);
        const std::uint32_t all = entry.router != layout_.routers[edge] ? ~0U : 0;
        entry.moved[side] = index;
        entry.moved[1 - side] = other_index;
        entry.anew[side] = (all & moved.hosts.used) | moved.changed;
        entry.anew[1 - side] = (all & others.used) | (other_index < 0 ? 0 : move_.tasks[other_index].changed);
        changes = changes || all != 0;
      }
    }
    return changes;
  }

  const Layout& layout_;
  const ScheduleView& problem_;
  int reach_;
  QuickRandom& random_;
  Move& move_;
  /// The replica that the move starts from.
  int task_ = 0;
  int slot_ = 0;
  int host_ = 0;
  int place_ = 0;
  /// If not -1: where all of the task's routers go, and where those on `host_` go.
  int pull_ = -1;
  int carry_ = -1;
  bool shifts_only_ = false;
};

}  // namespace ninefold::kernels::searching
