#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "ninefold/control.hpp"
#include "ninefold/model.hpp"
#include "ninefold/result.hpp"
#include "ninefold/shortfall.hpp"

// Availability of the outputs of a mixed-criticality system. See docs/availability.md.
namespace ninefold {

/// What an overrun costs: under `discard` all later LO jobs; under `contain`, if the job is LO, only
/// its descendants; under `firm`, those only if it is one too many for an (m,k)-firm task.
enum class Policy { discard, contain, firm };

/// A figure for each policy.
struct ByPolicy {
  std::array<Probability, 3> values{};

  Probability& operator[](Policy policy) { return values.at(static_cast<std::size_t>(policy)); }
  Probability operator[](Policy policy) const { return values.at(static_cast<std::size_t>(policy)); }
};

struct AvailabilityOptions {
  /// The one that the result's main figures and causes are for.
  Policy policy = Policy::firm;
  RunControl control{};
};

struct Cause {
  std::size_t task = 0;
  /// That of the output, if this task were the only one to overrun.
  Probability unavailability{};
};

struct OutputAvailability {
  std::size_t task = 0;
  /// The long-run share of its jobs that are not delivered.
  ByPolicy unavailability{};
  /// The few tasks that cost it most, worst first.
  std::vector<Cause> causes{};
};

struct AvailabilityResult {
  Policy policy = Policy::firm;
  /// If false, no tables were found, `shortfall` says why, and there are no figures.
  bool feasible = false;
  Time hyperperiod{};
  /// Within one hyperperiod.
  ByPolicy mode_switch_probability{};
  /// In the model's order.
  std::vector<OutputAvailability> outputs{};
  ModeTables tables{};
  bool tables_built = false;
  /// The tasks that have no overrun probability, and are taken never to overrun.
  std::size_t tasks_without_probability = 0;
  std::optional<Shortfall> shortfall{};
  std::vector<IgnoredKey> ignored{};
  /// False if the run was cut short. It is then not feasible either.
  bool complete = true;
};

/// Exact, in closed form. Verifies the model's tables, or builds them. Throws InputError, also for
/// tables that break a rule.
AvailabilityResult availability(const Model& model, const AvailabilityOptions& options = {});

struct PrismExport {
  std::string automaton{};
  /// One for each output, in the result's order; its value is the availability.
  std::string properties{};
};

/// The Markov chain of a feasible result under its policy, for PRISM or Storm. Throws InputError.
PrismExport export_prism(const Model& model, const AvailabilityResult& result);

struct AvailabilityCheck : Verdict {
  Policy policy = Policy::firm;
  std::vector<OutputAvailability> outputs{};
  std::vector<IgnoredKey> ignored{};
};

/// Checks the tables, and the stated figures against the closed form on them.
AvailabilityCheck check(const Model& model, const AvailabilityResult& result);

/// Opens a saved result of `model`, without verifying it. Figures that the file does not state are NaN.
AvailabilityResult read_availability(const std::filesystem::path& path, const Model& model);

std::string render(const Model& model, const AvailabilityResult& result, OutputFormat format);
std::string render(const Model& model, const AvailabilityCheck& result, OutputFormat format);
Report report(const Model& model, const AvailabilityResult& result, const ReportOptions& options = {});

}  // namespace ninefold
