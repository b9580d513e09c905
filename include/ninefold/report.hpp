#pragma once

#include <array>
#include <filesystem>
#include <string>

#include "ninefold/check.hpp"
#include "ninefold/periodic.hpp"
#include "ninefold/safety.hpp"
#include "ninefold/simulate.hpp"

// Each analysis's header declares its `report`. See docs/reports.md.
namespace ninefold {

/// Of a saved result of any kind. Throws InputError.
Report report_file(const Model& model, const std::filesystem::path& result,
                   const ReportOptions& options = {});

/// Two reports in one, with their figures in one table. They may be of different models and kinds. It is
/// positive if both are. Throws InputError unless both come from `report`.
Report side_by_side(const Report& left, const Report& right, const std::array<std::string, 2>& names,
                    const ReportOptions& options = {});

}  // namespace ninefold
