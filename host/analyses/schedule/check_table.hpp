#pragma once

#include "host/analyses/schedule/check_parts.hpp"
#include "host/model/job_table.hpp"

// The rules of a table over a hyperperiod, as docs/rates.md words them.
namespace ninefold::analyses::schedule {

/// The first job of each task, with its transfers. Every other job must have the same processors and wiring.
Schedule first_jobs(const Schedule& table);

/// Whether the structure is sound, so that it has figures. Then `parts` has its transmissions.
bool check_table(ScheduleParts& parts, Findings& findings);

/// Of a sound table, by chain.
std::vector<ChainLatency> latencies_of(const JobTable& table, const ScheduleParts& parts);

/// All but the failure figures, which are NaN.
void compute_table_figures(const ScheduleParts& parts, ScheduleCheck& result);

void check_latencies(const Model& model, const TableFigures& found, Findings& findings);
void compare_table_figures(const TableFigures& stated, const std::optional<TableFigures>& found,
                           Findings& findings);

}  // namespace ninefold::analyses::schedule
