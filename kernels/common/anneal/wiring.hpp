#pragma once

#include "kernels/common/anneal/sequence.hpp"
#include "kernels/common/anneal/survival.hpp"
#include "kernels/random.hpp"

namespace ninefold::kernels {

/// What decides between the copies that an input could have. The weights are times.
struct WiringStyle {
  /// Of a copy that leaves some wanted scenarios to another.
  double incomplete = 0;
  /// Of making the replica depend on one more part.
  double exposure = 0;
  double noise = 0;
  bool all_sources = false;
  /// Sends at any time before the data is needed, and not as soon as it is there.
  bool leisurely = false;
  Starts starts{};
  /// If not null: by link, when it is likely to be free.
  const double* link_free = nullptr;
};

/// Chooses the copies of an input and their paths, so that one arrives in each wanted scenario.
class Wiring {
 public:
  NINEFOLD_HD Wiring(Arena& arena, const DesignView& problem, Draft& draft, const Survival& survival)
      : problem_(problem),
        draft_(draft),
        survival_(survival),
        wanted_(arena.take<ScenarioSet>(problem.blocks)),
        open_(arena.take<ScenarioSet>(problem.blocks)) {}

  /// By block. The caller sets it before `wire`.
  [[nodiscard]] NINEFOLD_HD ScenarioSet& wanted(int block) const { return wanted_[block]; }

  /// The input must be empty. It covers what it can; false if a copy that it must have cannot come.
  NINEFOLD_APART bool wire(int replica, int edge, const WiringStyle& style, Random& random) {
    const int task = draft_[replica].subject;
    blocks_ = survival_.watches(task) ? survival_.blocks() : 0;
    for (int block = 0; block < blocks_; ++block)
      open_[block] = wanted_[block] = wanted_[block] - problem_.dead_in(draft_[replica].part, block);
    const DesignTask& from = problem_.task[problem_.edge[edge].from];
    const Input& input = draft_.input(problem_.input_of(replica, edge));
    const unsigned fixed =
        problem_.task[task].router ? ~0U : problem_.hears[problem_.input_of(replica, edge)];
    for (int slot = 0; slot < from.slots; ++slot) {
      const bool must = (fixed >> slot & 1U) != 0;
      if (!draft_[from.first_slot + slot].used() || !(must || (style.all_sources && fixed == 0))) continue;
      if (!add_best(replica, edge, 1U << slot, false, style, random) && must) return false;
    }
    const int kept = input.count;
    const unsigned allowed = fixed != 0 ? fixed : ~0U;
    if (kept == 0 && !add_best(replica, edge, allowed, false, style, random)) return false;
    while (input.count < replica_limit && open_count() > 0 &&
           add_best(replica, edge, allowed, true, style, random)) {
    }
    for (int c = input.count - 2; c >= kept; --c) {
      if (is_needless(input, c)) draft_.drop_copy(replica, edge, c);
    }
    return true;
  }

  /// A transmission that is there already and can serve one more copy, or -1.
  [[nodiscard]] NINEFOLD_HD int broadcast(int edge, int parent, const RouteStep& step) const {
    if (problem_.routed) return -1;
    const DesignTask& to = problem_.task[problem_.edge[edge].to];
    for (int r = to.first_slot; r < to.first_slot + to.slots; ++r) {
      const Input& input = draft_.inputs_of(r, to)[edge - to.first_edge];
      for (int c = 0; c < input.count; ++c) {
        for (int hop = input.copy[c]; !draft_.is_replica(hop); hop = draft_[hop].parent) {
          const Operation& own = draft_[hop];
          if (own.parent == parent && own.part == problem_.processors + step.link &&
              own.sender == step.sender)
            return hop;
        }
      }
    }
    return -1;
  }

 private:
  struct Choice {
    int source = -1;
    int first_step = 0;
    int last_step = 0;
  };

  [[nodiscard]] NINEFOLD_HD int open_count() const {
    int count = 0;
    for (int block = 0; block < blocks_; ++block) count += open_[block].count();
    return count;
  }

  [[nodiscard]] NINEFOLD_HD bool is_needless(const Input& input, int place) const {
    for (int block = 0; block < blocks_; ++block) {
      ScenarioSet alone = wanted_[block] - survival_.copy_lost(input.copy[place], block);
      for (int c = 0; c < input.count; ++c) {
        if (c != place) alone &= survival_.copy_lost(input.copy[c], block);
      }
      if (alone.any()) return false;
    }
    return true;
  }

  [[nodiscard]] NINEFOLD_HD ScenarioSet lost(const Choice& choice, int block) const {
    ScenarioSet set = survival_.lost(choice.source, block);
    for (int s = choice.first_step; s < choice.last_step; ++s) {
      const RouteStep& step = problem_.steps[s];
      set |= survival_.step_lost(problem_.processors + step.link, step.sender, s > choice.first_step, block);
    }
    return set;
  }

  /// When the copy would arrive, and half the time for which it would take links from others.
  [[nodiscard]] NINEFOLD_HD double delay(int edge, const Choice& choice, const WiringStyle& style) const {
    const DesignEdge& carried = problem_.edge[edge];
    double time = draft_[choice.source].end();
    double taken = 0;
    for (int s = choice.first_step, shared = choice.source; s < choice.last_step; ++s) {
      const RouteStep& step = problem_.steps[s];
      shared = shared >= 0 ? broadcast(edge, shared, step) : -1;
      const double length =
          shared >= 0 ? 0 : carried.amount * problem_.link_weight[carried.weights + step.link];
      if (shared >= 0) time = draft_[shared].end();
      if (length > 0 && style.link_free != nullptr) time = larger(time, style.link_free[step.link]);
      time += length;
      taken += length;
    }
    return time + taken / 2;
  }

  /// Infinite if it must help, and does not.
  [[nodiscard]] NINEFOLD_HD double risk(int replica, const Choice& choice, int open, bool must_help,
                                        const WiringStyle& style) const {
    int left = 0;
    int exposed = 0;
    int by_host = 1;
    for (int block = 0; block < blocks_; ++block) {
      const ScenarioSet set = lost(choice, block);
      left += (set & open_[block]).count();
      if (style.exposure == 0) continue;
      exposed += (set - survival_.lost(replica, block) - survival_.task_lost(draft_[replica].subject, block))
                     .count();
      by_host += problem_.dead_in(draft_[replica].part, block).count();
    }
    if (must_help && left == open) return infinity;
    return (left > 0 ? style.incomplete * (1 + static_cast<double>(left) / open) : 0) +
           style.exposure * exposed / by_host;
  }

  NINEFOLD_APART bool add_best(int replica, int edge, unsigned slots, bool must_help,
                               const WiringStyle& style, Random& random) {
    const DesignTask& from = problem_.task[problem_.edge[edge].from];
    const int open = open_count();
    Choice best;
    double best_score = infinity;
    const auto weigh = [&](const Choice& choice) {
      const double score =
          risk(replica, choice, open, must_help, style) + delay(edge, choice, style) +
          (choice.last_step > choice.first_step ? style.noise * (1 + random.few(256)) / 256 : 0);
      if (score >= best_score) return;
      best_score = score;
      best = choice;
    };
    for (int slot = 0; slot < from.slots; ++slot) {
      const int source = from.first_slot + slot;
      if ((slots >> slot & 1U) == 0 || !draft_[source].used()) continue;
      if (draft_[source].part == draft_[replica].part) weigh({source, 0, 0});
      const int* routes = problem_.route_begin + problem_.edge[edge].routes +
                          std::int64_t{draft_[source].part} * problem_.processors + draft_[replica].part;
      for (int route = routes[0]; route < routes[1]; ++route)
        weigh({source, problem_.step_begin[route], problem_.step_begin[route + 1]});
    }
    if (best.source < 0 || !draft_.has_room_for(best.last_step - best.first_step)) return false;
    for (int block = 0; block < blocks_; ++block) open_[block] &= lost(best, block);
    draft_.add_copy(replica, edge, lay_path(replica, edge, best, style, random));
    return true;
  }

  NINEFOLD_HD int lay_path(int replica, int edge, const Choice& choice, const WiringStyle& style,
                           Random& random) {
    int last = choice.source;
    for (int s = choice.first_step; s < choice.last_step; ++s) {
      const int shared = broadcast(edge, last, problem_.steps[s]);
      if (shared >= 0) {
        last = shared;
        continue;
      }
      double time = draft_[last].end();
      if (style.leisurely) time += larger(draft_[replica].start - time, 0.0) * random.few(256) / 256;
      const int key = larger(style.starts.key_at(time), (draft_[last].key + 1) & ~1);
      last = draft_.add_hop(edge, last, problem_.steps[s], key, time);
    }
    return last;
  }

  const DesignView& problem_;
  Draft& draft_;
  const Survival& survival_;
  ScenarioSet* wanted_;
  /// The wanted scenarios in which no copy arrives so far.
  ScenarioSet* open_;
  int blocks_ = 0;
};

}  // namespace ninefold::kernels
