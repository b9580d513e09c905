#include "host/analyses/periodic/tolerance.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/statistics.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::periodic {
namespace {

using kernels::failure_of;

/// A job of `segments` parts, each tried until it succeeds. It fails with the first fault that goes
/// unnoticed, or with fault number `retries` + 1.
double retried_failure(int segments, int retries, double hazard, double coverage) {
  const double each = failure_of(hazard / segments);
  double failure = binomial_tail(segments + retries, retries + 1, each);
  // The number of faults before the last success is negative binomial.
  double exactly = std::exp(-hazard);
  for (int faults = 1; faults <= retries && coverage < 1; ++faults) {
    exactly *= each * (segments - 1 + faults) / faults;
    failure += exactly * -std::expm1(faults * std::log(coverage));
  }
  return std::min(failure, 1.0);
}

}  // namespace

double job_failure(const Protection& protection, double hazard) {
  const double once = failure_of(hazard);
  if (protection.kind == ToleranceKind::nmr) {
    const double outvoted = binomial_tail(protection.count, (protection.count + 1) / 2, once);
    return outvoted + protection.voter_failure * (1 - outvoted);
  }
  if (protection.count == 0) return once;
  if (protection.kind != ToleranceKind::recovery_block)
    return retried_failure(protection.segments, protection.count, hazard, protection.coverage);
  const double alternates =
      retried_failure(1, protection.count - 1, hazard * protection.alternate_share, protection.coverage);
  return once * (1 - protection.coverage + protection.coverage * alternates);
}

double recovers_more_than(const Protection& protection, double hazard, int count) {
  if (protection.recoveries() <= count) return 0;
  const double detected = protection.coverage < 1 ? std::pow(protection.coverage, count + 1) : 1;
  if (protection.kind == ToleranceKind::recovery_block) {
    return detected * failure_of(hazard) * std::pow(failure_of(hazard * protection.alternate_share), count);
  }
  return detected *
         binomial_tail(protection.segments + count, count + 1, failure_of(hazard / protection.segments));
}

double any_job_fails(double each, double jobs, const std::optional<Firm>& firm) {
  // A job breaks the rule if it fails, and so have k - m of the k - 1 before it.
  if (firm && firm->m < firm->k)
    return std::min(1.0, jobs * each * binomial_tail(firm->k - 1, firm->k - firm->m, each));
  return failure_of(jobs * kernels::hazard_of(each));
}

double hourly_failure(const Protection& protection, double hazard, double jobs,
                      const std::optional<Firm>& firm, double permanent_hazard) {
  const double dies = failure_of(permanent_hazard);
  if (protection.kind != ToleranceKind::standby || dies == 0) {
    return dies + (1 - dies) * any_job_fails(job_failure(protection, hazard), jobs, firm);
  }
  // Only spares outlive the hardware. Those that die within the hour are taken to be dead for all of it.
  const int units = protection.count + 1;
  double failure = std::pow(dies, units);
  double ways = 1;
  for (int dead = 0; dead < units; ++dead) {
    Protection rest = protection;
    rest.count -= dead;
    const double noticed = std::pow(protection.coverage, dead);
    failure += ways * std::pow(dies, dead) * std::pow(1 - dies, units - dead) *
               (1 - noticed + noticed * any_job_fails(job_failure(rest, hazard), jobs, firm));
    ways *= static_cast<double>(units - dead) / (dead + 1);
  }
  return std::min(failure, 1.0);
}

double arrhenius_factor(double activation_energy, double reference_temperature, double temperature) {
  constexpr double boltzmann = 8.617333262e-5;
  return std::exp(
      std::min(-activation_energy / boltzmann * (1 / temperature - 1 / reference_temperature), 500.0));
}

}  // namespace ninefold::analyses::periodic
