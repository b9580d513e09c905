#pragma once

#include "kernels/common/anneal/wiring.hpp"

namespace ninefold::kernels {

/// The scenarios that new wiring should survive.
enum class Ambition { required, as_before, all };

/// Changes to a draft that leave it a valid design. Each gives false if it cannot, and the draft must then be
/// taken back.
class Changes {
 public:
  NINEFOLD_HD Changes(Arena& arena, const DesignView& problem, Draft& draft, Survival& survival)
      : problem_(problem), draft_(draft), survival_(survival), wiring_(arena, problem, draft, survival) {}

  WiringStyle style;
  Ambition ambition = Ambition::required;

  NINEFOLD_HD bool rewire(int replica, int edge, Random& random) {
    draft_.clear_input(replica, edge);
    survival_.refresh(draft_[replica].subject);
    return wire(replica, edge, true, random);
  }

  /// For a task and all that go together with it: takes the replica off processor `from` and puts one on
  /// `to`. Either may be -1. The new one starts about `shift` later than the old one, or than a sibling.
  NINEFOLD_APART bool relocate(int task, int from, int to, double shift, Random& random) {
    int member = task;
    do {
      const DesignTask& own = problem_.task[member];
      if (own.pinned && from != to) return false;
      if (to >= 0 && to != from &&
          (problem_.wcet_of(member, to) == infinity || draft_.replica_on(member, to) >= 0))
        return false;
      if (!relocate_one(member, from, to, shift, random)) return false;
      member = own.together;
    } while (member != task && from != to);
    return true;
  }

 private:
  /// With `as_needed`, it also survives what its listeners have relied on it for.
  NINEFOLD_HD bool wire(int replica, int edge, bool as_needed, Random& random) {
    const int task = draft_[replica].subject;
    for (int block = 0; survival_.watches(task) && block < survival_.blocks(); ++block) {
      const ScenarioSet required = problem_.task[task].vital ? problem_.required[block] : ScenarioSet{};
      const ScenarioSet needed = as_needed ? survival_.needed(replica, block) : ScenarioSet{};
      const ScenarioSet alone = survival_.others_lost(replica, block);
      wiring_.wanted(block) = ambition == Ambition::required ? (needed | alone) & required
                              : ambition == Ambition::as_before
                                  ? needed | (alone & (required | ~survival_.fatal(block)))
                                  : needed | alone;
    }
    const bool wired = wiring_.wire(replica, edge, style, random);
    // With many inputs, that would cost their number squared.
    if (problem_.task[task].edges <= 8) survival_.refresh(task);
    return wired;
  }

  NINEFOLD_HD int any_replica(int task, bool used, Random& random) const {
    const DesignTask& own = problem_.task[task];
    for (int i = 0, slot = used ? random.few(own.slots) : 0; i < own.slots; ++i) {
      const int replica = own.first_slot + (slot + i) % own.slots;
      if (draft_[replica].used() == used) return replica;
    }
    return -1;
  }

  NINEFOLD_APART bool relocate_one(int task, int from, int to, double shift, Random& random) {
    const DesignTask& own = problem_.task[task];
    const int replica = from >= 0 ? draft_.replica_on(task, from) : any_replica(task, false, random);
    if (replica < 0 || (to < 0 && draft_.replica_count(task) <= own.least)) return false;
    const Operation& model = draft_[from >= 0 ? replica : any_replica(task, true, random)];
    const double start = model.start + shift;
    const int key = shift != 0 ? style.starts.key_at(start) : from >= 0 ? model.key : model.key & ~1;
    for (int i = 0; i < own.edges; ++i) draft_.clear_input(replica, own.first_edge + i);
    for (int o = problem_.out_begin[task]; o < problem_.out_begin[task + 1]; ++o)
      release_listeners(problem_.out_edges[o], replica, to, from < 0, random);
    if (to < 0) {
      draft_.edit(replica).key = -1;
    } else {
      draft_.place(replica, task, to, key, start);
      survival_.refresh(task);
      const bool as_needed = from >= 0 && random.few(2) == 0;
      for (int i = 0; i < own.edges; ++i) {
        if (!wire(replica, own.first_edge + i, as_needed, random)) return false;
      }
    }
    survival_.refresh(task);
    for (int o = problem_.out_begin[task]; o < problem_.out_begin[task + 1]; ++o) {
      if (!mend_listeners(problem_.out_edges[o], random)) return false;
    }
    return true;
  }

  /// Empties the inputs that the replica has served, or could now serve better.
  NINEFOLD_HD void release_listeners(int edge, int replica, int processor, bool added, Random& random) {
    const DesignTask& to = problem_.task[problem_.edge[edge].to];
    for (int r = to.first_slot; r < to.first_slot + to.slots; ++r) {
      if (!draft_[r].used()) continue;
      const Input& input = draft_.input(problem_.input_of(r, edge));
      bool release = to.router || draft_[r].part == processor || (added && random.few(2) == 0);
      for (int c = 0; c < input.count; ++c) release = release || draft_.source_of(input.copy[c]) == replica;
      if (release) draft_.clear_input(r, edge);
    }
  }

  NINEFOLD_HD bool mend_listeners(int edge, Random& random) {
    const DesignTask& to = problem_.task[problem_.edge[edge].to];
    survival_.refresh(problem_.edge[edge].to);
    for (int i = 0, first = random.few(to.slots); i < to.slots; ++i) {
      const int r = to.first_slot + (first + i) % to.slots;
      if (!draft_[r].used() || draft_.input(problem_.input_of(r, edge)).count > 0) continue;
      if (!wire(r, edge, true, random)) return false;
      if (to.edges > 8) survival_.refresh(problem_.edge[edge].to);
    }
    return true;
  }

  const DesignView& problem_;
  Draft& draft_;
  Survival& survival_;
  Wiring wiring_;
};

}  // namespace ninefold::kernels
