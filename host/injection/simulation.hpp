#pragma once

#include <functional>

#include "host/injection/estimator.hpp"
#include "ninefold/result.hpp"

// What `simulate` does alike for the designs of all analyses.
namespace ninefold::injection {

/// Above this probability, plain sampling reaches 1% within a second.
inline constexpr double common_failure = 3e-3;

/// Throws InputError, also for `per_hour`, which a caller that honours it clears.
StopRule stop_rule_of(const SimulateOptions& options);

/// Throws InputError for an invalid design. One that misses its goal, or states wrong figures, is just what
/// one may want to simulate.
void require_sound(const Verdict& verdict);

/// By the options' method. Throws Abandoned if a stop leaves no time for a sample.
Estimate estimate_failure(const Run& run, const Subject& subject, const SimulateOptions& options);

/// `expose` checks the design, sets the formula's value if there is one, and gives the subject.
using Expose = std::function<Subject(const WorkMeter&, std::optional<Probability>& analytic)>;
SimulateResult run_on(const Expose& expose, const std::vector<IgnoredKey>& ignored,
                      const SimulateOptions& options, const Executor& executor);

}  // namespace ninefold::injection
