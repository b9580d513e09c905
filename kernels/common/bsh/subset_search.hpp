#pragma once

#include <array>

#include "kernels/common/bsh/options.hpp"
#include "kernels/common/numeric.hpp"
#include "kernels/common/plan_view.hpp"

namespace ninefold::kernels {

/// Finds the subset that full enumeration would choose for one task, without enumerating.
///
/// A subset starts with its last member, so the best start is the lowest `latest` at which the
/// processors that start by then hold a passing subset. A further member lowers a block's failure
/// probability and lengthens it, so that question concerns the largest subsets only, and branch and
/// bound over options by rising hazard answers it in a few steps.
struct SubsetSearch {
  const ReplicaOption* options;
  int count;
  int max_replicas;
  /// The goal, with its slack.
  double rate;
  double base_hazard;
  /// What a replica adds to the block's duration beside its WCET.
  double credit;
  /// By processor.
  const double* starts;

  NINEFOLD_HD SubsetSearch(const OptionView& table, int task, int cap, const BlockGoal& goal,
                           const double* processor_starts)
      : options(table.options + table.begin[task]),
        count(static_cast<int>(table.begin[task + 1] - table.begin[task])),
        max_replicas(smaller(cap, count)),
        rate(goal.rate * block_slack),
        base_hazard(goal.hazard * block_slack),
        credit(goal.credit_transfers ? table.outlook[task].transfer_time : 0),
        starts(processor_starts) {}

  /// The hazard of a block that lasts so long.
  [[nodiscard]] NINEFOLD_HD double allowed(double duration) const { return rate * duration + base_hazard; }

  /// Works on the hazard, since a failure probability near 1 has lost it.
  [[nodiscard]] NINEFOLD_HD bool passes_alone(const ReplicaOption& option) const {
    return option.hazard <= allowed(option.wcet + credit);
  }

  [[nodiscard]] NINEFOLD_HD bool passes(double failure, double duration) const {
    // q ≤ -ln(1 - q) ≤ q / (1 - q) settles nearly every case without the logarithm.
    const double most = allowed(duration);
    if (failure > most) return false;
    return failure < most * (1 - failure) || hazard_of(failure) <= most;
  }

  /// Whether a passing subset starts by `latest`.
  [[nodiscard]] NINEFOLD_HD bool any_by(double latest) const {
    int usable = 0;
    for (int i = 0; i < count; ++i) {
      if (starts[options[i].processor] > latest) continue;
      if (passes_alone(options[i])) return true;
      ++usable;
    }
    const int size = smaller(usable, max_replicas);
    return size > 1 && completes({latest, -1}, 1, 0, size);
  }

  /// The subset that a task takes if none passes, and its start.
  [[nodiscard]] NINEFOLD_HD ReplicaSet fallback() const {
    ReplicaSet set;
    for (int i = 0; i < max_replicas; ++i) insert(set, options[i].processor);
    return set;
  }

  [[nodiscard]] NINEFOLD_HD double fallback_start() const {
    double start = 0;
    for (int i = 0; i < max_replicas; ++i) start = larger(start, starts[options[i].processor]);
    return start;
  }

  /// The smallest passing subset that starts by `latest`, with the lowest processors; or the fallback.
  [[nodiscard]] NINEFOLD_HD ReplicaSet choose(double latest) const {
    ReplicaSet set;
    for (int i = 0; i < count; ++i) {
      const ReplicaOption& option = options[options[i].by_processor];
      if (starts[option.processor] <= latest && passes_alone(option)) {
        insert(set, option.processor);
        return set;
      }
    }
    for (int size = 2; size <= max_replicas; ++size) {
      if (completes({latest, -1}, 1, 0, size)) set = lowest_of_size(latest, size);
      if (set.count == size) return set;
    }
    return fallback();
  }

 private:
  /// The processors that start by `latest` and lie above `above`.
  struct Pool {
    double latest;
    int above;
  };

  [[nodiscard]] NINEFOLD_HD int next_in(Pool pool, int i) const {
    while (i < count && (options[i].processor <= pool.above || starts[options[i].processor] > pool.latest))
      ++i;
    return i;
  }

  /// Whether `need` more members from the pool make a partial block pass.
  [[nodiscard]] NINEFOLD_HD bool completes(Pool pool, double failure, double duration, int need) const {
    if (need == 0) return passes(failure, duration);
    struct Level {
      double failure;
      double duration;
      int option;
    };
    std::array<Level, replica_limit> stack;
    int depth = 0;
    int i = next_in(pool, 0);
    while (true) {
      // The next options give the least failure probability that this branch can reach.
      double least = failure;
      double greedy_duration = duration;
      int missing = need - depth;
      for (int j = i; j < count; j = next_in(pool, j + 1)) {
        least *= options[j].failure;
        greedy_duration += options[j].wcet + credit;
        if (--missing == 0) break;
      }
      if (missing == 0 && passes(least, greedy_duration)) return true;
      if (missing > 0 || !passes(least, duration + (need - depth) * (options[i].longest_wcet + credit))) {
        if (depth == 0) return false;
        const Level& level = stack[--depth];
        failure = level.failure;
        duration = level.duration;
        i = next_longer(pool, level.option);
      } else if (depth + 1 == need) {
        i = next_longer(pool, i);
      } else {
        stack[depth++] = {failure, duration, i};
        failure *= options[i].failure;
        duration += options[i].wcet + credit;
        i = next_in(pool, i + 1);
      }
    }
  }

  /// Where `tried` failed, a later option can only succeed by lasting longer.
  [[nodiscard]] NINEFOLD_HD int next_longer(Pool pool, int tried) const {
    int i = next_in(pool, tried + 1);
    while (i < count && options[i].wcet <= options[tried].wcet) i = next_in(pool, i + 1);
    return i;
  }

  [[nodiscard]] NINEFOLD_HD ReplicaSet lowest_of_size(double latest, int size) const {
    ReplicaSet set;
    double failure = 1;
    double duration = 0;
    for (int i = 0; i < count && set.count < size; ++i) {
      const ReplicaOption& option = options[options[i].by_processor];
      if (starts[option.processor] > latest) continue;
      const double with_failure = failure * option.failure;
      const double with_duration = duration + (option.wcet + credit);
      if (!completes({latest, option.processor}, with_failure, with_duration, size - set.count - 1)) continue;
      insert(set, option.processor);
      failure = with_failure;
      duration = with_duration;
    }
    return set;
  }
};

}  // namespace ninefold::kernels
