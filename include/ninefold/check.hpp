#pragma once

// Verification. Each analysis's header declares its `check`.
//
// A checker uses no solver and no kernel, with two exceptions. Availability has a single closed form, which
// its checker evaluates again on the tables that it has verified; `simulate` and `export_prism` are the
// second opinions on that. A schedule's tolerance, single points and failures per hour come from the code of
// `safety`, and so may the bounds of a large direct one. The search steers by other code, but chooses among
// its designs by these figures; `simulate` per hour and `export_open_psa` are the second opinions on them.
//
// Checkers and solvers do share the model, its validation, its graph, the comparison of times, and each
// analysis's reading of the model's keys: a WCET at a speed, an edge's time on a link, the cost and time of
// an ASIL level, a hardware task's footprint and the order of configuration, and the jobs of a hyperperiod.
// A fault there would show in both alike. The figures of a schedule that a solver returns are those that its
// checker computed, so `simulate` is the second opinion on them too.
#include "ninefold/asil.hpp"
#include "ninefold/availability.hpp"
#include "ninefold/fpga.hpp"
#include "ninefold/schedule.hpp"
