#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ninefold/control.hpp"
#include "ninefold/executor.hpp"
#include "ninefold/model.hpp"
#include "ninefold/result.hpp"
#include "ninefold/shortfall.hpp"

// ASIL decomposition at least cost. docs/asil.md gives the rules and the methods.
namespace ninefold {

enum class AsilMethod { exact, mdcrg, mdc };

enum class ExposureClass { E1, E2, E3, E4 };

struct AsilOptions {
  /// Give at most one of these three and `max_failure_per_hour`. Without any, give `front`, a deadline, or
  /// the method `mdc`.
  std::optional<double> reliability{};
  std::optional<Probability> max_failure_probability{};
  std::optional<ExposureClass> exposure{};
  /// Both need the method `exact`.
  std::optional<Time> deadline{};
  bool front = false;
  AsilMethod method = AsilMethod::exact;
  /// Of the search that a deadline may need.
  double effort = 1;
  std::uint64_t seed = 1;
  RunControl control{};
  /// A goal for `AsilFigures::failure_per_hour`. It needs the model's period and time unit, and the
  /// allocation must then end within the period.
  std::optional<double> max_failure_per_hour{};
};

struct AsilReplica {
  std::size_t processor = 0;
  Asil asil = Asil::D;
  Time start{};
  Time end{};
};

struct AsilTask {
  std::size_t task = 0;
  /// Such as "C+A" or "D+QM".
  std::string scheme{};
  double cost = 0;
  Probability failure_probability{};
  std::vector<AsilReplica> replicas{};
};

struct AsilFigures {
  double cost = 0;
  Probability failure_probability{};
  Time makespan{};
  /// The failure probability over the period in hours, if `max_failure_per_hour` was given. It counts only
  /// transient faults of ECUs.
  std::optional<double> failure_per_hour{};
};

struct AsilPoint {
  double cost = 0;
  Probability failure_probability{};
};

struct AsilResult {
  AsilMethod method = AsilMethod::exact;
  /// The goal that the allocation meets, however it was given.
  std::optional<Probability> goal{};
  std::optional<Time> deadline{};
  /// If false, `shortfall` says why, and `tasks` and `figures` are empty.
  bool feasible = false;
  bool complete = true;
  /// It is proven that no allocation is cheaper, and that the front, if asked for, is whole.
  bool optimal = false;
  /// No allocation that meets the goal costs less.
  double cost_lower_bound = 0;
  /// What the paper's heuristic pays for the same goal, if it meets it.
  std::optional<double> mdcrg_cost{};
  AsilFigures figures{};
  /// In the model's order.
  std::vector<AsilTask> tasks{};
  /// By rising cost.
  std::vector<AsilPoint> front{};
  /// For each allocation, the front has a point as reliable that costs at most this much more.
  double front_gap = 0;
  std::optional<Shortfall> shortfall{};
  std::vector<IgnoredKey> ignored{};
  /// The goal, if it was given per hour. `goal` is then the same for one period.
  std::optional<double> max_failure_per_hour{};
};

/// The cheapest allocation that meets the goal. It has passed `check`. Throws InputError.
AsilResult asil(const Model& model, const AsilOptions& options, const Executor& executor = Executor::best());

struct AsilCheck : Verdict {
  std::optional<AsilFigures> figures{};
  std::vector<IgnoredKey> ignored{};
};

/// Checks schemes, ECUs, common causes, times, the goal and the stated figures; not that no allocation is
/// cheaper.
AsilCheck check(const Model& model, const AsilResult& result);

/// Opens a saved result of `model`, without verifying it. Figures that the file does not state are NaN.
AsilResult read_asil(const std::filesystem::path& path, const Model& model);

std::string render(const Model& model, const AsilResult& result, OutputFormat format);
std::string render(const Model& model, const AsilCheck& result, OutputFormat format);
Report report(const Model& model, const AsilResult& result, const ReportOptions& options = {});

}  // namespace ninefold
