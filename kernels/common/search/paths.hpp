#pragma once

#include "kernels/common/search/layout.hpp"

namespace ninefold::kernels::searching {

/// The true times of a layout: the longest path from the start to each clock, and from there to the end.
class Paths {
 public:
  NINEFOLD_HD Paths(Arena& arena, Layout& layout)
      : layout_(layout),
        head_(arena.take<double>(layout.clock_count())),
        tail_(arena.take<double>(layout.clock_count())),
        key_(arena.take<double>(layout.room.steps)),
        counts_(arena.take<int>(layout.room.steps + 2)),
        old_order_(arena.take<int>(layout.room.steps)) {}

  /// To a replica's end, and from its start. They are as last measured, and 0 for a slot that was never used.
  [[nodiscard]] NINEFOLD_HD double head(int clock) const { return head_[clock]; }
  [[nodiscard]] NINEFOLD_HD double tail(int clock) const { return tail_[clock]; }
  [[nodiscard]] NINEFOLD_HD double makespan() const { return makespan_; }
  [[nodiscard]] NINEFOLD_HD double busy() const { return busy_; }

  NINEFOLD_HD void open() const {
    for (int i = 0; i < layout_.relay_clock(0); ++i) head_[i] = tail_[i] = 0;
  }

  NINEFOLD_APART void measure() {
    clear(head_);
    double makespan = 0;
    double busy = 0;
    for (int i = 0; i < layout_.size; ++i) {
      const Step& step = layout_.steps[layout_.order[i]];
      const double duration = layout_.details[layout_.order[i]].duration;
      const double end = larger(head_[step.from], head_[step.resource]) + duration;
      head_[larger(step.resource, no_clock)] = end;
      head_[step.to] = larger(head_[step.to], end);
      key_[i] = end - duration / 2;
      makespan = larger(makespan, end);
      busy += duration;
    }
    makespan_ = makespan;
    busy_ = busy;
  }

  /// After `measure`, sorts the steps by their middles: the earliest if `bias` is 1, and the latest if it is
  /// 0. That changes no time, but makes a place in the order stand for a moment, so that moves can aim.
  NINEFOLD_APART void sort(double bias) const {
    const int size = layout_.size;
    const double per_time = makespan_ > 0 ? size / makespan_ : 0;
    clear(tail_);
    for (int i = 0; i <= size + 1; ++i) counts_[i] = 0;
    for (int i = size - 1; i >= 0; --i) {
      const Step& step = layout_.steps[layout_.order[i]];
      const double duration = layout_.details[layout_.order[i]].duration;
      const double length = larger(tail_[step.to], tail_[step.resource]) + duration;
      tail_[larger(step.resource, no_clock)] = length;
      tail_[step.from] = larger(tail_[step.from], length);
      key_[i] = bias * key_[i] + (1 - bias) * (makespan_ - length + duration / 2);
      old_order_[i] = layout_.order[i];
    }
    // Rounding must not put a step before one that it waits for, so each is held back to those.
    clear(head_);
    for (int i = 0; i < size; ++i) {
      const Step& step = layout_.steps[old_order_[i]];
      const double key = key_[i] = larger(key_[i], larger(head_[step.from], head_[step.resource]));
      head_[larger(step.resource, no_clock)] = key;
      head_[step.to] = larger(head_[step.to], key);
      ++counts_[bucket(key * per_time) + 1];
    }
    for (int i = 1; i <= size; ++i) counts_[i] += counts_[i - 1];
    for (int i = 0; i < size; ++i) {
      const int place = counts_[bucket(key_[i] * per_time)]++;
      layout_.order[place] = old_order_[i];
      layout_.place[old_order_[i]] = place;
    }
  }

 private:
  [[nodiscard]] NINEFOLD_HD int bucket(double key) const {
    return static_cast<int>(smaller<double>(key, layout_.size));
  }

  NINEFOLD_HD void clear(double* times) const {
    for (int i = 0; i < layout_.router_clock(0); ++i) times[i] = 0;
    for (int i = 0; i < layout_.size; ++i) times[layout_.steps[layout_.order[i]].to] = 0;
  }

  Layout& layout_;
  double* head_;
  double* tail_;
  double* key_;
  int* counts_;
  int* old_order_;
  double makespan_ = 0;
  double busy_ = 0;
};

}  // namespace ninefold::kernels::searching
