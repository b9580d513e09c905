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

double struck_more_than(const Protection& protection, double hazard, int count) {
  if (protection.kind == ToleranceKind::recovery_block)
    return failure_of(hazard) * std::pow(failure_of(hazard * protection.alternate_share), count);
  return binomial_tail(protection.segments + count, count + 1, failure_of(hazard / protection.segments));
}

/// However short an alternate is, it can be preempted for as long as the primary.
Protection stretched(Protection protection) {
  protection.alternate_share = std::max(protection.alternate_share, 1.0);
  return protection;
}

/// A job breaks an (m,k) rule if it fails, and so have k - m of the k - 1 before it.
double rule_broken(double each, const std::optional<Firm>& firm) {
  return firm ? each * binomial_tail(firm->k - 1, firm->k - firm->m, each) : each;
}

double transient_failure(const Protection& protection, const Hazard& hazard, double jobs,
                         const std::optional<Firm>& firm) {
  const double each = job_failure(protection, hazard.usual);
  const double usual = any_job_fails(each, jobs, firm);
  if (hazard.stretch_chance == 0) return usual;
  const double chance = std::min(hazard.stretch_chance * static_cast<double>(firm ? firm->k : 1), 1.0);
  const double worst = job_failure(stretched(protection), hazard.stretched);
  return std::min(usual + jobs * chance * std::max(rule_broken(worst, firm) - rule_broken(each, firm), 0.0),
                  any_job_fails(worst, jobs, firm));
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

double recovers_more_than(const Protection& protection, const Hazard& hazard, int count) {
  if (protection.recoveries() <= count) return 0;
  const double detected = protection.coverage < 1 ? std::pow(protection.coverage, count + 1) : 1;
  double struck = struck_more_than(protection, hazard.usual, count);
  if (hazard.stretch_chance > 0)
    struck +=
        hazard.stretch_chance * (struck_more_than(stretched(protection), hazard.stretched, count) - struck);
  return detected * struck;
}

double any_job_fails(double each, double jobs, const std::optional<Firm>& firm) {
  if (firm && firm->m < firm->k) return std::min(1.0, jobs * rule_broken(each, firm));
  return failure_of(jobs * kernels::hazard_of(each));
}

double hourly_failure(const Protection& protection, const Hazard& hazard, double jobs,
                      const std::optional<Firm>& firm, double permanent_hazard) {
  const double dies = failure_of(permanent_hazard);
  if (protection.kind != ToleranceKind::standby || dies == 0) {
    return dies + (1 - dies) * transient_failure(protection, hazard, jobs, firm);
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
               (1 - noticed + noticed * transient_failure(rest, hazard, jobs, firm));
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
