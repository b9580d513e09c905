#pragma once

#include "host/analyses/result_fields.hpp"
#include "ninefold/safety.hpp"

namespace ninefold::analyses::safety {

std::vector<IgnoredKey> ignored_keys(const Model& model, bool table);

/// Throws InputError unless the schedule passes `check_layout`.
void require_valid(const Model& model, const Schedule& schedule);

void result_fields(Fields& row, SafetyResult& result);
SafetyResult saved_result(const formats::ResultFile& file);

}  // namespace ninefold::analyses::safety
