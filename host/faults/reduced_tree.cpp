#include "host/faults/reduced_tree.hpp"

#include <algorithm>
#include <numeric>

namespace ninefold::faults {
namespace {

/// Wherever a node that loses the cycle is the input of another, it can be taken never to fail: if it does,
/// the outcome is settled already. In a routed schedule that cuts the tree into one piece a task.
class Reducer {
 public:
  Reducer(const Circuit& circuit, std::span<const int> dead, Budget& budget)
      : circuit_(circuit),
        tree_(circuit.tree),
        budget_(budget),
        alias_(tree_.nodes()),
        loses_(tree_.nodes()) {
    std::iota(alias_.begin(), alias_.end(), 0);
    std::fill_n(alias_.begin(), circuit.part_count(), never);
    for (const int part : dead) alias_[part] = always;
  }

  ReducedTree run() {
    simplify();
    for (const int node : circuit_.losses) mark_losing(node);
    for (const int node : circuit_.implied_losses) {
      if (!is_and(alias_[node])) mark_losing(node);
    }
    while (simplify()) {
    }
    flatten();
    merge_events();
    return std::move(reduced_);
  }

 private:
  static constexpr int never = -1;
  static constexpr int always = -2;

  [[nodiscard]] bool is_and(int node) const {
    return node >= tree_.units && tree_.threshold[node - tree_.units] > 1;
  }
  [[nodiscard]] std::span<const int> inputs_of(int node) const {
    const int* begin = &tree_.inputs_begin[node - tree_.units];
    return std::span(tree_.inputs).subspan(begin[0], begin[1] - begin[0]);
  }
  /// The node, or the constant, that stands for `node`.
  [[nodiscard]] int resolved(int node) const {
    while (node >= 0 && alias_[node] != node) node = alias_[node];
    return node;
  }
  [[nodiscard]] int as_input(int node) const {
    node = resolved(node);
    return node >= 0 && loses_[node] ? never : node;
  }

  /// Leaves the gate's distinct open inputs in `open_`, and gives what stands for it.
  int gather(int gate) {
    const int neutral = is_and(gate) ? always : never;
    open_.clear();
    budget_.spend(2 + inputs_of(gate).size());
    for (const int input : inputs_of(gate)) {
      const int node = as_input(input);
      if (node < 0 && node != neutral) return node;
      if (node >= 0) open_.push_back(node);
    }
    std::sort(open_.begin(), open_.end());
    open_.erase(std::unique(open_.begin(), open_.end()), open_.end());
    return open_.empty() ? neutral : open_.size() == 1 ? open_.front() : gate;
  }

  void mark_losing(int first) {
    for (pending_ = {first}; !pending_.empty();) {
      const int node = resolved(pending_.back());
      pending_.pop_back();
      if (node < 0 || loses_[node]) continue;
      loses_[node] = true;
      if (node >= tree_.units && !is_and(node))
        pending_.insert(pending_.end(), inputs_of(node).begin(), inputs_of(node).end());
    }
  }

  /// Says whether more nodes were found to lose the cycle.
  bool simplify() {
    bool again = false;
    for (int gate = tree_.units; gate < tree_.nodes() - 1; ++gate) {
      if (alias_[gate] != gate || (loses_[gate] && !is_and(gate))) continue;
      alias_[gate] = gather(gate);
      if (!loses_[gate] || alias_[gate] == gate || alias_[gate] < 0) continue;
      mark_losing(gate);
      again = true;
    }
    return again;
  }

  /// Its terms and events are still nodes.
  ReducedTree::Clause clause_from(int root, std::vector<int>& seen_from) {
    ReducedTree::Clause clause;
    for (pending_ = {root}; !pending_.empty();) {
      budget_.spend(5);
      const int node = as_input(pending_.back());
      pending_.pop_back();
      if (node < 0 || std::exchange(seen_from[node], root) == root) continue;
      if (node < tree_.units || is_and(node)) {
        budget_.spend(10);
        (node < tree_.units ? clause.events : clause.terms).push_back(node);
      } else {
        pending_.insert(pending_.end(), inputs_of(node).begin(), inputs_of(node).end());
      }
    }
    return clause;
  }

  void flatten() {
    std::vector<int> clause_of(tree_.nodes(), -1);
    std::vector<int> seen_from(tree_.nodes(), -1);
    std::vector<bool> needed = loses_;
    std::vector<int> gates;
    for (int gate = tree_.nodes() - 2; gate >= tree_.units; --gate) {
      if (!needed[gate] || !is_and(gate) || alias_[gate] != gate) continue;
      gates.push_back(gate);
      ReducedTree::Term& term = reduced_.terms.emplace_back(ReducedTree::Term{{}, loses_[gate]});
      gather(gate);
      for (const int input : open_) {
        if (clause_of[input] < 0) {
          clause_of[input] = static_cast<int>(reduced_.clauses.size());
          for (const int inner : reduced_.clauses.emplace_back(clause_from(input, seen_from)).terms)
            needed[inner] = true;
        }
        term.clauses.push_back(clause_of[input]);
      }
    }
    std::reverse(reduced_.terms.begin(), reduced_.terms.end());
    std::reverse(gates.begin(), gates.end());
    for (ReducedTree::Clause& clause : reduced_.clauses) {
      for (int& term : clause.terms)
        term = static_cast<int>(std::lower_bound(gates.begin(), gates.end(), term) - gates.begin());
    }
  }

  /// By unit: a number that is the same for those that stand in the same clauses, and 0 for those in none.
  [[nodiscard]] std::vector<int> partition(std::size_t& count) const {
    std::vector<int> kind(tree_.units);
    // By kind: the last clause that split it, and the kind of those that stand in that clause.
    std::vector<std::pair<const ReducedTree::Clause*, int>> split(1);
    for (const ReducedTree::Clause& clause : reduced_.clauses) {
      for (const int unit : clause.events) {
        if (split[kind[unit]].first != &clause) {
          split[kind[unit]] = {&clause, static_cast<int>(split.size())};
          split.emplace_back();
        }
        kind[unit] = split[kind[unit]].second;
      }
    }
    count = split.size();
    return kind;
  }

  /// Events are numbered as the terms first meet them, which is a good order for a decision diagram.
  void merge_events() {
    std::size_t kinds = 0;
    const std::vector<int> kind = partition(kinds);
    std::vector<int> event_of(kinds);
    std::vector<bool> done(reduced_.clauses.size());
    for (const ReducedTree::Term& term : reduced_.terms) {
      for (const int index : term.clauses) {
        if (done[index]) continue;
        done[index] = true;
        std::vector<int>& events = reduced_.clauses[index].events;
        for (int& unit : events) {
          if (event_of[kind[unit]] == 0) event_of[kind[unit]] = reduced_.events++;
          unit = event_of[kind[unit]];
        }
        std::sort(events.begin(), events.end());
        events.erase(std::unique(events.begin(), events.end()), events.end());
        reduced_.size += events.size() + reduced_.clauses[index].terms.size();
      }
    }
    for (int unit = circuit_.part_count(); unit < tree_.units; ++unit) {
      if (loses_[unit] || kind[unit] != 0)
        reduced_.faults.push_back({event_of[kind[unit]], circuit_.owner[unit], tree_.hazard[unit]});
    }
  }

  const Circuit& circuit_;
  const kernels::FaultTree& tree_;
  Budget& budget_;
  std::vector<int> alias_;
  std::vector<bool> loses_;
  std::vector<int> open_;
  std::vector<int> pending_;
  ReducedTree reduced_;
};

}  // namespace

std::vector<double> ReducedTree::hazards(int part, double factor) const {
  std::vector<double> sums(events);
  for (const Fault& fault : faults)
    sums[fault.event] += part == all_parts || part == fault.part ? factor * fault.hazard : fault.hazard;
  return sums;
}

ReducedTree reduce(const Circuit& circuit, std::span<const int> dead, Budget& budget) {
  return Reducer(circuit, dead, budget).run();
}

}  // namespace ninefold::faults
