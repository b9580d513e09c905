#pragma once

#include "host/analyses/result_fields.hpp"
#include "host/core/names.hpp"
#include "ninefold/availability.hpp"

namespace ninefold::analyses::availability {

inline constexpr auto policy_names = names_of<Policy>("discard", "contain", "firm");

std::vector<IgnoredKey> ignored_keys(const Model& model);

void result_fields(Fields& row, AvailabilityResult& result);
void check_fields(Fields& row, AvailabilityCheck& checked);
AvailabilityResult saved_result(const formats::ResultFile& file);

}  // namespace ninefold::analyses::availability
