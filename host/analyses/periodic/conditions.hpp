#pragma once

#include "host/analyses/periodic/assessment.hpp"

// What a verdict says in words.
namespace ninefold::analyses::periodic {

/// Adds the conditions, the notes and the reason to a result that has all its figures.
void explain(const System& system, const Assessment& chosen, const PeriodicOptions& options,
             PeriodicResult& result);

/// What could bear on the answer, and is ignored, may be a delay or a requirement. So both verdicts rest on
/// it.
void add_condition_on_ignored(PeriodicResult& result);

}  // namespace ninefold::analyses::periodic
