#pragma once

#include "host/analyses/analysis.hpp"

// Schedules and curves in a sweep.
namespace ninefold::analyses::schedule {

std::vector<std::string> schedule_figure_names();
JobOutcome schedule_outcome(const Model& model, const ScheduleResult& result);
JobOutcome curve_outcome(const ParetoResult& result);

/// BSH jobs that differ in their goal alone run as one curve, and the curves of many models share a launch.
std::string_view goal_flag(const settings::Arguments& plan);
std::vector<GroupRun> start_curves(std::span<const JobGroup> groups, const RunControl& control,
                                   const Executor& executor);

}  // namespace ninefold::analyses::schedule
