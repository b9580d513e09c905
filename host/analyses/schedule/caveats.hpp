#pragma once

#include <string>
#include <vector>

#include "ninefold/schedule.hpp"

// What a schedule's failure figures leave out, where that could mislead. Each is a sentence without its
// capital and its full stop.
namespace ninefold::analyses::schedule {

/// Such as "1e-08/ms of busy time (0.036/h of busy time)".
std::string busy_rate_text(const Model& model, Rate rate);

/// Those that the user must hear of whatever the format. With several results, each is said of the first that
/// it holds for.
std::vector<std::string> warnings_on(const Model& model, const std::vector<const ScheduleResult*>& results);
/// Those and the rest, for a table or a report.
std::vector<std::string> caveats_on(const Model& model, const std::vector<const ScheduleResult*>& results);

std::vector<const ScheduleResult*> runs_of(const ParetoResult& curve);
/// A goal or a figure of this kind, with its unit.
std::string goal_text(const Model& model, GoalKind kind, double goal);
std::string faults_text(int count);

}  // namespace ninefold::analyses::schedule
