#pragma once

#include "host/core/run.hpp"
#include "host/core/statistics.hpp"
#include "host/injection/subject.hpp"

namespace ninefold::injection {

/// When to stop.
struct StopRule {
  std::uint64_t seed;
  /// Absent if only the relative error counts; a bound on the work then takes its place.
  std::optional<std::int64_t> samples;
  std::optional<double> relative_error;

  [[nodiscard]] bool reached_by(const Estimate& estimate) const;
};

/// The 95% interval for the mean weight, if some sample has failed.
Interval weighted_interval(const kernels::WeightSums& sums, std::int64_t samples);

/// What is known without a sample: the estimate is NaN, and the interval is from 0 to 1.
Estimate no_estimate();

/// After a stop these give what their whole rounds have shown, and throw Abandoned if there is none.
/// `stream` tells apart the random numbers of the estimates of one call.
Estimate estimate_plain(const Run& run, const Subject& subject, const StopRule& stop, std::uint32_t stream);
Estimate estimate_rare(const Run& run, const Subject& subject, const StopRule& stop, std::uint32_t stream);
/// By output. A sample is one hyperperiod, in which each output has `output_jobs`.
std::vector<Estimate> estimate_periods(const Run& run, const kernels::ModeTable& table,
                                       const std::vector<int>& output_jobs, const StopRule& stop);

/// Traces a few thousand failures, drawn by importance sampling, back to their faults.
std::vector<Contributor> main_contributors(const Subject& subject, std::uint64_t seed,
                                           const WorkMeter& meter);

}  // namespace ninefold::injection
