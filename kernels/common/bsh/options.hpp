#pragma once

#include <cstdint>
#include <vector>

#include "kernels/bsh.hpp"

namespace ninefold::kernels {

/// One processor that a task may use. These figures hold for every goal and step.
struct ReplicaOption {
  double hazard = 0;
  double failure = 0;
  double wcet = 0;
  /// The longest WCET from this option on.
  double longest_wcet = 0;
  int processor = 0;
  /// In a task's i-th option: the place of the option with the i-th lowest processor.
  int by_processor = 0;
};

/// Each task's options by rising hazard, then by processor.
template <template <class> class Array>
struct BasicOptionTable {
  Array<std::int64_t> begin{};
  Array<ReplicaOption> options{};
  Array<TaskOutlook> outlook{};

  template <class Place>
  [[nodiscard]] constexpr BasicOptionTable<Viewed> view(Place&& place) const {
    return {place(begin), place(options), place(outlook)};
  }
};

using OptionView = BasicOptionTable<Viewed>;

BasicOptionTable<Owned> tabulate_options(const ScheduleProblem& problem,
                                         const std::vector<TaskOutlook>& outlook,
                                         const WorkMeter& meter = {});

}  // namespace ninefold::kernels
