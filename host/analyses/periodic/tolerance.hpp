#pragma once

#include <optional>

#include "ninefold/model.hpp"

// What each kind of fault tolerance does to a failure figure. docs/periodic.md derives them.
namespace ninefold::analyses::periodic {

/// A task's fault tolerance with its numbers settled.
struct Protection {
  ToleranceKind kind = ToleranceKind::none;
  int count = 0;
  /// Of a checkpointed job; else 1.
  int segments = 1;
  double coverage = 1;
  double voter_failure = 0;
  /// A recovery block's alternate's WCET over the primary's.
  double alternate_share = 1;

  [[nodiscard]] int recoveries() const { return kind == ToleranceKind::nmr ? 0 : count; }
};

/// Of one execution of a job.
struct Hazard {
  double usual = 0;
  /// A job that is preempted by a recovery is exposed for longer. That happens with at most this chance.
  double stretched = 0;
  double stretch_chance = 0;
};

/// The chance that a job fails, if one execution of it has this hazard.
double job_failure(const Protection& protection, double hazard);

/// The chance that a job needs more than `count` recoveries, and gets them.
double recovers_more_than(const Protection& protection, const Hazard& hazard, int count);

/// The chance that any of `jobs` jobs fails, or under an (m,k) rule that one fails too many.
double any_job_fails(double each, double jobs, const std::optional<Firm>& firm);

/// Of a whole hour with `jobs` jobs, in which the hardware also has this hazard of a permanent fault.
double hourly_failure(const Protection& protection, const Hazard& hazard, double jobs,
                      const std::optional<Firm>& firm, double permanent_hazard);

/// How much faster permanent faults come at `temperature` (Equation 6). Electronvolts and kelvin.
double arrhenius_factor(double activation_energy, double reference_temperature, double temperature);

}  // namespace ninefold::analyses::periodic
