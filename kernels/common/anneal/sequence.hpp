#pragma once

#include "kernels/common/anneal/draft.hpp"

namespace ninefold::kernels {

struct DesignTimes {
  double makespan = 0;
  /// Over the replicas.
  double end_sum = 0;
  double lateness = 0;
  double busy = 0;
  int replicas = 0;
  int operations = 0;
};

/// The starts of a design's operations, in rising order.
struct Starts {
  const double* times = nullptr;
  int count = 0;

  /// The even key that puts an operation before all that start at `time` or later.
  [[nodiscard]] NINEFOLD_HD int key_at(double time) const {
    int first = 0;
    for (int left = count; left > 0;) {
      const int half = left / 2;
      first += times[first + half] < time ? left - half : 0;
      left = half;
    }
    return 2 * first;
  }
};

/// The operations of a draft in the order of their starts, and the timing evaluator. Every so often it saves
/// the state of the resources, so that a move is timed from the last such checkpoint before it.
class Sequence {
 public:
  NINEFOLD_HD Sequence(Arena& arena, const DesignView& problem, Draft& draft, int room, bool incremental)
      : problem_(problem),
        draft_(draft),
        spacing_(incremental ? 16 + problem.parts() / 2 : room + 1),
        order_(arena.take<int>(room)),
        next_order_(arena.take<int>(room)),
        moved_(arena.take<int>(room)),
        critical_(arena.take<int>(room)),
        starts_(arena.take<double>(room)),
        start_(arena.take<double>(room)),
        end_(arena.take<double>(room)),
        free_(arena.take<double>(problem.parts() + 1)),
        saved_times_(arena.take<DesignTimes>(room / spacing_ + 1)),
        saved_free_(arena.take<double>(std::int64_t{room / spacing_ + 1} * problem.parts())) {}

  /// Between moves.
  NINEFOLD_HD void take_over(const Sequence& other) {
    // These two change places.
    order_ = other.order_;
    next_order_ = other.next_order_;
    size_ = other.size_;
    moved_count_ = other.moved_count_;
    critical_count_ = other.critical_count_;
    known_until_ = other.known_until_;
  }

  [[nodiscard]] NINEFOLD_HD int size() const { return size_; }
  NINEFOLD_HD int operator[](int position) const { return order_[position]; }
  [[nodiscard]] NINEFOLD_HD Starts starts() const { return {starts_, size_}; }
  /// The operations that the last end, or a late one, waits for. There is at least one.
  [[nodiscard]] NINEFOLD_HD int critical_count() const { return critical_count_; }
  [[nodiscard]] NINEFOLD_HD int critical(int i) const { return critical_[i]; }

  /// For a draft that has just been loaded.
  NINEFOLD_HD DesignTimes open() {
    size_ = known_until_ = 0;
    for (int i = 0; i < draft_.size(); ++i) {
      if (!draft_[i].used()) continue;
      order_[draft_[i].key / 2] = i;
      ++size_;
    }
    saved_times_[0] = {};
    for (int part = 0; part < problem_.parts(); ++part) saved_free_[part] = 0;
    evaluate();
    return settle();
  }

  /// Of the draft with its changes.
  NINEFOLD_APART DesignTimes evaluate() {
    const int changed = gather_moved();
    const int checkpoint = smaller(changed, known_until_) / spacing_;
    known_until_ = changed;
    DesignTimes times = saved_times_[checkpoint];
    const int parts = problem_.parts();
    for (int part = 0; part < parts; ++part)
      free_[part] = saved_free_[std::int64_t{checkpoint} * parts + part];
    walk(checkpoint * spacing_, [&](int index) {
      const Operation& own = draft_[index];
      free_[parts] = 0;
      const double start = larger(free_[own.resource], ready(index));
      start_[index] = start;
      free_[own.resource] = end_[index] = start + own.duration;
      count(index, times);
    });
    return times;
  }

  /// Commits the changes that `evaluate` has just timed.
  NINEFOLD_APART DesignTimes settle() {
    int size = 0;
    walk(0, [&](int index) {
      // Stable, so that what takes no time stays before what waits for it.
      int place = size++;
      for (; place > 0 && start_[next_order_[place - 1]] > start_[index]; --place)
        next_order_[place] = next_order_[place - 1];
      next_order_[place] = index;
    });
    int* const old_order = order_;
    order_ = next_order_;
    next_order_ = old_order;
    size_ = known_until_ = size;
    draft_.commit();

    DesignTimes times;
    const int parts = problem_.parts();
    for (int part = 0; part < parts; ++part) free_[part] = 0;
    for (int position = 0, checkpoint = 0, left = spacing_; position < size; ++position) {
      const int index = order_[position];
      draft_.settle(index, position, starts_[position] = start_[index]);
      free_[draft_[index].resource] = end_[index];
      count(index, times);
      if (--left > 0) continue;
      left = spacing_;
      saved_times_[++checkpoint] = times;
      for (int part = 0; part < parts; ++part)
        saved_free_[std::int64_t{checkpoint} * parts + part] = free_[part];
    }
    find_critical(times.makespan);
    return times;
  }

 private:
  [[nodiscard]] NINEFOLD_HOT inline double ready(int index) const {
    if (!draft_.is_replica(index)) return end_[draft_[index].parent];
    const DesignTask& task = problem_.task[draft_[index].subject];
    const Input* inputs = draft_.inputs_of(index, task);
    double time = task.release;
    for (int i = 0; i < task.edges; ++i) {
      time = larger(time, end_[inputs[i].copy[0]]);
      for (int c = 1; c < inputs[i].count; ++c) time = larger(time, end_[inputs[i].copy[c]]);
    }
    return time;
  }

  NINEFOLD_HOT inline void count(int index, DesignTimes& times) const {
    times.busy += draft_[index].duration;
    ++times.operations;
    if (!draft_.is_replica(index)) return;
    const DesignTask& task = problem_.task[draft_[index].subject];
    if (task.router) return;
    times.makespan = larger(times.makespan, end_[index]);
    times.end_sum += end_[index];
    times.lateness += larger(end_[index] - task.due, 0.0);
    ++times.replicas;
  }

  /// Sorts the operations that have a new place, and gives the first position at which anything differs.
  NINEFOLD_HD int gather_moved() {
    int first = size_;
    moved_count_ = 0;
    for (int i = 0; i < draft_.edits(); ++i) {
      const auto& [index, before] = draft_.edit_number(i);
      if (before.used()) first = smaller(first, before.key / 2);
      if (!draft_[index].used() || draft_[index].key % 2 == 1) continue;
      first = smaller(first, draft_[index].key / 2);
      moved_[moved_count_++] = index;
    }
    const auto later = [&](int a, int b) {
      return draft_[a].key != draft_[b].key ? draft_[a].key > draft_[b].key : draft_.rank(a) > draft_.rank(b);
    };
    // Shell's sort, since device code has none of the library's.
    for (int gap = moved_count_ / 5 + 1; gap > 0; gap = gap == 2 ? 1 : gap / 3) {
      for (int i = gap; i < moved_count_; ++i) {
        const int index = moved_[i];
        int place = i;
        for (; place >= gap && later(moved_[place - gap], index); place -= gap)
          moved_[place] = moved_[place - gap];
        moved_[place] = index;
      }
    }
    return first;
  }

  template <class Visit>
  NINEFOLD_HOT inline void walk(int position, const Visit& visit) const {
    for (int next = 0; next <= moved_count_; ++next) {
      const int until = next < moved_count_ ? draft_[moved_[next]].key / 2 : size_;
      for (; position < until; ++position) {
        if (draft_[order_[position]].key == 2 * position + 1) visit(order_[position]);
      }
      if (next < moved_count_) visit(moved_[next]);
    }
  }

  /// What ends just when a critical operation starts is taken for its cause.
  NINEFOLD_HD void find_critical(double makespan) {
    critical_count_ = 0;
    double wanted = makespan;
    for (int position = size_ - 1; position >= 0; --position) {
      const int index = order_[position];
      const bool late = draft_.is_replica(index) && end_[index] > problem_.task[draft_[index].subject].due;
      if (end_[index] != wanted && !late) continue;
      critical_[critical_count_++] = index;
      wanted = start_[index];
    }
  }

  const DesignView& problem_;
  Draft& draft_;
  int spacing_;
  int* order_;
  int* next_order_;
  int* moved_;
  int* critical_;
  /// By position.
  double* starts_;
  /// By operation. They are those of the committed design for all positions before `known_until_`.
  double* start_;
  double* end_;
  double* free_;
  DesignTimes* saved_times_;
  double* saved_free_;
  int size_ = 0;
  int moved_count_ = 0;
  int critical_count_ = 0;
  int known_until_ = 0;
};

}  // namespace ninefold::kernels
