#include "host/faults/decision_diagram.hpp"

#include <algorithm>
#include <cmath>

#include "host/faults/index_table.hpp"

namespace ninefold::faults {
namespace {

class DiagramBuilder {
 public:
  using Node = DecisionDiagram::Node;

  DiagramBuilder(std::size_t most_operations, Budget& budget)
      : most_operations_(most_operations), budget_(budget) {}

  int build(const ReducedTree& tree) {
    std::vector<int> clauses(tree.clauses.size(), -1);
    std::vector<int> terms;
    for (const ReducedTree::Term& term : tree.terms) {
      int all = 1;
      for (std::size_t i = term.clauses.size(); i-- > 0;) {
        const int index = term.clauses[i];
        if (clauses[index] < 0) clauses[index] = clause_of(tree.clauses[index], terms);
        all = apply(true, clauses[index], all, 0);
      }
      terms.push_back(all);
    }
    // Later terms have later events, so from the back each lands on top of what is there.
    int root = 0;
    for (std::size_t i = terms.size(); i-- > 0;)
      root = tree.terms[i].loses ? apply(false, terms[i], root, 0) : root;
    return root;
  }

  std::vector<Node> nodes{{last_event, 0, 0}, {last_event, 1, 1}};

 private:
  static constexpr int last_event = std::numeric_limits<int>::max();
  /// Keeps the recursion within a worker thread's stack.
  static constexpr int most_depth = 3000;

  struct Operation {
    bool both;
    int a;
    int b;
    int result;
  };

  static std::uint64_t hash_of(std::uint64_t a, std::uint64_t b, std::uint64_t c) {
    return scrambled((a << 32U | b) + scrambled(c));
  }

  int clause_of(const ReducedTree::Clause& clause, const std::vector<int>& terms) {
    int any = 0;
    for (std::size_t i = clause.events.size(); i-- > 0;) any = node_of(clause.events[i], any, 1);
    for (const int term : clause.terms) any = apply(false, any, terms[term], 0);
    return any;
  }

  int node_of(int event, int if_not, int if_so) {
    budget_.spend(10);
    if (if_not == if_so) return if_so;
    const std::uint64_t hash = hash_of(if_not, if_so, event);
    const int known = node_index_.find(hash, [&](int i) {
      return nodes[i].event == event && nodes[i].if_not == if_not && nodes[i].if_so == if_so;
    });
    if (known != IndexTable::absent) return known;
    node_index_.insert(hash, static_cast<int>(nodes.size()));
    nodes.push_back({event, if_not, if_so});
    return static_cast<int>(nodes.size()) - 1;
  }

  /// AND if `both`, and otherwise OR.
  int apply(bool both, int a, int b, int depth) {
    if (a > b) std::swap(a, b);
    if (a == b || a == (both ? 1 : 0)) return b;
    if (a <= 1) return a;
    const std::uint64_t hash = hash_of(a, b, both ? 1 : 0);
    const int known = operation_index_.find(hash, [&](int i) {
      return operations_[i].both == both && operations_[i].a == a && operations_[i].b == b;
    });
    if (known != IndexTable::absent) return operations_[known].result;
    if (operations_.size() >= most_operations_ || depth > most_depth) throw OverBudget();
    budget_.spend(10);
    const int event = std::min(nodes[a].event, nodes[b].event);
    const Node x = nodes[a].event == event ? nodes[a] : Node{event, a, a};
    const Node y = nodes[b].event == event ? nodes[b] : Node{event, b, b};
    const int if_not = apply(both, x.if_not, y.if_not, depth + 1);
    const int result = node_of(event, if_not, apply(both, x.if_so, y.if_so, depth + 1));
    operation_index_.insert(hash, static_cast<int>(operations_.size()));
    operations_.push_back({both, a, b, result});
    return result;
  }

  std::size_t most_operations_;
  Budget& budget_;
  IndexTable node_index_;
  std::vector<Operation> operations_;
  IndexTable operation_index_;
};

}  // namespace

DecisionDiagram::DecisionDiagram(const ReducedTree& tree, std::size_t most_operations, Budget& budget) {
  DiagramBuilder builder(most_operations, budget);
  const int root = builder.build(tree);
  const std::vector<Node>& all = builder.nodes;
  std::vector<bool> reached(all.size());
  reached[0] = reached[1] = reached[root] = true;
  for (int i = root; i > 1; --i) {
    if (reached[i]) reached[all[i].if_not] = reached[all[i].if_so] = true;
  }
  std::vector<int> place(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!reached[i]) continue;
    place[i] = static_cast<int>(nodes_.size());
    nodes_.push_back({all[i].event, place[all[i].if_not], place[all[i].if_so]});
  }
  root_ = place[root];
}

double DecisionDiagram::chance(const std::vector<double>& hazards) const {
  std::vector<double> occurs(hazards.size());
  std::transform(hazards.begin(), hazards.end(), occurs.begin(),
                 [](double hazard) { return -std::expm1(-hazard); });
  std::vector<double> chances(nodes_.size());
  chances[1] = 1;
  for (std::size_t i = 2; i < nodes_.size(); ++i) {
    const Node& node = nodes_[i];
    chances[i] = occurs[node.event] * chances[node.if_so] + (1 - occurs[node.event]) * chances[node.if_not];
  }
  return chances[root_];
}

}  // namespace ninefold::faults
