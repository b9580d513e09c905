#pragma once

#include "host/analyses/schedule_fields.hpp"
#include "host/core/names.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

inline constexpr auto goal_kind_names =
    names_of<GoalKind>("failure_rate", "failure_probability", "failure_per_hour");
inline constexpr auto schedule_method_names = names_of<ScheduleMethod>("search", "bsh");
inline constexpr auto goal_status_names = names_of<GoalStatus>("proven", "estimated", "missed", "undecided");

inline constexpr std::string_view intractable_note =
    "the exact failure probability of this direct schedule is not tractable; `ninefold simulate` estimates "
    "it";

std::vector<IgnoredKey> ignored_keys(const Model& model, ScheduleMethod method = ScheduleMethod::search);
std::vector<IgnoredKey> ignored_keys(const Model& model, const Schedule& schedule);
/// By the failure probability of one iteration.
std::vector<IgnoredKey> ignored_in_an_iteration(const Model& model, const Schedule& schedule);

void schedule_option_rows(Fields& row, ScheduleOptions& options);
void pareto_option_rows(Fields& row, ParetoOptions& options);

void schedule_fields(Fields& row, ScheduleResult& result);
void pareto_fields(Fields& row, ParetoResult& result);
void schedule_check_fields(Fields& row, ScheduleCheck& checked);
void pareto_check_fields(Fields& row, ParetoCheck& checked);
ScheduleResult saved_schedule(const formats::ResultFile& file);
ParetoResult saved_curve(const formats::ResultFile& file);

}  // namespace ninefold::analyses::schedule
