#pragma once

#include <bit>

#include "kernels/common/bits.hpp"
#include "kernels/common/bsh/subset_search.hpp"
#include "kernels/cuda/team.hpp"

namespace ninefold::kernels::cuda {

/// On a small platform, what SubsetSearch would choose for each task from each set of processors. That search
/// takes another path in every thread, while a team fills this table in step.
class SubsetTable {
 public:
  static constexpr int most_processors = 10;

  NINEFOLD_HD SubsetTable(Arena& arena, const ScheduleShape& shape)
      : processors_(shape.processors),
        options_(arena.take<ReplicaOption>(most_processors)),
        keys_(arena.take<std::uint16_t>(exists() ? std::int64_t{shape.tasks} << processors_ : 0)) {}

  [[nodiscard]] NINEFOLD_HD bool exists() const { return processors_ <= most_processors; }

  template <class Team>
  NINEFOLD_HD void fill(Team& team, int task, const SubsetSearch& search) const {
    std::uint16_t* keys = keys_of(task);
    copy_bytes(team, options_, search.options, search.count * sizeof(ReplicaOption));
    share_out(team, 1 << processors_, [&](int set) { keys[set] = key_of(set, search); });
    for (int member = 1; member < 1 << processors_; member *= 2) {
      share_out(team, 1 << (processors_ - 1), [&](int i) {
        const int without = i + (i & -member);
        keys[without + member] = smaller(keys[without + member], keys[without]);
      });
    }
  }

  /// Whether the processors that start by `latest` hold a passing subset.
  [[nodiscard]] NINEFOLD_HD bool any_by(int task, const double* starts, double latest) const {
    return best_by(task, starts, latest) != none;
  }

  /// Writes the best of those subsets, with a thread for each processor. False if they hold none.
  template <class Team>
  NINEFOLD_HD bool choose(Team& team, int task, const double* starts, double latest, ReplicaSet& set) const {
    const int key =
        keys_of(task)[team.ballot(processors_, [&](int i) { return starts[processors_ - 1 - i] <= latest; })];
    if (key == none) return false;
    share_out(team, 1, [&](int /*only*/) { set = {{}, static_cast<std::uint8_t>(key >> processors_)}; });
    const int members = ~key & (2 * bit_of(0) - 1);
    share_out(team, processors_, [&](int p) {
      if ((members & bit_of(p)) != 0)
        set.processor[std::popcount(static_cast<unsigned>(members >> (processors_ - p)))] =
            static_cast<std::uint8_t>(p);
    });
    return true;
  }

 private:
  /// The least key is the best subset: its size is above the bits of the processors that it lacks, of which
  /// the lowest counts most.
  static constexpr std::uint16_t none = 0xFFFF;

  [[nodiscard]] NINEFOLD_HD int bit_of(int processor) const { return 1 << (processors_ - 1 - processor); }
  [[nodiscard]] NINEFOLD_HD std::uint16_t* keys_of(int task) const {
    return keys_ + (std::int64_t{task} << processors_);
  }

  [[nodiscard]] NINEFOLD_HD std::uint16_t key_of(int set, const SubsetSearch& search) const {
    double failure = 1;
    double duration = 0;
    double hazard = 0;
    int members = 0;
    int found = 0;
    for (int i = 0; i < search.count; ++i) {
      const ReplicaOption option = options_[i];
      const int own = set & bit_of(option.processor);
      failure *= own != 0 ? option.failure : 1;
      duration += own != 0 ? option.wcet + search.credit : 0;
      hazard = own != 0 ? option.hazard : hazard;
      members += own != 0 ? 1 : 0;
      found |= own;
    }
    const bool passes = members == 1 ? hazard <= search.allowed(duration) : search.passes(failure, duration);
    const bool valid = found == set && members > 0 && members <= search.max_replicas;
    return valid && passes ? static_cast<std::uint16_t>(((members + 1) << processors_) - 1 - set) : none;
  }

  [[nodiscard]] NINEFOLD_HD int best_by(int task, const double* starts, double latest) const {
    int set = 0;
    for (int p = 0; p < processors_; ++p) set = 2 * set + (starts[p] <= latest ? 1 : 0);
    return keys_of(task)[set];
  }

  int processors_;
  /// Of the task that is being filled in.
  ReplicaOption* options_;
  std::uint16_t* keys_;
};

}  // namespace ninefold::kernels::cuda
