#pragma once

#include <filesystem>
#include <string>

#include "ninefold/check.hpp"
#include "ninefold/periodic.hpp"
#include "ninefold/simulate.hpp"

// One self-contained file for a design review. See docs/reports.md.
namespace ninefold {

/// An SVG has the verdict and the charts, but no tables and no script.
enum class ReportFormat { html, svg };

struct ReportOptions {
  ReportFormat format = ReportFormat::html;
  /// The command that reproduces the result, if there is one.
  std::string command{};
};

struct Report {
  std::string text{};
  /// Whether the result passed `check`, and meets its goal. The report opens with the same verdict.
  bool positive = false;
  std::string verdict{};
};

/// Each checks its result again. They throw InputError.
Report report(const Model& model, const ScheduleResult& result, const ReportOptions& options = {});
Report report(const Model& model, const ParetoResult& result, const ReportOptions& options = {});
Report report(const Model& model, const AsilResult& result, const ReportOptions& options = {});
Report report(const Model& model, const FpgaResult& result, const ReportOptions& options = {});
Report report(const Model& model, const AvailabilityResult& result, const ReportOptions& options = {});
/// These two have no checker, and are shown as they are.
Report report(const Model& model, const PeriodicResult& result, const ReportOptions& options = {});
Report report(const Model& model, const SimulateResult& result, const ReportOptions& options = {});

/// Of a saved result of any kind.
Report report_file(const Model& model, const std::filesystem::path& result,
                   const ReportOptions& options = {});

/// The Trace Event format of Chrome and Perfetto, with a track for each processor and link. Abstract
/// times count as milliseconds.
std::string chrome_trace(const Model& model, const Schedule& schedule);

}  // namespace ninefold
