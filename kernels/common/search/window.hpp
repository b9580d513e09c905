#pragma once

#include "kernels/common/search/layout.hpp"

namespace ninefold::kernels::searching {

/// Lets a chain work on a long timetable piece by piece, so that a batch costs no more than on a short one.
///
/// While it is open, the layout's order holds only the steps of the window. What comes before has been timed,
/// and for what comes after, the longest path to the end is known. Each step in the window carries both as
/// its lead and trail.
class Window {
 public:
  NINEFOLD_HD Window(Arena& arena, Layout& layout)
      : layout_(layout),
        past_(arena.take_cold<int>(layout.room.steps)),
        future_(arena.take_cold<Coming>(layout.room.steps)),
        head_(arena.take_cold<double>(layout.clock_count())),
        tail_(arena.take_cold<double>(layout.clock_count())) {}

  [[nodiscard]] NINEFOLD_HD bool is_open() const { return open_; }
  [[nodiscard]] NINEFOLD_HD bool at_end() const { return futures_ == 0; }
  /// About that of the whole timetable.
  [[nodiscard]] NINEFOLD_HD double makespan() const { return makespan_; }

  NINEFOLD_HD void take_over(const Window& other) {
    pasts_ = other.pasts_;
    futures_ = other.futures_;
    head_base_ = other.head_base_;
    tail_base_ = other.tail_base_;
    makespan_ = other.makespan_;
    open_ = other.open_;
  }

  /// Before the first step.
  NINEFOLD_APART void open() {
    for (int i = 0; i < layout_.clock_count(); ++i) head_[i] = tail_[i] = 0;
    for (pasts_ = futures_ = 0; layout_.size > 0;) {
      const int id = layout_.order[--layout_.size];
      const Step& step = layout_.steps[id];
      future_[futures_++] = {tail_[step.resource], tail_[step.from], id};
      const double length = larger(tail_[step.to], tail_[step.resource]) + layout_.details[id].duration;
      tail_[larger(step.resource, no_clock)] = length;
      tail_[step.from] = larger(tail_[step.from], length);
      layout_.place[id] = far_place;
    }
    open_ = true;
  }

  /// Moves on to the next `count` steps. Times within `margin` of the window's ends keep their meaning.
  NINEFOLD_APART void advance(int count, double margin) {
    leave();
    makespan_ = 0;
    layout_.movable_count = 0;
    while (layout_.size < count && futures_ > 0) {
      const Coming& next = future_[--futures_];
      const Step& step = layout_.steps[next.step];
      makespan_ = larger(makespan_, larger(head_[step.from], head_[step.resource]) + tail_[step.from]);
      tail_[step.resource] = next.resource_tail;
      tail_[step.from] = next.from_tail;
      if (!keep(next.step)) continue;
      layout_.order[layout_.place[next.step] = layout_.size++] = next.step;
      if (step.from == step.to) layout_.movable[layout_.movable_count++] = layout_.task_of(step);
    }
    head_base_ = tail_base_ = 0;
    for (int p = first_resource; p < first_resource + layout_.problem.processors; ++p) {
      head_base_ = larger(head_base_, head_[p] - margin);
      tail_base_ = larger(tail_base_, tail_[p] - margin);
    }
    layout_.set_scale(larger(makespan_ - head_base_ - tail_base_, 2 * margin));
  }

  /// Sets a step's lead and trail. After `advance`, each step of the window needs that.
  NINEFOLD_HD void bound(Step& step) const {
    step.lead = layout_.ticks_of(larger(larger(head_[step.from], head_[step.resource]) - head_base_, 0.0));
    step.trail = layout_.ticks_of(larger(larger(tail_[step.to], tail_[step.resource]) - tail_base_, 0.0));
  }

  /// Gives the layout all its steps back.
  NINEFOLD_APART void close() {
    leave();
    while (futures_ > 0) past_[pasts_++] = future_[--futures_].step;
    for (int i = 0; i < pasts_; ++i) {
      if (keep(past_[i])) layout_.order[layout_.place[past_[i]] = layout_.size++] = past_[i];
    }
    layout_.free_all_tasks();
    open_ = false;
  }

 private:
  /// A step after the window, with the tails that it has raised.
  struct Coming {
    double resource_tail;
    double from_tail;
    int step;
  };

  /// A step that a move has replaced outside the window becomes a spare one only here.
  [[nodiscard]] NINEFOLD_HD bool keep(int step) const {
    if (layout_.steps[step].lanes == 0) layout_.spare[layout_.spares++] = step;
    return layout_.steps[step].lanes != 0;
  }

  NINEFOLD_HD void leave() {
    for (int i = 0; i < layout_.size; ++i) {
      const int id = past_[pasts_++] = layout_.order[i];
      const Step& step = layout_.steps[id];
      const double end = larger(head_[step.from], head_[step.resource]) + layout_.details[id].duration;
      head_[larger(step.resource, no_clock)] = end;
      head_[step.to] = larger(head_[step.to], end);
      layout_.place[id] = -far_place;
    }
    layout_.size = 0;
  }

  Layout& layout_;
  int* past_;
  /// The next one last.
  Coming* future_;
  int pasts_ = 0;
  int futures_ = 0;
  /// By clock, over the steps before and after the window.
  double* head_;
  double* tail_;
  /// Leads and trails count from these.
  double head_base_ = 0;
  double tail_base_ = 0;
  double makespan_ = 0;
  bool open_ = false;
};

}  // namespace ninefold::kernels::searching
