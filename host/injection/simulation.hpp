#pragma once

#include "host/injection/estimator.hpp"
#include "ninefold/result.hpp"

// What `simulate` does alike for the designs of all analyses.
namespace ninefold::injection {

/// Above this probability, plain sampling reaches 1% within a second.
inline constexpr double common_failure = 3e-3;

/// Throws InputError.
StopRule stop_rule_of(const SimulateOptions& options);

/// Throws InputError for an invalid design. One that misses its goal, or states wrong figures, is just what
/// one may want to simulate.
void require_sound(const Verdict& verdict);

SimulateResult run_on(const Subject& subject, std::optional<Probability> analytic,
                      const std::vector<IgnoredKey>& ignored, const SimulateOptions& options,
                      const Executor& executor);

}  // namespace ninefold::injection
