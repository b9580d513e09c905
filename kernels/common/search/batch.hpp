#pragma once

#include "kernels/common/search/move.hpp"

namespace ninefold::kernels::searching {

/// The moves that are timed together: merges their steps with the layout's, and makes some of them for good.
/// `Lanes` is as in kernels/common/search/serial_lanes.hpp.
class Batch {
 public:
  /// The first two lanes hold the layout as it is, with true and with softened times.
  static constexpr int first_lane = 2;

  NINEFOLD_HD Batch(Arena& arena, Layout& layout)
      : layout_(layout),
        moves_(arena.take<Move>(lane_count)),
        edges_(arena.take_cold<MovedEdge>(std::int64_t{lane_count} * (layout.room.per_lane / 2))),
        replacements_(arena.take_cold<Replacement>(std::int64_t{lane_count} * layout.room.per_lane)),
        merged_(arena.take_cold<int>(layout.room.total())),
        counts_(arena.take<int>(layout.room.steps + 1)),
        freed_(arena.take_cold<int>(layout.room.steps)),
        claims_(arena.take_cold<std::int64_t>(layout.problem.tasks + layout.problem.edge_count)) {}

  NINEFOLD_HD void open() const {
    link();
    for (int i = 0; i < layout_.problem.tasks + layout_.problem.edge_count; ++i) claims_[i] = -1;
  }

  /// Gives each lane its room, and no move.
  NINEFOLD_HD void link() const {
    for (int lane = 0; lane < lane_count; ++lane) {
      moves_[lane].edges = edges_ + std::int64_t{lane} * (layout_.room.per_lane / 2);
      moves_[lane].replacements = replacements_ + std::int64_t{lane} * layout_.room.per_lane;
      moves_[lane].first_step = layout_.room.steps + lane * layout_.room.per_lane;
      withdraw(lane);
    }
  }

  [[nodiscard]] NINEFOLD_HD Move& move(int lane) const { return moves_[lane]; }
  NINEFOLD_HD void withdraw(int lane) const { moves_[lane].step_count = moves_[lane].replacement_count = 0; }
  [[nodiscard]] NINEFOLD_HD const int* list() const { return merged_; }
  [[nodiscard]] NINEFOLD_HD int length() const { return length_; }

  /// Each lane then has the steps of its move, and lacks those that they replace.
  template <class Lanes>
  NINEFOLD_HOT void merge(Lanes& lanes) {
    const int size = layout_.size;
    int* counts = counts_;
    int* merged = merged_;
    const int* order = layout_.order;
    lanes.each(size + 1, [=](int place) { counts[place] = 0; });
    lanes.each(lane_count, [&](int lane) {
      const Move& own = moves_[lane];
      for (int step = own.first_step; step < own.first_step + own.step_count; ++step)
        lanes.add(counts[layout_.place[step]], 1);
      for_each_replaced(own, [&](int step) { lanes.flip(layout_.steps[step].lanes, bit(lane)); });
    });
    const int length = lanes.scan(
        size + 1, [=](int place) { return counts[place] + 1; },
        [=](int place, int offset, int count) {
          merged[offset + count - 1] = order[place];
          counts[place] = offset;
        });
    // By lane, since two moves that are both made must meet in the same order on every back end.
    lanes.once([&] {
      int* places = layout_.place;
      for (int lane = first_lane; lane < lane_count; ++lane) {
        const int last = moves_[lane].first_step + moves_[lane].step_count;
        for (int step = moves_[lane].first_step; step < last; ++step)
          merged[places[step] = counts[places[step]]++] = step;
      }
      length_ = length - 1;
    });
  }

  /// After the pass.
  template <class Lanes>
  NINEFOLD_HOT void restore(Lanes& lanes) const {
    lanes.each(lane_count, [&](int lane) {
      for_each_replaced(moves_[lane], [&](int step) { lanes.flip(layout_.steps[step].lanes, bit(lane)); });
    });
  }

  /// Makes a move, unless it shares a task or an edge with one that was made in the batch of this number.
  /// Adds to `busy` and `hazard`.
  NINEFOLD_APART bool make(int lane, std::int64_t number, double& busy, double& hazard) {
    const Move& made = moves_[lane];
    std::int64_t* edge_claims = claims_ + layout_.problem.tasks;
    bool free = made.step_count <= layout_.spares;
    for (int i = 0; i < made.task_count; ++i) free = free && claims_[made.tasks[i].task] != number;
    for (int i = 0; i < made.edge_count; ++i) free = free && edge_claims[made.edges[i].edge] != number;
    if (!free) return false;
    for (int i = 0; i < made.task_count; ++i) {
      claims_[made.tasks[i].task] = number;
      layout_.hosts[made.tasks[i].task] = made.tasks[i].hosts;
    }
    for (int i = 0; i < made.edge_count; ++i) {
      edge_claims[made.edges[i].edge] = number;
      layout_.routers[made.edges[i].edge] = static_cast<std::uint8_t>(made.edges[i].router);
    }
    for_each_replaced(made, [&](int step) {
      layout_.steps[step].lanes = 0;
      if (layout_.in_order(layout_.place[step])) freed_[freed_count_++] = step;
    });
    for (int i = 0; i < made.replacement_count; ++i) {
      Item& item = layout_.items[made.replacements[i].index];
      busy += made.replacements[i].duration - item.duration;
      item = adopt(made.replacements[i]);
    }
    const auto assess = [&](int task) {
      const double before = layout_.task_hazard[task];
      layout_.assess(task);
      hazard += layout_.task_hazard[task] - before;
    };
    for (int i = 0; i < made.task_count; ++i) assess(made.tasks[i].task);
    for (int i = 0, last = -1; i < made.replacement_count; ++i) {
      const int task = made.replacements[i].task;
      if (task != last && made.index_of(task) < 0) assess(last = task);
    }
    return true;
  }

  /// Once the moves are made, the steps that the first lane has become the layout's order.
  template <class Lanes>
  NINEFOLD_HOT void close(Lanes& lanes) {
    const int* merged = merged_;
    const Step* steps = layout_.steps;
    int* order = layout_.order;
    int* places = layout_.place;
    const int size = lanes.scan(
        length_, [=](int i) { return static_cast<int>(steps[merged[i]].lanes & 1U); },
        [=](int i, int place, int kept) {
          // One thread does without the branch: the next step that is kept overwrites this one.
          if (!Lanes::serial && kept == 0) return;
          const int step = merged[i];
          order[place] = step;
          places[step] = place;
        });
    lanes.once([&] {
      layout_.size = size;
      while (freed_count_ > 0) layout_.spare[layout_.spares++] = freed_[--freed_count_];
    });
  }

 private:
  template <class Visit>
  NINEFOLD_HOT void for_each_replaced(const Move& of, const Visit& visit) const {
    for (int i = 0; i < of.replacement_count; ++i) {
      for (int step = layout_.items[of.replacements[i].index].first; step >= 0;
           step = layout_.details[step].next)
        visit(step);
    }
  }

  /// Copies a lane's steps to spare ones of the layout, which take their places.
  [[nodiscard]] NINEFOLD_HD Item adopt(const Replacement& proposed) const {
    Item item{proposed.hazard, proposed.duration};
    for (int step = proposed.first; step >= 0; step = layout_.details[step].next) {
      const int own = layout_.spare[--layout_.spares];
      layout_.steps[own] = layout_.steps[step];
      layout_.steps[own].lanes = all_lanes;
      layout_.details[own] = layout_.details[step];
      layout_.append(own, item);
      merged_[layout_.place[step]] = own;
    }
    return item;
  }

  Layout& layout_;
  Move* moves_;
  MovedEdge* edges_;
  Replacement* replacements_;
  int* merged_;
  int length_ = 0;
  /// By place in the layout's order: how many new steps come before it, and then where the next one goes.
  int* counts_;
  int* freed_;
  int freed_count_ = 0;
  /// By task, then by edge: the last batch that changed it.
  std::int64_t* claims_;
};

}  // namespace ninefold::kernels::searching
