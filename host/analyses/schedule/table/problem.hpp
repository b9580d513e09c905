#pragma once

#include "host/analyses/schedule/flat/rules.hpp"
#include "host/model/rates.hpp"

// The search for tables over a hyperperiod. See docs/rates.md.
namespace ninefold::analyses::schedule::table {

/// A bit for each scenario.
using Bits = std::vector<std::uint64_t>;

inline bool has(const Bits& bits, std::size_t scenario) {
  return (bits[scenario / 64] >> scenario % 64 & 1U) != 0;
}

/// Sets of dead parts: none, each alone, each set of as many as are to be tolerated, and the likeliest pairs.
struct Scenarios {
  /// Throws InputError if they are too many.
  explicit Scenarios(const flat::Request& request);

  /// By scenario: its chance within a mission. The first `singles` have one part or none.
  std::vector<double> chances;
  std::size_t singles = 0;
  std::vector<std::vector<PlatformPart>> members;
  Bits required;
  /// Those that ordinary redundant wiring survives: the required, and the single faults.
  Bits usual;
  Bits all;
  /// By processor, and then by link.
  std::vector<Bits> dead;
};

struct Problem {
  const flat::Request& request;
  const Rates& rates;
  std::vector<flat::TaskRules> rules;
  Scenarios scenarios;
  /// By task.
  std::vector<bool> related;
  /// By leader: the tasks that have its processors.
  std::vector<std::vector<int>> followers;
  /// By chain: the edge into each task but the first.
  std::vector<std::vector<int>> chain_edges;
  /// Whether a job may end after the hyperperiod, and so meet the next one's.
  bool wraps = false;

  Problem(const flat::Request& asked, const Rates& of_model, std::vector<flat::TaskRules> task_rules);

  [[nodiscard]] const Model& model() const { return request.model; }
  [[nodiscard]] double wcet(std::size_t task, int processor) const {
    return wcet_on(model(), model().tasks[task].wcet, processor).value_or(0);
  }
};

/// The copies that each replica of an edge's reader gets, if it has none on its own processor or needs more.
enum class Wiring : std::uint8_t {
  /// The quickest, or the second quickest.
  one,
  other,
  /// Enough for the usual scenarios.
  covering,
  /// One of each replica, and enough for all scenarios.
  full
};

/// The choices from which a table follows.
struct Design {
  /// By task, in rising order.
  std::vector<std::vector<int>> hosts;
  /// By task: lower is placed first, with all its jobs.
  std::vector<double> keys;
  /// By task: how long its jobs wait after their release.
  std::vector<double> phases;
  /// By edge.
  std::vector<Wiring> wiring{};
};

}  // namespace ninefold::analyses::schedule::table
