#pragma once

#include "host/analyses/result_fields.hpp"
#include "host/core/names.hpp"
#include "ninefold/periodic.hpp"

namespace ninefold::analyses::periodic {

inline constexpr auto scheduler_names = names_of<Scheduler>("rm", "dm", "edf", "given");
inline constexpr auto recovery_names =
    names_of<Recovery>("reserved", "levels", "reserved_per_job", "levels_per_job");
inline constexpr auto release_names = names_of<Release>("sporadic", "periodic");

std::vector<IgnoredKey> ignored_keys(const Model& model, const PeriodicOptions& options);

void result_fields(Fields& row, PeriodicResult& result);
void task_fields(Fields& row, PeriodicTask& task);
/// A periodic result is no design that could be checked, so it is computed again, and must come out alike.
PeriodicResult saved_result(const formats::ResultFile& file);

}  // namespace ninefold::analyses::periodic
