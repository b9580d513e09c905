#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ninefold/control.hpp"
#include "ninefold/executor.hpp"

// Many models times many settings. docs/sweeps.md describes the plan and the store.
// These throw InputError for a bad plan or store, and EnvironmentError for a full disk or a store in use.
namespace ninefold {

/// One of `count` parts of a plan. Number them from 0 or from 1: part `count` is part 0.
struct Shard {
  int index = 0;
  int count = 1;
};

/// Counts of jobs.
struct SweepResult {
  std::int64_t jobs = 0;
  std::int64_t computed = 0;
  /// Found in the store.
  std::int64_t reused = 0;
  /// Of those computed.
  std::int64_t failed = 0;
  bool complete = true;
};

struct SweepOptions {
  Shard shard{};
  RunControl control{};
  /// Hears the counts so far. Calls never overlap.
  std::function<void(const SweepResult&)> on_progress{};
  std::function<void(const std::string&)> on_warning{};
};

/// Computes those jobs of the plan that the store lacks, and adds them to it.
SweepResult sweep(const std::filesystem::path& plan, const std::filesystem::path& store,
                  const SweepOptions& options = {}, const Executor& executor = Executor::best());

/// Adds the results of `sources` to `store`. The sources keep theirs. Where two differ on a job, the first is
/// kept, and every export says so.
void merge_stores(const std::filesystem::path& store, const std::vector<std::filesystem::path>& sources);

/// A row for each job, for each group of jobs, or for each point of each job's front.
enum class SweepView { runs, summary, fronts };

enum class SweepFormat { table, csv, json, json_lines, html, svg, full_table };

struct SweepExport {
  SweepView view = SweepView::runs;
  /// `html` and `svg` always show the summary.
  SweepFormat format = SweepFormat::csv;
  Shard shard{};
  /// If given, these replace the plan's `group_by`.
  std::vector<std::string> group_by{};
  /// For a report: the command that reproduces it.
  std::string command{};
  /// Ends after this many jobs, for a sweep that has only begun a large plan.
  std::optional<std::int64_t> first_jobs{};
  /// Hears of jobs without a result, of conflicts between merged stores, and of results of other versions.
  /// Tables, JSON and reports also say so themselves.
  std::function<void(const std::string&)> on_warning{};
};

/// Hands the stored results to `write` piece by piece, in the plan's order.
void export_sweep(const std::filesystem::path& plan, const std::filesystem::path& store,
                  const SweepExport& options, const std::function<void(std::string_view)>& write);

}  // namespace ninefold
