#pragma once

#include "kernels/common/sample/draws.hpp"
#include "kernels/common/sample/short_lists.hpp"

namespace ninefold::kernels {

/// Draws from a mixture, and touches only the nodes and scenarios that a sample's faults reach.
template <class Memory, int Front>
class BasicRareSampler {
 public:
  NINEFOLD_HD BasicRareSampler(Memory& memory, const FaultTreeView& tree, const MixtureView& mixture)
      : tree_(tree),
        mixture_(mixture),
        counts_(memory, tree.nodes()),
        failed_(memory, tree.nodes()),
        ratios_(memory, mixture.scenarios) {}

  /// Calls `on_failure(weight)` for each failing sample, while `has_failed` still tells of it.
  template <class OnFailure, class Meter = Unmetered>
  NINEFOLD_HD void run(const Batches& batches, std::int64_t batch, OnFailure&& on_failure,
                       const Meter& meter = {}) {
    meter.add(tree_.nodes() / 8);
    counts_.open();
    ratios_.open();
    Random random(batches.seed, batches.stream, static_cast<std::uint64_t>(batch));
    for (int left = batches.samples_in(batch); left > 0; --left) {
      failed_.clear();
      draw_rare_faults(random, tree_, mixture_, [&](int unit) { strike(unit, 1); });
      const int faulty_units = failed_.size();
      for (int i = 0; i < failed_.size(); ++i) {
        const int node = failed_[i];
        for (int j = tree_.outputs_begin[node]; j < tree_.outputs_begin[node + 1]; ++j)
          strike(tree_.outputs[j], tree_.threshold[tree_.outputs[j] - tree_.units]);
      }
      if (has_failed(tree_.nodes() - 1)) on_failure(weight(faulty_units));
      meter.add(10 + 8 * static_cast<std::size_t>(counts_.size()));
      counts_.clear();
    }
  }

  [[nodiscard]] NINEFOLD_HD bool has_failed(int node) const {
    return counts_.get(node) >= (node < tree_.units ? 1 : tree_.threshold[node - tree_.units]);
  }

 private:
  NINEFOLD_HD void strike(int node, int threshold) {
    if (++counts_.edit(node) == threshold) failed_.push(node);
  }

  [[nodiscard]] NINEFOLD_HD double weight(int faulty_units) {
    for (int i = 0; i < faulty_units; ++i) {
      // The units were struck first.
      const int unit = counts_.key(i);
      const double excess = counts_.value(i) / tree_.hazard[unit];
      for (int j = mixture_.by_unit_begin[unit]; j < mixture_.by_unit_begin[unit + 1]; ++j) {
        const Push& push = mixture_.by_unit[j];
        double& ratio = ratios_.edit(push.scenario);
        ratio = (ratio == 0 ? 1 : ratio) * (1 + excess * (push.chance / (1 - push.chance)));
      }
    }
    double density = mixture_.resting_sum;
    for (int i = 0; i < ratios_.size(); ++i)
      density += mixture_.resting[ratios_.key(i)] * (ratios_.value(i) - 1);
    ratios_.clear();
    return 1 / (density * mixture_.scale);
  }

  const FaultTreeView& tree_;
  const MixtureView& mixture_;
  /// By node: a unit's faults, or a gate's failed inputs.
  SparseValues<int, Memory, Front> counts_;
  ShortList<Memory, Front> failed_;
  /// By scenario that a fault has raised: its ratio over its resting one.
  SparseValues<double, Memory, Front / 4> ratios_;
};

using RareSampler = BasicRareSampler<Arena, 0>;

}  // namespace ninefold::kernels
