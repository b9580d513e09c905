#pragma once

#include "host/formats/source.hpp"
#include "ninefold/read.hpp"

namespace ninefold::formats {

/// Applies the options that give values: rates, the bandwidth, the factor on WCETs, and the keys of `safety`.
void override_figures(Model& model, const ReadOptions& options, const Source& source);

/// It replaces one of the same name, with a warning.
void add_or_replace(std::vector<CommonCause>& causes, CommonCause cause, std::string_view giver,
                    const Source& source);

}  // namespace ninefold::formats
