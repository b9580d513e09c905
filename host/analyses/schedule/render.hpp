#pragma once

#include <optional>
#include <vector>

#include "host/output/table.hpp"
#include "ninefold/schedule.hpp"

// What the output of schedules, curves and their checks has in common.
namespace ninefold::analyses::schedule {

/// Rows of name and value.
void add_figures(output::Table& table, const Model& model, const ScheduleFigures& figures,
                 const std::optional<FaultFigures>& faults);
/// Makespan, failure rate, failure probability and mean replicas, after `row`.
std::vector<output::Cell> with_figures(std::vector<output::Cell> row,
                                       const std::optional<ScheduleFigures>& figures);
/// The titles of those four, after `titles`.
std::vector<std::string> with_figure_titles(std::vector<std::string> titles, const Model& model, bool csv);
/// The number of single points, and the failures per hour if the model can have any.
void add_fault_titles(std::vector<std::string>& titles, const Model& model);
void add_fault_cells(std::vector<output::Cell>& row, const Model& model,
                     const std::optional<FaultFigures>& faults);

}  // namespace ninefold::analyses::schedule
