#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ninefold/control.hpp"
#include "ninefold/executor.hpp"
#include "ninefold/model.hpp"
#include "ninefold/result.hpp"
#include "ninefold/shortfall.hpp"

// Redundancy of hardware tasks on a partially reconfigurable FPGA. See docs/fpga.md.
namespace ninefold {

struct FpgaOptions {
  bool prefetch = false;
  int max_replicas = 3;
  /// Picks from the front: 0 the shortest design, 1 (the default) the most reliable. It excludes the next
  /// two.
  std::optional<double> alpha{};
  /// Picks the most reliable design that ends by then.
  std::optional<Time> deadline{};
  /// Alone, picks the shortest design that meets it.
  std::optional<Probability> max_failure_probability{};
  /// Per bit. If given, they replace the model's.
  std::vector<Rate> upset_rates{};
  /// The top of the expected range, for the adaptive rule. By default the highest of the rates.
  std::optional<Rate> peak_upset_rate{};
  /// Scales the work after which the exact method gives way, and that of the search.
  double effort = 1;
  std::uint64_t seed = 1;
  RunControl control{};
};

struct FpgaFigures {
  Time makespan{};
  Probability failure_probability{};
  /// Infinite if nothing can fail.
  Time mttf{};
};

struct FpgaDesign {
  /// By task.
  std::vector<int> replicas{};
  FpgaFigures figures{};
};

/// A task holds its columns from `config_start` to `end`.
struct FpgaSlot {
  std::size_t task = 0;
  std::int64_t columns = 0;
  Time config_start{};
  Time config_end{};
  Time start{};
  Time end{};
  Probability failure_probability{};
};

enum class FpgaBaselineKind { none, duplicated, triplicated, adaptive, none_without_prefetch };

/// A fixed rule, with as many of its replicas as the device has room for.
struct FpgaBaseline {
  FpgaBaselineKind kind = FpgaBaselineKind::none;
  FpgaDesign design{};
  /// The best that the front offers in no more time, and at no more risk.
  std::optional<Probability> failure_probability_in_same_time{};
  std::optional<Time> makespan_at_same_risk{};
};

/// All that is found for one upset rate.
struct FpgaStudy {
  Rate upset_rate{};
  /// The front is proven whole.
  bool exact = false;
  /// By rising makespan.
  std::vector<FpgaDesign> front{};
  /// Absent if none meets the goal; then `shortfall` says why.
  std::optional<FpgaDesign> chosen{};
  /// Of the chosen design, in the order of configuration.
  std::vector<FpgaSlot> time_table{};
  std::vector<FpgaBaseline> baselines{};
  std::optional<Shortfall> shortfall{};
};

/// Its own study is that of the highest upset rate.
struct FpgaResult : FpgaStudy {
  bool prefetch = false;
  int max_replicas = 8;
  std::optional<double> alpha{};
  std::optional<Time> deadline{};
  std::optional<Probability> goal{};
  bool complete = true;
  /// If several upset rates were given: a study for each, in that order.
  std::vector<FpgaStudy> orbit{};
  std::vector<IgnoredKey> ignored{};
};

/// The front of makespan against failure probability. It has passed `check`. Throws InputError.
FpgaResult fpga(const Model& model, const FpgaOptions& options = {},
                const Executor& executor = Executor::best());

struct FpgaCheck : Verdict {
  /// Of the chosen design, and of each on the front.
  std::optional<FpgaFigures> chosen{};
  std::vector<FpgaFigures> front{};
  std::vector<IgnoredKey> ignored{};
};

/// Checks the chosen design's time table, area included, and the figures of every design.
FpgaCheck check(const Model& model, const FpgaResult& result);

/// Opens a saved result of `model`, without verifying it. Figures that the file does not state are NaN.
FpgaResult read_fpga(const std::filesystem::path& path, const Model& model);

std::string render(const Model& model, const FpgaResult& result, OutputFormat format);
std::string render(const Model& model, const FpgaCheck& result, OutputFormat format);
Report report(const Model& model, const FpgaResult& result, const ReportOptions& options = {});

}  // namespace ninefold
