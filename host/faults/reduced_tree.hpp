#pragma once

#include <span>

#include "host/faults/budget.hpp"
#include "host/faults/circuit.hpp"

namespace ninefold::faults {

/// How transient faults lose a cycle while some parts are dead. Faults that have the same effect are merged
/// into one event. Any fault of event 0 loses the cycle by itself, and that event stands in no clause.
struct ReducedTree {
  /// Holds if any of its events or terms does.
  struct Clause {
    std::vector<int> events{};
    std::vector<int> terms{};
  };
  /// Holds if all its clauses do. Those refer only to earlier terms, and never to one that loses the cycle.
  struct Term {
    std::vector<int> clauses{};
    bool loses = false;
  };
  struct Fault {
    int event;
    int part;
    double hazard;
  };

  int events = 1;
  std::vector<Clause> clauses{};
  std::vector<Term> terms{};
  std::vector<Fault> faults{};
  /// The length of all lists in the clauses.
  std::size_t size = 0;

  static constexpr int all_parts = -1;
  /// By event, with the rate of one part, or of all, multiplied by `factor`.
  [[nodiscard]] std::vector<double> hazards(int part = all_parts, double factor = 1) const;
};

/// `dead` must not be fatal. Throws OverBudget.
ReducedTree reduce(const Circuit& circuit, std::span<const int> dead, Budget& budget);

}  // namespace ninefold::faults
