#pragma once

#include <functional>
#include <memory>

#include "host/analyses/key_use.hpp"
#include "host/analyses/needs.hpp"
#include "host/formats/result_file.hpp"
#include "host/settings/option_rows.hpp"

// An analysis as the command, sweeps, `check`, `report` and `simulate` see it.
namespace ninefold::analyses {

struct CostAndRisk {
  double cost = 0;
  double risk = 0;
};

/// What a sweep keeps of one job.
struct JobOutcome {
  bool feasible = false;
  /// False if the run was cut short. Such an outcome is not stored.
  bool complete = true;
  std::string reason{};
  /// As the analysis names them; NaN where there is none. May be empty.
  std::vector<double> figures{};
  std::vector<CostAndRisk> front{};
  /// They are passed on, and not stored.
  std::vector<std::string> warnings{};
};

struct Job {
  const Model& model;
  const settings::Arguments& arguments;
  RunControl control;
  /// Asked for only when it is needed, since looking for a GPU takes time.
  FunctionRef<Executor()> executor;
  /// If not null, the content of RESULT, which then only names it.
  const std::string* result = nullptr;

  [[nodiscard]] formats::ResultFile open_result() const {
    const std::string name = arguments.text("RESULT").value_or("");
    if (result == nullptr) return {name, model};
    return {name, *result, model};
  }

  template <class Options>
  [[nodiscard]] Options options(Rows<Options> rows) const {
    Options given = settings::options_of(arguments, model, rows);
    if constexpr (requires { given.control; }) given.control = control;
    return given;
  }
};

/// A result of any analysis. It refers to its model. What an analysis cannot do is left empty.
struct Answer {
  bool met = true;
  bool complete = true;
  /// Why it is not met.
  std::string reason{};
  std::vector<IgnoredKey> ignored{};
  std::vector<std::string> warnings{};
  /// The contents of the files that `Analysis::exports` names, or nothing.
  std::vector<std::string> exports{};

  std::function<std::string(OutputFormat)> render{};
  std::function<Report(const ReportOptions&)> report{};
  std::function<std::string()> trace{};
  std::function<FileCheck()> check{};
  std::function<SimulateResult(const SimulateOptions&, const Executor&)> simulate{};
  /// Of a curve: the answer to each goal.
  std::function<std::vector<Answer>()> runs{};
  /// Adds the figures and the front, and may correct the rest.
  std::function<void(JobOutcome&)> summarise{};
  /// Of an answer that is one schedule. It is empty if none was found.
  std::shared_ptr<const Schedule> schedule{};

  [[nodiscard]] JobOutcome outcome() const {
    JobOutcome kept{met, complete, reason};
    if (summarise) summarise(kept);
    kept.warnings = warnings;
    return kept;
  }
};

/// Fills in all that follows from the result's fields, and from the public functions that take it.
template <class Result>
Answer answer_of(const Model& model, const std::shared_ptr<Result>& result) {
  Answer answer;
  if constexpr (requires { result->complete; }) answer.complete = result->complete;
  if constexpr (requires { result->ignored; }) answer.ignored = result->ignored;
  if constexpr (requires { result->shortfall; }) {
    answer.met = !result->shortfall;
    answer.reason = result->shortfall.value_or(Shortfall{}).reason;
  }
  answer.render = [&model, result](OutputFormat format) { return render(model, *result, format); };
  if constexpr (requires { report(model, *result); })
    answer.report = [&model, result](const ReportOptions& options) {
      return report(model, *result, options);
    };
  if constexpr (requires { check(model, *result); })
    answer.check = [&model, result] { return FileCheck(check(model, *result)); };
  if constexpr (requires { ninefold::simulate(model, *result); }) {
    answer.simulate = [&model, result](const SimulateOptions& options, const Executor& executor) {
      return ninefold::simulate(model, *result, options, executor);
    };
  }
  return answer;
}

/// The jobs of one model that differ in one setting alone.
struct JobGroup {
  const Model& model;
  std::span<const settings::Arguments> jobs;
};
/// Gives an outcome for each job of a group. If it throws, the jobs run one by one.
using GroupRun = std::function<std::vector<JobOutcome>(const RunControl&)>;

struct Analysis {
  /// Of its command, and the `kind` of its result.
  std::string_view name;
  std::string_view summary;
  std::string_view example;
  /// The flags of its command, which are also the settings of a plan.
  settings::Parameters options;
  Answer (*run)(const Job&);
  /// Null if the answer depends on no key, or on those of another analysis.
  const KeyUse& (*keys)() = nullptr;
  /// The keys that a job would ignore, without running it. By default, all that `keys` says.
  std::vector<IgnoredKey> (*ignored)(const Model&, const settings::Arguments&) = nullptr;

  /// What a valid model lacks for each of its questions. Null if it needs what another analysis does.
  std::vector<Readiness> (*needs)(const Model&) = nullptr;

  Declared (*result_rows)() = nullptr;
  /// The keys of its result that may hold its main table, of which the first that is filled does. Without
  /// one, the result itself is the only row.
  std::string_view main_tables{};
  /// Null if it gives no design, so that there is nothing to check or to simulate.
  Declared (*check_rows)() = nullptr;
  /// Null if it has no report.
  Answer (*open)(const formats::ResultFile&) = nullptr;
  /// Whether `open` runs the analysis again, so that it takes nothing from the file on trust.
  bool open_runs_again = false;
  bool has_trace = false;
  /// Whether it runs kernels, so that the back end and the threads matter.
  bool uses_executor = true;

  /// Arguments that only the command takes, and the further files that they ask for, by flag.
  settings::Parameters command_options{};
  std::vector<std::pair<std::string, std::string>> (*exports)(const settings::Arguments&) = nullptr;

  /// What a sweep keeps, and the name of a front's first coordinate if there is a front.
  std::vector<std::string> figures{};
  std::string_view front_cost{};
  /// Where a plan takes more settings than `options`, and runs a job otherwise than the command does.
  settings::Parameters (*plan_options)() = nullptr;
  Answer (*run_in_plan)(const Job&) = nullptr;
  /// The flag whose values can run as one batch, or nothing. It is given a plan's settings, in which those
  /// with several values are empty.
  std::string_view (*batch_flag)(const settings::Arguments&) = nullptr;
  /// Does the work that the groups can share, and gives the rest of each.
  std::vector<GroupRun> (*start_groups)(std::span<const JobGroup>, const RunControl&,
                                        const Executor&) = nullptr;
  /// Marks a stored outcome of a model with ignored keys. It may have come from one that lacks them, since a
  /// store cannot tell two files apart by a column that is not read.
  void (*qualify)(JobOutcome&) = nullptr;
  /// Where a simulation of one iteration of its design ignores more than it does.
  std::vector<IgnoredKey> (*ignored_in_an_iteration)(const Model&) = nullptr;
};

/// All analyses, in the order of the help.
const std::vector<Analysis>& all();
/// Throws InputError.
const Analysis& named(std::string_view name);
/// "a, b or c", for messages.
std::string names_where(FunctionRef<bool(const Analysis&)> holds);
std::vector<IgnoredKey> ignored_by(const Analysis& analysis, const Model& model,
                                   const settings::Arguments& arguments);

/// Opens a saved design. `purpose` is for the message if the file holds another kind of result.
Answer open_design(const formats::ResultFile& file, std::string_view purpose);
/// The same, but of a curve it gives the run with this number, from 0.
Answer open_one_design(const formats::ResultFile& file, std::optional<std::size_t> run,
                       std::string_view purpose);
/// Opens a saved result that has a report.
Answer open_saved(const formats::ResultFile& file);
/// What `check` says of a saved design.
Answer check_saved(const formats::ResultFile& file);
/// Whether `--method` names the published heuristic for schedules.
bool asks_for_bsh(const settings::Arguments& arguments);
/// What `--run` says, from 0.
std::optional<std::size_t> chosen_run(const settings::Arguments& arguments);

inline constexpr Field effort_option{"--effort", types::positive.called("N"),
                                     "Scale the work of the search (default: 1)"};

template <class Items>
double count_of(const Items& items) {
  return static_cast<double>(items.size());
}

}  // namespace ninefold::analyses
