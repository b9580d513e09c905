#pragma once

#include "kernels/common/arena.hpp"
#include "kernels/common/sample/draws.hpp"

namespace ninefold::kernels {

/// Draws from a mixture, and touches only the nodes and scenarios that a sample's faults reach.
class RareSampler {
 public:
  NINEFOLD_HD RareSampler(Arena& arena, const FaultTreeView& tree, const MixtureView& mixture)
      : tree_(tree),
        mixture_(mixture),
        counts_(arena.take<int>(tree.nodes())),
        struck_(arena.take<int>(tree.nodes())),
        failed_(arena.take<int>(tree.nodes())),
        ratios_(arena.take<double>(mixture.scenarios)),
        raised_(arena.take<int>(mixture.scenarios)) {}

  /// Calls `on_failure(weight)` for each failing sample, while `has_failed` still tells of it.
  template <class OnFailure, class Meter = Unmetered>
  NINEFOLD_HD void run(const Batches& batches, std::int64_t batch, OnFailure&& on_failure,
                       const Meter& meter = {}) {
    meter.add(tree_.nodes() / 8);
    for (int node = 0; node < tree_.nodes(); ++node) counts_[node] = 0;
    for (int scenario = 0; scenario < mixture_.scenarios; ++scenario) ratios_[scenario] = 0;
    Random random(batches.seed, batches.stream, static_cast<std::uint64_t>(batch));
    for (int left = batches.samples_in(batch); left > 0; --left) {
      struck_count_ = failed_count_ = 0;
      draw_rare_faults(random, tree_, mixture_, [&](int unit) { strike(unit, 1); });
      const int faulty_units = failed_count_;
      for (int i = 0; i < failed_count_; ++i) {
        for (int j = tree_.outputs_begin[failed_[i]]; j < tree_.outputs_begin[failed_[i] + 1]; ++j) {
          strike(tree_.outputs[j], tree_.threshold[tree_.outputs[j] - tree_.units]);
        }
      }
      if (has_failed(tree_.nodes() - 1)) on_failure(weight(faulty_units));
      for (int i = 0; i < struck_count_; ++i) counts_[struck_[i]] = 0;
      meter.add(10 + 8 * static_cast<std::size_t>(struck_count_));
    }
  }

  [[nodiscard]] NINEFOLD_HD bool has_failed(int node) const {
    return counts_[node] >= (node < tree_.units ? 1 : tree_.threshold[node - tree_.units]);
  }

 private:
  NINEFOLD_HD void strike(int node, int threshold) {
    if (counts_[node] == 0) struck_[struck_count_++] = node;
    if (++counts_[node] == threshold) failed_[failed_count_++] = node;
  }

  [[nodiscard]] NINEFOLD_HD double weight(int faulty_units) const {
    int raised = 0;
    for (int i = 0; i < faulty_units; ++i) {
      const int unit = failed_[i];
      const double excess = counts_[unit] / tree_.hazard[unit];
      for (int j = mixture_.by_unit_begin[unit]; j < mixture_.by_unit_begin[unit + 1]; ++j) {
        const Push& push = mixture_.by_unit[j];
        double& ratio = ratios_[push.scenario];
        if (ratio == 0) raised_[raised++] = push.scenario;
        ratio = (ratio == 0 ? 1 : ratio) * (1 + excess * (push.chance / (1 - push.chance)));
      }
    }
    double density = mixture_.resting_sum;
    for (int i = 0; i < raised; ++i) {
      density += mixture_.resting[raised_[i]] * (ratios_[raised_[i]] - 1);
      ratios_[raised_[i]] = 0;
    }
    return 1 / (density * mixture_.scale);
  }

  const FaultTreeView& tree_;
  const MixtureView& mixture_;
  /// By node: a unit's faults, or a gate's failed inputs.
  int* counts_;
  int* struck_;
  int* failed_;
  /// By scenario: its ratio over its resting one, or 0 if no fault has raised it.
  double* ratios_;
  int* raised_;
  int struck_count_ = 0;
  int failed_count_ = 0;
};

}  // namespace ninefold::kernels
