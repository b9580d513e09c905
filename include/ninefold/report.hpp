#pragma once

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

}  // namespace ninefold
