#pragma once

#include "kernels/fault_tree.hpp"

// kernels/common/sample/ defines which faults a seed stands for, for all back ends. Each spreads them its own
// way.
namespace ninefold::kernels {

/// A plain batch has a multiple of this many samples, up to 65536.
inline constexpr int plain_block = 512;

/// Gives the failures of each batch.
using SamplePlainKernel = std::vector<std::int64_t>(const Context&, const FaultTree&, const Batches&);
inline Width sample_plain_width(const FaultTree& /*tree*/, const Batches& batches) {
  return {static_cast<std::size_t>(batches.count), wide_runs};
}
NINEFOLD_DECLARE_KERNEL(sample_plain, SamplePlainKernel)

/// With chance `chance`, a scenario adds one fault to `unit`.
struct Push {
  int unit = 0;
  int scenario = 0;
  double chance = 0;
};

/// A mixture of scenarios, each of which adds faults to those that nature draws. The ratio of a
/// scenario's density to nature's is the product, over its pushes, of
/// 1 - chance + chance × faults of the unit / hazard of the unit.
template <template <class> class Array>
struct BasicMixture {
  int scenarios = 0;
  /// The shares summed, up to and including each scenario; the last is 1.
  Array<double> share_axis{};
  /// Each scenario's share times its ratio for a sample with no fault, and the sum of those.
  Array<double> resting{};
  double resting_sum = 0;
  /// Weights are given as multiples of this, so that their squares do not underflow.
  double scale = 1;
  /// The same pushes, by scenario and by unit.
  Array<int> by_scenario_begin{};
  Array<Push> by_scenario{};
  Array<int> by_unit_begin{};
  Array<Push> by_unit{};

  template <class Place>
  [[nodiscard]] constexpr BasicMixture<Viewed> view(Place&& place) const {
    return {scenarios,     place(share_axis),        place(resting),     resting_sum,
            scale,         place(by_scenario_begin), place(by_scenario), place(by_unit_begin),
            place(by_unit)};
  }
};

using Mixture = BasicMixture<Owned>;
using MixtureView = BasicMixture<Viewed>;

/// Over the failing samples of a batch.
struct WeightSums {
  double weights = 0;
  double squares = 0;
  std::int64_t failures = 0;

  NINEFOLD_HD void add(double weight) {
    weights += weight;
    squares += weight * weight;
    ++failures;
  }
};

using SampleRareKernel = std::vector<WeightSums>(const Context&, const FaultTree&, const Mixture&,
                                                 const Batches&);
inline Width sample_rare_width(const FaultTree& /*tree*/, const Mixture& /*mixture*/,
                               const Batches& batches) {
  return {static_cast<std::size_t>(batches.count), wide_threads};
}
NINEFOLD_DECLARE_KERNEL(sample_rare, SampleRareKernel)

/// A job of a mixed-criticality table.
struct TableJob {
  /// Of each of its replicas; it overruns if at least half of them do.
  double overrun_hazard = 0;
  int replicas = 1;
  /// Jobs with the same instant end together; the numbers rise.
  int instant = 0;
  bool hi = false;
  bool switches = false;
  /// Its task's place among the firm tasks and among the outputs, or -1.
  int firm = -1;
  int output = -1;
};

/// A firm task is good while at most `tolerated` of its last `window` executions have overrun.
struct FirmWindow {
  int window = 1;
  int tolerated = 0;
  /// Its place in an array of the earlier executions of all firm tasks.
  int first = 0;
  /// A job of the task.
  int job = 0;
};

/// The jobs of one hyperperiod, by their ends in the LO table, each after its predecessors.
template <template <class> class Array>
struct BasicModeTable {
  int job_count = 0;
  int firm_count = 0;
  int output_count = 0;
  int history_size = 0;
  Array<TableJob> jobs{};
  Array<int> inputs_begin{};
  Array<int> inputs{};
  Array<FirmWindow> firms{};
  /// The hazards of all replicas summed, up to and including each job.
  Array<double> hazard_axis{};

  template <class Place>
  [[nodiscard]] constexpr BasicModeTable<Viewed> view(Place&& place) const {
    return {job_count,           firm_count,    output_count, history_size,      place(jobs),
            place(inputs_begin), place(inputs), place(firms), place(hazard_axis)};
  }
};

using ModeTable = BasicModeTable<Owned>;
using ModeTableView = BasicModeTable<Viewed>;

/// Each batch is a run of consecutive hyperperiods, from firm histories drawn at random. Gives the
/// lost jobs, [batch × outputs + output].
using SamplePeriodsKernel = std::vector<std::int64_t>(const Context&, const ModeTable&, const Batches&);
inline Width sample_periods_width(const ModeTable& /*table*/, const Batches& batches) {
  return {static_cast<std::size_t>(batches.count), wide_threads};
}
NINEFOLD_DECLARE_KERNEL(sample_periods, SamplePeriodsKernel)

}  // namespace ninefold::kernels
