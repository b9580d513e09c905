#pragma once

#include "kernels/common/search/layout.hpp"

namespace ninefold::kernels::searching {

/// The true times of a layout: the longest path from the start to each clock, and from there to the end.
class Paths {
 public:
  NINEFOLD_HD Paths(Arena& arena, Layout& layout)
      : layout_(layout),
        head_(arena.take_cold<double>(layout.clock_count())),
        tail_(arena.take_cold<double>(layout.clock_count())),
        key_(arena.take_cold<double>(layout.room.steps)),
        counts_(arena.take_cold<int>(layout.room.steps + 2)),
        old_order_(arena.take_cold<int>(layout.room.steps)) {}

  /// To a replica's end, and from its start. They are as last measured, and 0 for a slot that was never used.
  [[nodiscard]] NINEFOLD_HD double head(int clock) const { return head_[clock]; }
  [[nodiscard]] NINEFOLD_HD double tail(int clock) const { return tail_[clock]; }
  [[nodiscard]] NINEFOLD_HD double makespan() const { return makespan_; }
  [[nodiscard]] NINEFOLD_HD double busy() const { return busy_; }

  NINEFOLD_HD void take_over(const Paths& other) {
    makespan_ = other.makespan_;
    busy_ = other.busy_;
  }

  NINEFOLD_HD void open() const {
    for (int i = 0; i < layout_.relay_clock(0); ++i) head_[i] = tail_[i] = 0;
  }

  template <class Lanes>
  NINEFOLD_APART void measure(Lanes& lanes) {
    clear(head_, lanes);
    double* head = head_;
    double* keys = key_;
    double makespan = 0;
    double busy = 0;
    lanes.in_order(
        layout_.size, [&](int i) { return arc_at(i); },
        [&](int i, const Arc& step) {
          const double end = larger(head[step.from], head[step.resource]) + step.duration;
          head[larger(step.resource, no_clock)] = end;
          head[step.to] = larger(head[step.to], end);
          keys[i] = end - step.duration / 2;
          makespan = larger(makespan, end);
          busy += step.duration;
        });
    lanes.once([&] {
      makespan_ = makespan;
      busy_ = busy;
    });
  }

  /// After `measure`, sorts the steps by their middles: the earliest if `bias` is 1, and the latest if it is
  /// 0. That changes no time, but makes a place in the order stand for a moment, so that moves can aim.
  template <class Lanes>
  NINEFOLD_APART void sort(double bias, Lanes& lanes) const {
    const int size = layout_.size;
    const double makespan = makespan_;
    double* head = head_;
    double* tail = tail_;
    double* keys = key_;
    clear(tail, lanes);
    lanes.in_order(
        size, [&](int i) { return arc_at(size - 1 - i); },
        [&](int i, const Arc& step) {
          const double length = larger(tail[step.to], tail[step.resource]) + step.duration;
          tail[larger(step.resource, no_clock)] = length;
          tail[step.from] = larger(tail[step.from], length);
          keys[size - 1 - i] =
              bias * keys[size - 1 - i] + (1 - bias) * (makespan - length + step.duration / 2);
        });
    // Rounding must not put a step before one that it waits for, so each is held back to those.
    clear(head, lanes);
    lanes.in_order(
        size, [&](int i) { return arc_at(i); },
        [&](int i, const Arc& step) {
          const double key = keys[i] = larger(keys[i], larger(head[step.from], head[step.resource]));
          head[larger(step.resource, no_clock)] = key;
          head[step.to] = larger(head[step.to], key);
        });
    order_by_keys(lanes);
  }

 private:
  /// A step with its true duration.
  struct Arc {
    int from;
    int resource;
    int to;
    double duration;
  };

  [[nodiscard]] NINEFOLD_HOT Arc arc_at(int place) const {
    const Step& step = layout_.steps[layout_.order[place]];
    return {step.from, step.resource, step.to, layout_.details[layout_.order[place]].duration};
  }

  /// Stable, with as many buckets as steps.
  template <class Lanes>
  NINEFOLD_HOT void order_by_keys(Lanes& lanes) const {
    const int size = layout_.size;
    const double per_time = makespan_ > 0 ? size / makespan_ : 0;
    const auto bucket = [&](int i) { return static_cast<int>(smaller<double>(key_[i] * per_time, size)); };
    int* counts = counts_;
    int* order = layout_.order;
    int* places = layout_.place;
    int* old_order = old_order_;
    lanes.each(size + 1, [&](int i) { counts[i] = 0; });
    lanes.each(size, [&](int i) {
      lanes.add(counts[bucket(i)], 1);
      old_order[i] = order[i];
    });
    lanes.scan(
        size + 1, [&](int i) { return counts[i]; },
        [&](int i, int offset, int /*count*/) { counts[i] = offset; });
    lanes.in_order(size, bucket, [&](int i, int own) { order[counts[own]++] = old_order[i]; });
    lanes.each(size, [&](int i) { places[order[i]] = i; });
  }

  template <class Lanes>
  NINEFOLD_HOT void clear(double* times, Lanes& lanes) const {
    lanes.each(layout_.router_clock(0), [&](int i) { times[i] = 0; });
    lanes.each(layout_.size, [&](int i) { lanes.set(times[layout_.steps[layout_.order[i]].to], 0); });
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
