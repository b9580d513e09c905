#pragma once

#include "kernels/common/arena.hpp"
#include "kernels/common/numeric.hpp"
#include "kernels/design_problem.hpp"

namespace ninefold::kernels {

/// A design in memory that a back end can reach.
struct DesignArrays {
  Operation* operations;
  Input* inputs;
  /// Of the operations.
  int* size;

  NINEFOLD_HD static DesignArrays take(Arena& arena, const DesignShape& shape, int room) {
    return {arena.take<Operation>(room), arena.take<Input>(shape.inputs), arena.take<int>(1)};
  }

  NINEFOLD_HD void copy_to(const DesignArrays& other, const DesignShape& shape) const {
    for (int i = 0; i < *size; ++i) other.operations[i] = operations[i];
    for (int i = 0; i < shape.inputs; ++i) other.inputs[i] = inputs[i];
    *other.size = *size;
  }
};

/// A design that is being changed. All changes since the last `commit` can be taken back.
class Draft {
 public:
  template <class T>
  struct Saved {
    int index;
    T before;
  };

  NINEFOLD_HD Draft(Arena& arena, const DesignView& problem, int room)
      : problem_(problem),
        room_(room),
        design_(DesignArrays::take(arena, problem, room)),
        saved_(arena.take<Saved<Operation>>(room)),
        saved_inputs_(arena.take<Saved<Input>>(problem.inputs)),
        spare_(arena.take<int>(room)),
        stack_(arena.take<int>(room)) {}

  /// Between moves.
  NINEFOLD_HD void take_over(const Draft& other) {
    spares_ = other.spares_;
    spares_before_ = other.spares_before_;
    size_before_ = other.size_before_;
  }

  NINEFOLD_HD void load(const DesignArrays& from) {
    from.copy_to(design_, problem_);
    edits_ = input_edits_ = spares_ = 0;
    for (int i = problem_.slots; i < size(); ++i) {
      if (!(*this)[i].used()) spare_[spares_++] = i;
    }
    commit();
  }

  [[nodiscard]] NINEFOLD_HD const DesignArrays& arrays() const { return design_; }
  [[nodiscard]] NINEFOLD_HD int size() const { return *design_.size; }
  NINEFOLD_HD const Operation& operator[](int index) const { return design_.operations[index]; }
  [[nodiscard]] NINEFOLD_HD const Input& input(int index) const { return design_.inputs[index]; }
  [[nodiscard]] NINEFOLD_HD bool is_replica(int index) const { return index < problem_.slots; }
  [[nodiscard]] NINEFOLD_HD int edits() const { return edits_; }
  [[nodiscard]] NINEFOLD_HD const Saved<Operation>& edit_number(int i) const { return saved_[i]; }

  /// The replica that a copy comes from.
  [[nodiscard]] NINEFOLD_HD int source_of(int copy) const {
    while (!is_replica(copy)) copy = (*this)[copy].parent;
    return copy;
  }

  /// The task's replica on a processor, or -1.
  [[nodiscard]] NINEFOLD_HD int replica_on(int task, int processor) const {
    const DesignTask& own = problem_.task[task];
    for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) {
      if ((*this)[r].used() && (*this)[r].part == processor) return r;
    }
    return -1;
  }

  [[nodiscard]] NINEFOLD_HD int replica_count(int task) const {
    const DesignTask& own = problem_.task[task];
    int count = 0;
    for (int r = own.first_slot; r < own.first_slot + own.slots; ++r) count += (*this)[r].used() ? 1 : 0;
    return count;
  }

  /// Whether an operation must come before another of the same key.
  [[nodiscard]] NINEFOLD_HD std::int64_t rank(int index) const {
    const Operation& own = (*this)[index];
    return std::int64_t{is_replica(index) ? own.subject : problem_.edge[own.subject].from} * 256 + own.depth;
  }

  NINEFOLD_HD Operation& edit(int index) {
    Operation& own = design_.operations[index];
    if (!own.edited) saved_[edits_++] = {index, own};
    own.edited = true;
    return own;
  }

  /// Puts a slot to use, or moves its replica. Its inputs and listeners are the caller's to mend.
  NINEFOLD_HD void place(int replica, int task, int processor, int key, double start) {
    Operation& own = edit(replica);
    own.start = start;
    own.duration = problem_.wcet_of(task, processor);
    own.key = key;
    own.part = processor;
    own.resource = problem_.task[task].router ? problem_.parts() : processor;
    own.subject = task;
  }

  [[nodiscard]] NINEFOLD_HD bool has_room_for(int hops) const { return spares_ + room_ - size() >= hops; }

  NINEFOLD_HD int add_hop(int edge, int parent, RouteStep step, int key, double start) {
    const int hop = spares_ > 0 ? spare_[--spares_] : (*design_.size)++;
    design_.operations[hop] = {};
    const DesignEdge& carried = problem_.edge[edge];
    Operation& own = edit(hop);
    own.start = start;
    own.duration = carried.amount * problem_.link_weight[carried.weights + step.link];
    own.key = key;
    own.part = problem_.processors + step.link;
    own.resource = own.duration > 0 ? own.part : problem_.parts();
    own.subject = edge;
    own.parent = parent;
    own.sender = static_cast<std::uint8_t>(step.sender);
    own.depth = static_cast<std::uint8_t>((*this)[parent].depth + 1);
    return hop;
  }

  /// Lets a replica wait for a copy, which moves up the sequence if it stood later.
  NINEFOLD_HD void add_copy(int replica, int edge, int copy) {
    Input& own = edit_input(replica, edge);
    own.copy[own.count++] = copy;
    for (int hop = copy; !is_replica(hop); hop = (*this)[hop].parent) ++edit(hop).users;
    pull(copy, (*this)[replica].key & ~1);
  }

  NINEFOLD_HD void drop_copy(int replica, int edge, int place) {
    Input& own = edit_input(replica, edge);
    for (int hop = own.copy[place]; !is_replica(hop); hop = (*this)[hop].parent) {
      if (--edit(hop).users == 0) edit(hop).key = -1;
    }
    own.copy[place] = own.copy[--own.count];
  }

  NINEFOLD_HD void clear_input(int replica, int edge) {
    while (input(problem_.input_of(replica, edge)).count > 0) drop_copy(replica, edge, 0);
  }

  /// Gives an operation at most this even key, and likewise all that it waits for.
  NINEFOLD_HD void pull(int index, int key) {
    int waiting = 0;
    const auto lower = [&](int other) {
      if ((*this)[other].key <= key) return;
      edit(other).key = key;
      stack_[waiting++] = other;
    };
    for (lower(index); waiting > 0;) {
      const int next = stack_[--waiting];
      if (!is_replica(next)) {
        lower((*this)[next].parent);
        continue;
      }
      const DesignTask& task = problem_.task[(*this)[next].subject];
      const Input* own = inputs_of(next, task);
      for (int i = 0; i < task.edges; ++i) {
        for (int c = 0; c < own[i].count; ++c) lower(own[i].copy[c]);
      }
    }
  }

  [[nodiscard]] NINEFOLD_HD const Input* inputs_of(int replica, const DesignTask& task) const {
    return design_.inputs + task.first_input + std::int64_t{replica - task.first_slot} * task.edges;
  }

  /// Outside any move.
  NINEFOLD_HD void settle(int index, int position, double start) const {
    design_.operations[index].key = 2 * position + 1;
    design_.operations[index].start = start;
  }

  NINEFOLD_HD void commit() {
    for (; edits_ > 0; --edits_) {
      const int index = saved_[edits_ - 1].index;
      design_.operations[index].edited = false;
      if (is_replica(index) || (*this)[index].used()) continue;
      // Blank, so that a design does not show which moves were tried on it.
      design_.operations[spare_[spares_++] = index] = {};
    }
    for (; input_edits_ > 0; --input_edits_)
      design_.inputs[saved_inputs_[input_edits_ - 1].index].edited = false;
    spares_before_ = spares_;
    size_before_ = size();
  }

  NINEFOLD_HD void undo() {
    for (; edits_ > 0; --edits_) design_.operations[saved_[edits_ - 1].index] = saved_[edits_ - 1].before;
    for (; input_edits_ > 0; --input_edits_)
      design_.inputs[saved_inputs_[input_edits_ - 1].index] = saved_inputs_[input_edits_ - 1].before;
    spares_ = spares_before_;
    *design_.size = size_before_;
  }

 private:
  NINEFOLD_HD Input& edit_input(int replica, int edge) {
    edit(replica);
    const int index = problem_.input_of(replica, edge);
    Input& own = design_.inputs[index];
    if (!own.edited) saved_inputs_[input_edits_++] = {index, own};
    own.edited = true;
    return own;
  }

  const DesignView& problem_;
  int room_;
  DesignArrays design_;
  Saved<Operation>* saved_;
  Saved<Input>* saved_inputs_;
  /// Transmissions that are not in use. One that a move drops joins them only at the commit.
  int* spare_;
  int* stack_;
  int edits_ = 0;
  int input_edits_ = 0;
  int spares_ = 0;
  int spares_before_ = 0;
  int size_before_ = 0;
};

}  // namespace ninefold::kernels
