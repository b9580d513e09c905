#pragma once

#include <string>
#include <vector>

#include "ninefold/schedule.hpp"

// What a schedule's failure figures leave out, where that could mislead. Each is a sentence without its
// capital and its full stop.
namespace ninefold::analyses::schedule {

/// Those that the user must hear of whatever the format. With several results, each is said of the first that
/// it holds for.
std::vector<std::string> warnings_on(const Model& model, const std::vector<const ScheduleResult*>& results);
/// Those, with or without the one on single points.
std::vector<std::string> caveats_on(const Model& model, const std::vector<const ScheduleResult*>& results,
                                    bool with_single_points);
/// A full sentence or two, to go wherever the failure rate or the failure probability is shown.
std::string iteration_note(bool table);

std::vector<const ScheduleResult*> runs_of(const ParetoResult& curve);

}  // namespace ninefold::analyses::schedule
