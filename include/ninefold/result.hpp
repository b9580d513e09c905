#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

// What the results of all analyses have in common.
namespace ninefold {

namespace output {
struct Page;
}  // namespace output

/// A key that the model sets, that could bear on an answer, and that the analysis does not take into account.
struct IgnoredKey {
  /// As the user wrote it.
  std::string key{};
  /// Where it is first set, such as "brakes.yaml:12: task 'pedal'".
  std::string place{};
  /// How many elements set it.
  std::size_t count = 1;
  /// The list whose elements set it, such as `links`. Empty for a key of the model itself, or one not known.
  std::string owner{};
};

struct Violation {
  /// A short, stable name for the rule, such as `processor_overlap`. Each method's page lists them.
  std::string rule{};
  std::string message{};
};

struct Verdict {
  std::vector<Violation> violations{};

  [[nodiscard]] bool valid() const { return violations.empty(); }
};

/// For `render`, which gives a result as the command prints it. `table` fits 80 columns, and cuts long lists;
/// `full_table` has everything.
enum class OutputFormat { table, json, csv, full_table };

/// An SVG has the verdict and the charts, but no tables and no script.
enum class ReportFormat { html, svg };

struct ReportOptions {
  ReportFormat format = ReportFormat::html;
  /// The command that reproduces the result, if there is one.
  std::string command{};
};

/// What `report` gives: one self-contained file for a design review. A design is checked again for it.
struct Report {
  std::string text{};
  /// Whether the result passed `check`, and meets its goal. The report opens with the same verdict.
  bool positive = false;
  std::string verdict{};
  std::vector<IgnoredKey> ignored{};
  /// What it says, for `side_by_side`.
  std::shared_ptr<const output::Page> page{};
};

}  // namespace ninefold
