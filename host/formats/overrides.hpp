#pragma once

#include "ninefold/read.hpp"

namespace ninefold::formats {

/// Applies the options that give values: rates, the bandwidth, the factor on WCETs, and the keys of `safety`.
void override_figures(Model& model, const ReadOptions& options);

/// It replaces one of the same name.
void add_or_replace(std::vector<CommonCause>& causes, CommonCause cause);

}  // namespace ninefold::formats
