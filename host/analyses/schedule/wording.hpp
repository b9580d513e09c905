#pragma once

#include "host/analyses/result_text.hpp"
#include "ninefold/schedule.hpp"

// What the terminal and the report say about schedules, tables and curves.
namespace ninefold::analyses::schedule {

/// A result does not say whether its goals were typed. With more than these, they are taken to be a range.
inline constexpr std::size_t most_typed_goals = 8;

Headline headline_of(const Model& model, const ScheduleResult& result);
Headline headline_of(const Model& model, const ParetoResult& result);
/// Why a run of a curve has no design, with its goal.
std::string unmet_run_text(const Model& model, const ParetoRun& run);

/// The figures of a schedule, and what was asked of it. Those of one iteration come last, if they are wanted.
output::Facts facts_of(const Model& model, const ScheduleResult& result, bool of_iteration, bool full);
/// Whether the failure rate and probability are the goal, or all that there is.
bool needs_iteration_figures(const ScheduleResult& result);

/// What runs where, and when; for a table, how late it ends at worst.
output::Table task_table(const Model& model, const Schedule& schedule);
output::Table chain_table(const Model& model, const TableFigures& figures);
/// The place of each design on the front, or of each that meets a goal: that of its tightest goal.
std::vector<std::size_t> distinct_runs(const ParetoResult& curve, bool all_met);
/// A row for each of these runs, by their places in the curve.
output::Table run_table(const Model& model, const ParetoResult& curve, const std::vector<std::size_t>& runs,
                        bool with_goals, bool full);

/// Whether its figure is a millionth of the tightest budget of any standard, so that safer designs tell
/// little.
bool is_beyond_need(const Model& model, const ParetoRun& run);

/// Such as "5.2 ms at 9e-12/h (0.009 FIT)".
std::string point_text(const Model& model, const ParetoResult& curve, const ParetoRun& run);
std::string slack_text(const TableFigures& figures);
/// In which a curve's rates are shown: that of its goals if they were typed, else that of the model's rates.
RateUnit rate_unit_of(const Model& model, const ParetoResult& curve);

}  // namespace ninefold::analyses::schedule
