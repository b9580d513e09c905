#pragma once

#include "host/core/stopping.hpp"
#include "ninefold/check.hpp"

namespace ninefold::analyses::asil {

/// Failure probabilities keep 12 digits, and an allocation meets its goal to as many.
inline constexpr double asil_goal_tolerance = 1e-12;

/// `check`, for a model that has passed `validate` and `require_asil_inputs`.
AsilCheck check_asil(const Model& model, const AsilResult& result, const WorkMeter& meter = {});

}  // namespace ninefold::analyses::asil
