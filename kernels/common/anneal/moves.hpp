#pragma once

#include "kernels/common/anneal/changes.hpp"

namespace ninefold::kernels {

enum class Moved { nothing, order, structure };

/// Draws a random change to a design. After `Moved::nothing`, the draft must still be taken back.
class DesignMoves {
 public:
  NINEFOLD_HD DesignMoves(Arena& arena, const DesignView& problem, Draft& draft, Survival& survival,
                          const Sequence& sequence)
      : problem_(problem), draft_(draft), sequence_(sequence), changes_(arena, problem, draft, survival) {}

  /// With `for_figure`, the failure figure matters as well as the required scenarios.
  NINEFOLD_HD void open(double time_scale, bool for_figure) {
    time_scale_ = time_scale;
    for_figure_ = for_figure;
  }

  NINEFOLD_APART Moved any(Random& random) {
    const int index = random.few(2) == 0 ? sequence_.critical(random.below(sequence_.critical_count()))
                                         : sequence_[random.below(sequence_.size())];
    const int kind = random.few(100);
    if (kind < 30) return overtake(index, random) ? Moved::order : Moved::nothing;
    draw_style(random);
    bool done = false;
    if (draft_.is_replica(index)) {
      done = change_replica(index, random);
    } else if (kind < 65) {
      done = rewire(draft_[index].subject, index, random);
    } else {
      const int listener = listener_of(index, random);
      done = change_replica(kind < 82 ? listener : draft_.source_of(index), random);
    }
    return done ? Moved::structure : Moved::nothing;
  }

  /// Tries to do without a replica, or without the copies that a transmission is part of.
  NINEFOLD_APART Moved leave_out(int index, Random& random) {
    if (index >= draft_.size() || !draft_[index].used()) return Moved::nothing;
    draw_style(random);
    const Operation& own = draft_[index];
    if (draft_.is_replica(index))
      return drop(own.subject, own.part, random) ? Moved::structure : Moved::nothing;
    return drop_copy(index, random) || rewire(own.subject, index, random) ? Moved::structure : Moved::nothing;
  }

 private:
  NINEFOLD_HD void draw_style(Random& random) {
    const unsigned bits = random.few(1 << 16);
    const auto pick = [&](unsigned place) { return bits >> 2 * place & 3U; };
    changes_.style = {
        .incomplete = time_scale_ * (pick(0) == 0 ? 0.5 : 8),
        .exposure = time_scale_ * (pick(1) < 2    ? 0
                                   : pick(1) == 2 ? 0.5
                                                  : 4),
        .noise = time_scale_ * (pick(2) < 2    ? 0.1
                                : pick(2) == 2 ? 1
                                               : 4),
        .all_sources = for_figure_ && problem_.transients_only && !problem_.routed && pick(3) == 0,
        .leisurely = pick(4) == 0,
        .starts = sequence_.starts()};
    changes_.ambition = !for_figure_ || pick(5) == 0 ? Ambition::required
                        : pick(5) == 1               ? Ambition::all
                                                     : Ambition::as_before;
  }

  /// Puts an operation before one of the last few on its resource.
  NINEFOLD_HD bool overtake(int index, Random& random) {
    const Operation& own = draft_[index];
    if (own.resource == problem_.parts()) return false;
    int key = -1;
    int left = random.few(4) > 0 ? 1 : 2 + random.few(3);
    const int last = larger(own.key / 2 - 32 - 8 * problem_.parts(), 0);
    for (int position = own.key / 2 - 1; position >= last && left > 0; --position) {
      if (draft_[sequence_[position]].resource != own.resource) continue;
      key = 2 * position;
      --left;
    }
    if (key >= 0) draft_.pull(index, key);
    return key >= 0;
  }

  /// The place of the copy that a transmission is part of, or -1.
  [[nodiscard]] NINEFOLD_HD int copy_with(int hop, int replica) const {
    const Input& input = draft_.input(problem_.input_of(replica, draft_[hop].subject));
    for (int c = 0; c < input.count; ++c) {
      for (int step = input.copy[c]; step >= 0; step = draft_[step].parent) {
        if (step == hop) return c;
      }
    }
    return -1;
  }

  NINEFOLD_HD int listener_of(int hop, Random& random) const {
    const DesignTask& to = problem_.task[problem_.edge[draft_[hop].subject].to];
    int slot = random.few(to.slots);
    while (copy_with(hop, to.first_slot + slot) < 0) slot = (slot + 1) % to.slots;
    return to.first_slot + slot;
  }

  NINEFOLD_HD bool drop_copy(int hop, Random& random) {
    const int replica = listener_of(hop, random);
    const int edge = draft_[hop].subject;
    const int input = problem_.input_of(replica, edge);
    if (problem_.routed || problem_.hears[input] != 0 || draft_.input(input).count < 2) return false;
    draft_.drop_copy(replica, edge, copy_with(hop, replica));
    return true;
  }

  /// Wires one listener of a transmission anew, or all of them.
  NINEFOLD_HD bool rewire(int edge, int hop, Random& random) {
    if (random.few(8) == 0 && drop_copy(hop, random)) return true;
    if (random.few(2) == 0) return changes_.rewire(listener_of(hop, random), edge, random);
    return rewire_edge(edge, random);
  }

  NINEFOLD_HD bool rewire_edge(int edge, Random& random) {
    const DesignTask& to = problem_.task[problem_.edge[edge].to];
    for (int r = to.first_slot; r < to.first_slot + to.slots; ++r) draft_.clear_input(r, edge);
    for (int i = 0, first = random.few(to.slots); i < to.slots; ++i) {
      const int r = to.first_slot + (first + i) % to.slots;
      if (draft_[r].used() && !changes_.rewire(r, edge, random)) return false;
    }
    return true;
  }

  /// A replica of a predecessor or a successor, past any router; -1 if there is none.
  NINEFOLD_HD int neighbour(int task, Random& random) const {
    const DesignTask& own = problem_.task[task];
    const int degree = own.edges + problem_.out_begin[task + 1] - problem_.out_begin[task];
    if (degree == 0) return -1;
    const int i = random.below(degree);
    const bool before = i < own.edges;
    int other = before ? problem_.edge[own.first_edge + i].from
                       : problem_.edge[problem_.out_edges[problem_.out_begin[task] + i - own.edges]].to;
    if (problem_.task[other].router) {
      other = before ? problem_.edge[problem_.task[other].first_edge].from
                     : problem_.edge[problem_.out_edges[problem_.out_begin[other]]].to;
    }
    const DesignTask& found = problem_.task[other];
    int slot = random.few(found.slots);
    while (!draft_[found.first_slot + slot].used()) slot = (slot + 1) % found.slots;
    return found.first_slot + slot;
  }

  /// Half the time one that a neighbour uses, which saves transfers. -1 if there is none.
  NINEFOLD_HD int new_processor(int task, Random& random) const {
    const auto fits = [&](int p) {
      return problem_.wcet_of(task, p) != infinity && draft_.replica_on(task, p) < 0;
    };
    const int near = problem_.task[task].router || random.few(2) == 0 ? neighbour(task, random) : -1;
    if (near >= 0 && fits(draft_[near].part)) return draft_[near].part;
    for (int i = 0, first = random.few(problem_.processors); i < problem_.processors; ++i) {
      if (fits((first + i) % problem_.processors)) return (first + i) % problem_.processors;
    }
    return -1;
  }

  NINEFOLD_HD double any_shift(Random& random) const { return time_scale_ * (random.few(256) - 127.5) / 64; }

  NINEFOLD_HD bool drop(int task, int processor, Random& random) {
    return move(task, processor, -1, 0, random);
  }

  NINEFOLD_APART bool change_replica(int replica, Random& random) {
    const int task = draft_[replica].subject;
    const int from = draft_[replica].part;
    const DesignTask& own = problem_.task[task];
    const int kind = random.few(100);
    if (kind < 12 && own.edges > 0) {
      const int edge = own.first_edge + random.below(own.edges);
      return kind < 6 ? changes_.rewire(replica, edge, random) : rewire_edge(edge, random);
    }
    if (kind < 18 || own.pinned) return changes_.relocate(task, from, from, any_shift(random), random);
    if (kind < 30 && draft_.replica_count(task) > own.least) return drop(task, from, random);
    if (kind >= 80 && !own.router) return trade(replica, random);
    const int to = new_processor(task, random);
    const bool add = kind >= 30 && kind < (for_figure_ ? 42 : 35) && draft_.replica_count(task) < own.slots;
    if (to < 0 || !move(task, add ? -1 : from, to, random.few(3) == 0 ? any_shift(random) : 0, random))
      return false;
    // Tasks that talk to each other may have to move as one.
    for (int last = task; random.few(4) == 0;) {
      const int next = neighbour(last, random);
      if (next < 0) break;
      last = draft_[next].subject;
      const bool fits = draft_.replica_on(last, to) < 0 && (add || draft_.replica_on(last, from) >= 0);
      if (!fits) break;
      if (!move(last, add ? -1 : from, to, 0, random)) return false;
    }
    return true;
  }

  /// Exchanges processors with a replica that runs at about the same time.
  NINEFOLD_HD bool trade(int replica, Random& random) {
    const int reach = 2 * sequence_.size() / problem_.tasks * problem_.processors / 2 + 2;
    const int position = draft_[replica].key / 2 - reach + random.below(2 * reach + 1);
    int other = sequence_[(position % sequence_.size() + sequence_.size()) % sequence_.size()];
    other = draft_.source_of(other);
    const Operation own = draft_[replica];
    const Operation others = draft_[other];
    if (own.part == others.part || own.subject == others.subject || problem_.task[others.subject].router)
      return false;
    const double shift = random.few(2) == 0 ? 0 : others.start - own.start;
    return move(own.subject, own.part, others.part, shift, random) &&
           move(others.subject, others.part, own.part, -shift, random);
  }

  /// Routers follow: mostly to a processor that both ends of their edge use, and never left behind.
  NINEFOLD_APART bool move(int task, int from, int to, double shift, Random& random) {
    if (!changes_.relocate(task, from, to, shift, random)) return false;
    const DesignTask& own = problem_.task[task];
    if (!problem_.routed || own.router) return true;
    const int outs = problem_.out_begin[task + 1] - problem_.out_begin[task];
    for (int i = 0; i < own.edges + outs; ++i) {
      const int router = i < own.edges
                             ? problem_.edge[own.first_edge + i].from
                             : problem_.edge[problem_.out_edges[problem_.out_begin[task] + i - own.edges]].to;
      const int other = i < own.edges ? problem_.edge[problem_.task[router].first_edge].from
                                      : problem_.edge[problem_.out_edges[problem_.out_begin[router]]].to;
      const int at = draft_[problem_.task[router].first_slot].part;
      const int better = router_place(task, other, at, random);
      if (better != at && !changes_.relocate(router, at, better, 0, random)) return false;
    }
    return true;
  }

  NINEFOLD_HD int router_place(int task, int other, int at, Random& random) const {
    const bool at_own = draft_.replica_on(task, at) >= 0;
    const bool at_others = draft_.replica_on(other, at) >= 0;
    if (at_own && at_others) return at;
    const DesignTask& own = problem_.task[task];
    int fallback = at;
    for (int i = 0, first = random.few(own.slots); i < own.slots; ++i) {
      const Operation& replica = draft_[own.first_slot + (first + i) % own.slots];
      if (!replica.used()) continue;
      if (draft_.replica_on(other, replica.part) >= 0) return replica.part;
      fallback = replica.part;
    }
    return at_own || at_others ? at : fallback;
  }

  const DesignView& problem_;
  Draft& draft_;
  const Sequence& sequence_;
  Changes changes_;
  double time_scale_ = 1;
  bool for_figure_ = false;
};

}  // namespace ninefold::kernels
