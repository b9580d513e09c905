#pragma once

#include "host/core/names.hpp"
#include "ninefold/asil.hpp"
#include "ninefold/availability.hpp"
#include "ninefold/periodic.hpp"
#include "ninefold/simulate.hpp"

// How the public enumerations are written in files, flags and messages.
namespace ninefold {

inline constexpr auto backend_names = names_of<Backend>("reference", "cpu", "cuda");
inline constexpr auto time_unit_names = names_of<TimeUnit>("ns", "us", "ms", "s", "min", "h", "day");
inline constexpr auto topology_names = names_of<Topology>("complete", "bus", "ring");
inline constexpr auto asil_names = names_of<Asil>("QM", "A", "B", "C", "D");
inline constexpr auto criticality_names = names_of<Criticality>("LO", "HI");
inline constexpr auto leg_names = names_of<Leg>("gather", "scatter", "direct");
inline constexpr auto goal_kind_names = names_of<GoalKind>("failure_rate", "failure_probability");
inline constexpr auto schedule_method_names = names_of<ScheduleMethod>("search", "bsh");

inline constexpr auto asil_method_names = names_of<AsilMethod>("exact", "mdcrg", "mdc");
inline constexpr auto exposure_names = names_of<ExposureClass>("E1", "E2", "E3", "E4");
inline constexpr auto baseline_names =
    names_of<FpgaBaselineKind>("none", "duplicated", "triplicated", "adaptive", "none_without_prefetch");

inline constexpr auto policy_names = names_of<Policy>("discard", "contain", "firm");
inline constexpr auto tolerance_names =
    names_of<ToleranceKind>("none", "reexecution", "checkpoint", "nmr", "standby", "recovery_block");

inline constexpr auto goal_status_names = names_of<GoalStatus>("proven", "estimated", "missed", "undecided");
inline constexpr auto simulate_method_names = names_of<SimulateMethod>("auto", "plain", "rare");
inline constexpr auto component_names = names_of<ComponentKind>("task", "processor", "link");
inline constexpr auto scheduler_names = names_of<Scheduler>("rm", "dm", "edf", "given");
inline constexpr auto recovery_names =
    names_of<Recovery>("reserved", "levels", "reserved_per_job", "levels_per_job");
inline constexpr auto release_names = names_of<Release>("sporadic", "periodic");

}  // namespace ninefold
