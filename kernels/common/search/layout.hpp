#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "kernels/common/arena.hpp"
#include "kernels/common/search/block_hazard.hpp"
#include "kernels/common/search/pass.hpp"
#include "kernels/schedule_problem.hpp"
#include "kernels/timetable.hpp"

namespace ninefold::kernels::searching {

/// What a pass need not know of a step.
struct alignas(16) StepDetail {
  double duration;
  /// The next hop of its transfer, or -1.
  int next;
  int link;
};

/// A replica or a whole transfer: its first and last step, which are -1 if there is none.
struct Item {
  double hazard = 0;
  double duration = 0;
  int first = -1;
  int last = -1;
};

/// The processors of a task. A replica keeps its slot while others come and go.
struct alignas(8) Hosts {
  std::array<std::uint8_t, replica_limit> processor{};
  /// A bit for each slot in use.
  std::uint32_t used = 0;

  /// The bit of the slot on a processor, or 0.
  [[nodiscard]] NINEFOLD_HOT std::uint32_t on(int wanted) const {
    // Finds the equal bytes without a branch, and packs their top bits.
    constexpr std::uint64_t ones = 0x0101010101010101U;
    constexpr std::uint64_t low = 0x7F * ones;
    static_assert(std::endian::native == std::endian::little);
    const auto all = std::bit_cast<std::uint64_t>(processor);
    const std::uint64_t differences = all ^ static_cast<std::uint64_t>(wanted) * ones;
    const std::uint64_t equal = ~(((differences & low) + low) | differences | low);
    return static_cast<std::uint32_t>((equal >> 7U) * 0x0102040810204080U >> 56U) & used;
  }
};

using SlotHazards = std::array<double, replica_limit>;

/// How many steps a chain has room for: in its timetable, and in each lane's move.
struct Room {
  int steps = 0;
  int per_lane = 0;

  [[nodiscard]] NINEFOLD_HD int total() const { return steps + lane_count * per_lane; }
};

NINEFOLD_HD inline Room room_for(const ScheduleShape& shape, int start_entries) {
  const std::int64_t most =
      shape.max_replicas * (shape.tasks + std::int64_t{2} * shape.edge_count * (shape.max_hops + 1));
  const std::int64_t ample = smaller<std::int64_t>(most, std::int64_t{4} * start_entries + 20'000);
  const std::int64_t per_edge = std::int64_t{2} * shape.max_replicas * (shape.max_hops + 1);
  return {static_cast<int>(larger<std::int64_t>(ample, start_entries)),
          static_cast<int>(smaller<std::int64_t>(2 * per_edge * shape.max_degree, 400) + 2 * per_edge + 32)};
}

/// The place of a step that comes after a window, and the negative of one that comes before.
inline constexpr int far_place = 1 << 29;

/// The timetable that a chain works on, as steps in an order.
struct Layout {
  const ScheduleView& problem;
  Room room;
  /// The timetable's own, and then those of each lane's move.
  Step* steps;
  StepDetail* details;
  /// By step: its place in `order`. For a step of a move, the place that it is to come before.
  int* place;
  int* order;
  int size = 0;
  /// The steps that are not in use.
  int* spare;
  int spares = 0;
  Item* items;
  Hosts* hosts;
  std::uint8_t* routers;
  /// [task × max_replicas + slot], with the replica's transfers.
  double* replica_hazard;
  /// Rough.
  double* task_hazard;
  /// The tasks that a move may start from.
  int* movable;
  int movable_count = 0;
  double ticks_per_time = 0;

  NINEFOLD_HD Layout(Arena& arena, const ScheduleView& view, Room given)
      : problem(view),
        room(given),
        steps(arena.take_cold<Step>(room.total())),
        details(arena.take_cold<StepDetail>(room.total())),
        place(arena.take_cold<int>(room.total())),
        order(arena.take_cold<int>(room.total())),
        spare(arena.take_cold<int>(room.steps)),
        items(arena.take_cold<Item>(item_count())),
        hosts(arena.take<Hosts>(view.tasks)),
        routers(arena.take<std::uint8_t>(view.edge_count)),
        replica_hazard(arena.take<double>(std::int64_t{view.tasks} * view.max_replicas)),
        task_hazard(arena.take<double>(view.tasks)),
        movable(arena.take_cold<int>(room.steps)) {}

  NINEFOLD_HD void take_over(const Layout& other) {
    size = other.size;
    spares = other.spares;
    movable_count = other.movable_count;
    ticks_per_time = other.ticks_per_time;
  }

  // Items and clocks go slot by slot, so that those of the slots that are rarely used stay out of the caches.
  [[nodiscard]] NINEFOLD_HD int item_count() const { return replica(0, problem.max_replicas); }
  [[nodiscard]] NINEFOLD_HD int replica(int task, int slot) const {
    return slot * (problem.tasks + 2 * problem.edge_count) + task;
  }
  [[nodiscard]] NINEFOLD_HD int transfer(int edge, bool gather, int slot) const {
    return replica(problem.tasks, slot) + 2 * edge + (gather ? 0 : 1);
  }

  [[nodiscard]] NINEFOLD_HD int router_clock(int edge) const {
    return first_resource + problem.processors + problem.links + edge;
  }
  [[nodiscard]] NINEFOLD_HD int replica_clock(int task, int slot) const {
    return router_clock(problem.edge_count) + slot * problem.tasks + task;
  }
  /// Between a hop and the next.
  [[nodiscard]] NINEFOLD_HD int relay_clock(int step) const {
    return replica_clock(0, problem.max_replicas) + step;
  }
  [[nodiscard]] NINEFOLD_HD int clock_count() const { return relay_clock(room.total()); }

  /// Of a replica's step.
  [[nodiscard]] NINEFOLD_HD int task_of(const Step& step) const {
    return (step.to - replica_clock(0, 0)) % problem.tasks;
  }
  [[nodiscard]] NINEFOLD_HD bool in_order(int at) const { return at >= 0 && at <= size; }
  [[nodiscard]] NINEFOLD_HD int place_of(int task, int slot) const {
    return place[items[replica(task, slot)].first];
  }
  [[nodiscard]] NINEFOLD_HD const double* hazards_of(int task) const {
    return replica_hazard + std::int64_t{task} * problem.max_replicas;
  }
  [[nodiscard]] NINEFOLD_HD Ticks ticks_of(double duration) const {
    return static_cast<Ticks>(static_cast<int>(smaller<double>(duration * ticks_per_time + 0.5, most_ticks)));
  }

  /// A power of two keeps whole times exact. Softened times and slow moves need room above the `span`.
  NINEFOLD_HD void set_scale(double span) { ticks_per_time = std::ldexp(1.0, std::ilogb(24000 / span)); }
  /// For each place in the order, after the scale has changed.
  NINEFOLD_HD void rescale(int at) const { steps[order[at]].ticks = ticks_of(details[order[at]].duration); }

  NINEFOLD_HD void free_all_tasks() {
    for (movable_count = 0; movable_count < problem.tasks; ++movable_count)
      movable[movable_count] = movable_count;
  }

  [[nodiscard]] NINEFOLD_HOT Item write_replica(int step, std::uint32_t lanes, int task, int slot,
                                                int processor) const {
    const double wcet = problem.wcet_of(task, processor);
    const int clock = replica_clock(task, slot);
    steps[step] = {lanes, clock, first_resource + processor, clock, ticks_of(wcet)};
    details[step] = {wcet, -1, problem.links};
    return {wcet * problem.processor_rate[processor], wcet, step, step};
  }

  /// Makes a step the last of an item.
  NINEFOLD_HOT void append(int step, Item& item) const {
    if (item.first < 0) {
      item.first = step;
    } else {
      steps[item.last].to = steps[step].from = relay_clock(item.last);
      details[item.last].next = step;
    }
    item.last = step;
  }

  /// Adds a hop to the transfer between a router and the replica with `clock`.
  NINEFOLD_HOT void write_hop(int step, std::uint32_t lanes, int edge, bool gather, int clock, int link,
                              Item& item) const {
    const PackedEdge& packed = problem.edges[edge];
    const double duration = packed.amount * problem.link_weight[packed.weights + link];
    const int resource = duration > 0 ? first_resource + problem.processors + link : idle_clock;
    const int fires = router_clock(edge);
    steps[step] = {lanes, gather ? clock : fires, resource, gather ? fires : clock, ticks_of(duration)};
    details[step] = {duration, -1, link};
    append(step, item);
    item.hazard += duration * problem.link_rate[link];
    item.duration += duration;
  }

  /// Calls `visit(item, subject, kind)` for a replica and each of its transfers.
  template <class Visit>
  NINEFOLD_HOT void for_each_item(int task, int slot, const Visit& visit) const {
    visit(items[replica(task, slot)], task, EntryKind::replica);
    for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i)
      visit(items[transfer(problem.in_edges[i], false, slot)], problem.in_edges[i], EntryKind::scatter);
    for (int i = problem.out_begin[task]; i < problem.out_begin[task + 1]; ++i)
      visit(items[transfer(problem.out_edges[i], true, slot)], problem.out_edges[i], EntryKind::gather);
  }

  /// Sums a task's hazards afresh, since they differ by too many orders of magnitude for a running sum.
  NINEFOLD_HD void assess(int task) const {
    for (const int slot : SetBits{hosts[task].used}) {
      double hazard = 0;
      for_each_item(task, slot, [&](const Item& item, int, EntryKind) { hazard += item.hazard; });
      replica_hazard[std::int64_t{task} * problem.max_replicas + slot] = hazard;
    }
    task_hazard[task] = rough_block_hazard(hazards_of(task), hosts[task].used);
  }

  NINEFOLD_APART void load(const TimetableView& table) {
    size = *table.size;
    for (int i = 0; i < item_count(); ++i) items[i] = {};
    for (int task = 0; task < problem.tasks; ++task) hosts[task] = {};
    for (int edge = 0; edge < problem.edge_count; ++edge) routers[edge] = table.routers[edge];
    for (int i = 0; i < size; ++i) {
      const Entry& entry = table.entries[i];
      order[i] = place[i] = i;
      if (entry.kind != EntryKind::replica) continue;
      Hosts& own = hosts[entry.subject];
      const int slot = lowest_bit(~own.used);
      own.used |= bit(slot);
      own.processor[slot] = entry.processor;
      items[replica(entry.subject, slot)] = write_replica(i, all_lanes, entry.subject, slot, entry.processor);
    }
    for (int i = 0; i < size; ++i) {
      const Entry& entry = table.entries[i];
      if (entry.kind == EntryKind::replica) continue;
      const bool gather = entry.kind == EntryKind::gather;
      const int task = gather ? problem.edges[entry.subject].from : problem.edges[entry.subject].to;
      const int slot = lowest_bit(hosts[task].on(entry.processor));
      write_hop(i, all_lanes, entry.subject, gather, replica_clock(task, slot), entry.link,
                items[transfer(entry.subject, gather, slot)]);
    }
    const int usable = room_for(problem, size).steps;
    for (spares = 0; spares < usable - size; ++spares) spare[spares] = usable - 1 - spares;
    for (int task = 0; task < problem.tasks; ++task) assess(task);
    free_all_tasks();
  }

  /// Writes a task's replicas, their transfers, and the routers of its inputs.
  NINEFOLD_HD void store(int task, const TimetableView& table) const {
    for (const int slot : SetBits{hosts[task].used}) {
      for_each_item(task, slot, [&](const Item& item, int subject, EntryKind kind) {
        for (int step = item.first; step >= 0; step = details[step].next)
          table.entries[place[step]] = {subject, details[step].link, hosts[task].processor[slot], kind};
      });
    }
    for (int i = problem.in_begin[task]; i < problem.in_begin[task + 1]; ++i)
      table.routers[problem.in_edges[i]] = routers[problem.in_edges[i]];
  }
};

}  // namespace ninefold::kernels::searching
