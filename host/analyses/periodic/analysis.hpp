#pragma once

#include "host/analyses/result_fields.hpp"
#include "host/core/names.hpp"
#include "host/output/table.hpp"
#include "ninefold/periodic.hpp"

namespace ninefold::analyses::periodic {

inline constexpr auto scheduler_names = names_of<Scheduler>("rm", "dm", "edf", "given");
/// What a verdict is for: the scheduler that was asked for, or EDF with virtual deadlines.
inline constexpr auto verdict_scheduler_names = names_of<int>("rm", "dm", "edf", "given", "edf-vd");
inline constexpr int edf_vd = 4;
inline int scheduler_of(const PeriodicResult& result) {
  return result.virtual_deadlines ? edf_vd : static_cast<int>(result.scheduler);
}
inline constexpr auto recovery_names =
    names_of<Recovery>("reserved", "levels", "reserved_per_job", "levels_per_job");
inline constexpr auto release_names = names_of<Release>("sporadic", "periodic");

std::vector<IgnoredKey> ignored_keys(const Model& model, const PeriodicOptions& options);

void result_fields(Fields& row, PeriodicResult& result);
/// With `conditional` for each task, since a table has no other place for it.
std::string tasks_csv(const Model& model, const PeriodicResult& result);

inline constexpr std::string_view condition_on_ignored = "what is listed as ignored does not matter";
/// Both kinds of conditions.
std::vector<std::string> conditions_of(const PeriodicResult& result);
/// In per cent, with the digits that tell it from 100.
std::string load_text(double load);
/// "only if a; and b", or nothing.
std::string only_if(const std::vector<std::string>& conditions);

struct SavedResult {
  PeriodicResult result;
  /// A sentence, if an earlier version came to another result.
  std::string difference{};
};

/// A periodic result is no design that could be checked, so it is computed again, and must come out alike.
SavedResult saved_result(const formats::ResultFile& file);
Report report_of(const Model& model, const PeriodicResult& result, const std::string& difference,
                 const ReportOptions& options);

}  // namespace ninefold::analyses::periodic
