#pragma once

#include "host/output/write_file.hpp"
#include "host/sweeps/plan.hpp"
#include "host/sweeps/store.hpp"

namespace ninefold::sweeps {

/// A job of a plan with what the store has for it.
struct StoredJob {
  std::int64_t model = 0;
  /// By `label_names`.
  std::vector<std::string> labels;
  /// A record's, or `pending`.
  std::string status;
  JobOutcome outcome;
  std::vector<std::string> ignored;
};

/// Adds those that are not there yet.
void add_keys(std::vector<std::string>& keys, const std::vector<std::string>& more);

/// `model`, and the names of the settings of models and analysis.
std::vector<std::string> label_names(const Plan& plan);

/// What a reader of an export must know of its results.
struct Gaps {
  /// The jobs that have no result, or that the export did not get to.
  std::int64_t pending = 0;
  /// On those, on conflicts, and on other versions.
  std::vector<std::string> notes{};
  /// The jobs that have a result, and of those.
  std::int64_t done = 0;
  std::int64_t feasible = 0;
  std::int64_t failed = 0;
};

std::vector<std::string> version_notes(Store& store);

/// In the plan's order.
Gaps for_each_job(const Plan& plan, Store& store, const SweepExport& options,
                  const std::function<void(const StoredJob&)>& visit);

/// `export_sweep` for a plan in hand.
void export_results(const Plan& plan, const std::filesystem::path& store, const SweepExport& options,
                    const output::Sink& write);

/// The running mean and standard deviation of one figure.
struct Moments {
  double count = 0;
  double mean = 0;
  double squares = 0;

  void add(double value);
  /// Of the sample; absent with fewer than two values.
  [[nodiscard]] std::optional<double> spread() const;
};

struct Group {
  std::vector<std::string> labels;
  /// Jobs that have a record, and of those.
  std::int64_t jobs = 0;
  std::int64_t failed = 0;
  std::int64_t feasible = 0;
  std::int64_t pending = 0;
  /// By `Summary::figures`, over the jobs that have the figure.
  std::vector<Moments> figures{};
  /// The keys that any of its jobs ignores.
  std::vector<std::string> ignored{};
};

struct Summary {
  std::vector<std::string> labels;
  std::vector<std::string> figures;
  /// In the order in which they first appear.
  std::vector<Group> groups;
  Gaps gaps{};
};

/// The positions in `label_names` of `asked`, or of the plan's `group_by`, or of all but the seeds.
/// Throws InputError.
std::vector<std::size_t> grouping(const Plan& plan, const std::vector<std::string>& asked);
Summary summarise(const Plan& plan, Store& store, const SweepExport& options);

/// For each front, the share that it dominates of the box that all span, with risk on a log scale. The
/// box reaches a tenth past the worst point on each axis.
std::vector<double> hypervolumes(const std::vector<std::vector<CostAndRisk>>& fronts);

}  // namespace ninefold::sweeps
