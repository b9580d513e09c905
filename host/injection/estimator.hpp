#pragma once

#include "host/analyses/availability/injection.hpp"
#include "host/core/run.hpp"

namespace ninefold::injection {

/// When to stop.
struct Aim {
  std::uint64_t seed;
  /// Absent if only the relative error counts; a bound on the work then takes its place.
  std::optional<std::int64_t> samples;
  std::optional<double> relative_error;

  [[nodiscard]] bool reached_by(const Estimate& estimate) const;
};

/// `stream` tells apart the random numbers of the estimates of one call.
Estimate estimate_plain(const Run& run, const Subject& subject, const Aim& aim, std::uint32_t stream);
Estimate estimate_rare(const Run& run, const Subject& subject, const Aim& aim, std::uint32_t stream);
/// By output. A sample is one hyperperiod.
std::vector<Estimate> estimate_periods(const Run& run, const ModeSubjects& system, const Aim& aim);

/// Traces a few thousand failures, drawn by importance sampling, back to their faults.
std::vector<Contributor> main_contributors(const Subject& subject, std::uint64_t seed);

}  // namespace ninefold::injection
