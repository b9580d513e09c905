#pragma once

#include <string>
#include <vector>

#include "host/output/plain_text.hpp"
#include "ninefold/placement.hpp"
#include "ninefold/shortfall.hpp"

// What the terminal output of all analyses has in common.
namespace ninefold::analyses {

/// With a capital and a full stop, so the text must not start with a user's name unless that is quoted.
std::string sentence(std::string reason);

inline constexpr std::string_view cut_short_warning =
    "the run was cut short, so the result is the best found so far";

/// The keys, each once.
std::vector<std::string> keys_of(const std::vector<IgnoredKey>& ignored);
/// A sentence; empty if nothing is ignored.
std::string ignored_note(const std::vector<std::string>& keys);
/// The same, and it says whose key each is where that is not plain.
std::string ignored_note(const std::vector<IgnoredKey>& ignored);
std::string ignored_warning(const IgnoredKey& ignored);
/// On what the model's file had, and a saved copy lacks.
std::vector<std::string> left_out_warnings(const Model& model);

/// A row for each task that has a replica, with its processors.
output::Table placement_table(const Model& model, const std::vector<PlacedReplica>& replicas);

/// How an answer opens, on a terminal and in a report.
struct Headline {
  output::Lead lead = output::Lead::none;
  /// Sentences: what was found, by how much it meets or misses its goal, and what limits it.
  std::string findings{};
  /// What to try next, on a terminal.
  std::string next{};

  void add(std::string_view more) {
    findings.append(findings.empty() || more.empty() ? "" : " ").append(more);
  }
};

/// `advice` is for a goal that is not proven impossible.
Headline headline_of(const Shortfall& shortfall, std::string advice);

output::PlainText open_with(Headline headline, OutputFormat format, const std::vector<IgnoredKey>& ignored,
                            bool complete = true);
/// For the result of `check`.
output::PlainText open_with(const Verdict& verdict, OutputFormat format,
                            const std::vector<IgnoredKey>& ignored);

}  // namespace ninefold::analyses
