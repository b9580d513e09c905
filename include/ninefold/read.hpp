#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "ninefold/check.hpp"
#include "ninefold/model.hpp"
#include "ninefold/simulate.hpp"

// Every function here throws InputError, naming file, line and element.
namespace ninefold {

/// A rate per time unit of the model, or a text with its own unit, such as "100 FIT".
using RateSetting = std::variant<Rate, std::string>;

/// What a file leaves open, or what is to be overridden in it.
struct ReadOptions {
  /// `yaml`, `json`, `tgff`, `stg`, `dot`, `wfformat`, `saga`, `dax`, `mcdag` or `csv`. If empty, the content
  /// decides.
  std::string format{};
  /// A file whose processors and links replace the model's.
  std::optional<std::filesystem::path> platform{};
  /// Replaces the platform by this many identical, completely connected processors.
  std::optional<int> processors{};
  std::optional<RateSetting> processor_failure_rate{};
  /// Also connects the processors completely, if there are no links.
  std::optional<RateSetting> link_failure_rate{};
  std::optional<TimeUnit> time_unit{};
  /// Of every link, in data per time unit.
  std::optional<double> bandwidth{};
  /// Hears of each assumption that a reader had to make.
  std::function<void(const std::string&)> on_warning{};
};

/// Reads and validates a model in any supported format.
Model read_model(const std::filesystem::path& path, const ReadOptions& options = {});
/// The same from memory.
Model parse_model(std::string_view content, const ReadOptions& options = {});

/// The check of a saved result of any kind. Later versions add alternatives.
using FileCheck = std::variant<ScheduleCheck, ParetoCheck, AsilCheck, FpgaCheck, AvailabilityCheck>;
FileCheck check_file(const Model& model, const std::filesystem::path& result);

/// `simulate` on a saved result of any kind. `run` chooses from a curve, from 0.
SimulateResult simulate_file(const Model& model, const std::filesystem::path& result,
                             std::optional<std::size_t> run = {}, const SimulateOptions& options = {},
                             const Executor& executor = Executor::best());

}  // namespace ninefold
