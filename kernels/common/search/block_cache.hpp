#pragma once

#include "kernels/common/search/figures.hpp"
#include "kernels/common/search/moves.hpp"

namespace ninefold::kernels {

/// Keeps each task's block, so that a move costs only the blocks that it touches.
class BlockCache {
 public:
  NINEFOLD_HD BlockCache(Arena& arena, const ScheduleView& problem)
      : tasks_(problem.tasks),
        blocks_(arena.take<Block>(problem.tasks)),
        before_(arena.take<Block>(2 * std::int64_t{problem.max_degree} + 2)) {}

  template <class Evaluator>
  NINEFOLD_HD void open(const Evaluator& evaluator, const PlanView& plan) const {
    for (int task = 0; task < tasks_; ++task) blocks_[task] = evaluator.block(plan, task);
  }

  /// Summed afresh, since hazards differ by too many orders of magnitude for a running sum.
  [[nodiscard]] NINEFOLD_HD Block total() const {
    Block sum;
    for (int task = 0; task < tasks_; ++task) {
      sum.hazard += blocks_[task].hazard;
      sum.duration += blocks_[task].duration;
    }
    return sum;
  }

  /// Enters the mover's last move, and gives the change.
  template <class Evaluator>
  NINEFOLD_HD Block post(const Evaluator& evaluator, const PlanView& plan, const Mover& mover) const {
    Block change;
    for (int i = 0; i < mover.touched_count(); ++i) {
      Block& block = blocks_[mover.touched(i)];
      before_[i] = block;
      block = evaluator.block(plan, mover.touched(i));
      change.hazard += block.hazard - before_[i].hazard;
      change.duration += block.duration - before_[i].duration;
    }
    return change;
  }

  NINEFOLD_HD void revert(const Mover& mover) const {
    for (int i = mover.touched_count() - 1; i >= 0; --i) blocks_[mover.touched(i)] = before_[i];
  }

 private:
  int tasks_;
  Block* blocks_;
  Block* before_;
};

}  // namespace ninefold::kernels
