#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ninefold/asil.hpp"
#include "ninefold/availability.hpp"
#include "ninefold/fpga.hpp"
#include "ninefold/result.hpp"
#include "ninefold/schedule.hpp"

// Fault injection into the results of the other analyses. See docs/simulate.md.
namespace ninefold {

/// `rare` is importance sampling; `automatic` takes it unless failures are common.
enum class SimulateMethod { automatic, plain, rare };

struct SimulateOptions {
  /// Sampling ends with whichever is reached first. With neither, the relative error is 1%.
  std::optional<std::uint64_t> samples{};
  /// The half width of the 95% interval, over the estimate.
  std::optional<double> relative_error{};
  SimulateMethod method = SimulateMethod::automatic;
  std::uint64_t seed = 1;
  RunControl control{};
  /// For a schedule: estimate the failures per hour of `safety`, by injecting faults over missions.
  bool per_hour = false;
};

enum class ComponentKind { task, processor, link };

struct Contributor {
  ComponentKind kind = ComponentKind::task;
  std::size_t index = 0;
  /// The share of all failures in which one of its faults has a part. Shares add up to more than 1.
  double share = 0;
};

struct Estimate {
  /// NaN if the run was cut short before its first samples; the interval is then from 0 to 1.
  Probability estimate{};
  /// A 95% interval. If nothing failed, `high` is a one-sided bound.
  Probability low{};
  Probability high{};
  std::uint64_t samples = 0;
  std::uint64_t failures = 0;
  SimulateMethod method = SimulateMethod::plain;
  /// What the formula gives, where there is one.
  std::optional<Probability> analytic{};
  /// The largest few of each kind.
  std::vector<Contributor> contributors{};
};

struct OutputEstimate : Estimate {
  std::size_t task = 0;
};

/// Its own estimate is the failure probability of one iteration, or the unavailability of the worst output.
struct SimulateResult : Estimate {
  /// For availability only.
  std::vector<OutputEstimate> outputs{};
  /// False if a relative error was the aim, and sampling ended short of it.
  bool converged = true;
  bool complete = true;
  std::vector<IgnoredKey> ignored{};
  /// If so, the figures are failures per hour of operation, and may be above 1.
  bool per_hour = false;
  /// With `per_hour`: the model has no permanent rates.
  bool transients_only = false;
};

/// Each throws InputError unless its subject passes `check`.
SimulateResult simulate(const Model& model, const Schedule& schedule, const SimulateOptions& options = {},
                        const Executor& executor = Executor::best());
SimulateResult simulate(const Model& model, const AsilResult& allocation, const SimulateOptions& options = {},
                        const Executor& executor = Executor::best());
SimulateResult simulate(const Model& model, const FpgaResult& design, const SimulateOptions& options = {},
                        const Executor& executor = Executor::best());
SimulateResult simulate(const Model& model, const AvailabilityResult& system,
                        const SimulateOptions& options = {}, const Executor& executor = Executor::best());

std::string render(const Model& model, const SimulateResult& result, OutputFormat format);
Report report(const Model& model, const SimulateResult& result, const ReportOptions& options = {});

}  // namespace ninefold
