#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "ninefold/check.hpp"
#include "ninefold/model.hpp"
#include "ninefold/simulate.hpp"

// Every function here throws InputError, naming file, line and element.
namespace ninefold {

/// A rate per time unit of the model, or a text with its own unit, such as "100 FIT".
using RateSetting = std::variant<Rate, std::string>;

/// A time in the model's unit, or a text with its own, such as "10 h".
using TimeSetting = std::variant<Time, std::string>;

/// A common cause that a file lacks. `takes` holds names.
struct CauseSetting {
  std::string name{};
  std::vector<std::string> takes{};
  std::optional<RateSetting> rate{};
};

/// Says what a column of a table, or an attribute of a graph, holds.
struct ColumnName {
  /// A key of the model format, such as `wcet`, `edges.time` or `period (ms)`; or `ignore`.
  std::string key{};
  /// As the file has it.
  std::string name{};
};

/// Which number of a file is the most urgent priority.
enum class MostUrgent { smallest, largest };

enum class Grain { task, runnable };

/// What a file leaves open, or what is to be overridden in it.
struct ReadOptions {
  /// `yaml`, `json`, `tgff`, `stg`, `dot`, `node-link`, `gml`, `graphml`, `wfformat`, `saga`, `dax`, `mcdag`,
  /// `amalthea` or `csv`. If empty, the content decides.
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
  /// In place of `bandwidth`: a text such as "500 kbit/s", for data in bytes.
  std::optional<std::string> bandwidth_with_unit{};
  /// If absent, the smallest. A model's own priorities always count that way, so `largest` renumbers them.
  std::optional<MostUrgent> most_urgent{};
  /// These go before what the names themselves say.
  std::vector<ColumnName> columns{};

  std::optional<TimeSetting> period{};
  std::optional<TimeSetting> mission_time{};
  std::optional<int> lost_cycles{};
  std::optional<RateSetting> processor_permanent_rate{};
  std::optional<RateSetting> link_permanent_rate{};
  std::optional<double> processor_coverage{};
  std::optional<double> link_coverage{};
  /// Each replaces the model's of the same name, or is added.
  std::vector<CauseSetting> common_causes{};
  /// Names of tasks.
  std::vector<std::string> not_safety_related{};

  /// For Amalthea: the other files of the model, and whether its tasks or their runnables become tasks.
  std::vector<std::filesystem::path> with{};
  std::optional<Grain> grain{};
  /// Multiplies every WCET.
  std::optional<double> wcet_factor{};
};

/// Reads and validates a model in any supported format.
Model read_model(const std::filesystem::path& path, const ReadOptions& options = {});
/// The same from memory.
Model parse_model(std::string_view content, const ReadOptions& options = {});

/// The model as `read_model` would give it from a saved copy, under these options. It keeps its
/// `source_keys`.
Model read_again(const Model& model, const ReadOptions& options);

/// The check of a saved result of any kind. Later versions add alternatives.
using FileCheck = std::variant<ScheduleCheck, ParetoCheck, AsilCheck, FpgaCheck, AvailabilityCheck>;
FileCheck check_file(const Model& model, const std::filesystem::path& result);

/// `simulate` on a saved result of any kind. `run` chooses from a curve, from 0.
SimulateResult simulate_file(const Model& model, const std::filesystem::path& result,
                             std::optional<std::size_t> run = {}, const SimulateOptions& options = {},
                             const Executor& executor = Executor::best());

}  // namespace ninefold
