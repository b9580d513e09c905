#include "host/availability/ancestor_sums.hpp"

#include <queue>
#include <utility>

#include "kernels/random.hpp"

namespace ninefold::modes {

AncestorSums::AncestorSums(const Model& model, const Graph& graph, const std::vector<Weights>& weights)
    : model_(model), graph_(graph), weights_(weights), position_(weights.size()), met_by_(weights.size()) {
  marks_.reserve(weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    position_[graph.order[i]] = static_cast<int>(i);
    kernels::Random random(0, 0, i);
    marks_.push_back({random.bits64(), random.bits64()});
  }
}

AncestorSums::Weights AncestorSums::of(int task) {
  struct Stretch {
    Fingerprint frontier;
    Weights sum;
  };
  std::vector<Stretch> stretches{{}};
  std::priority_queue<int> frontier;
  Fingerprint fingerprint{};
  const auto toggle = [&](std::size_t member) {
    fingerprint = {fingerprint[0] ^ marks_[member][0], fingerprint[1] ^ marks_[member][1]};
  };
  const auto meet = [&](std::size_t member) {
    if (std::exchange(met_by_[member], walks_) == walks_) return;
    frontier.push(position_[member]);
    toggle(member);
  };
  ++walks_;
  meet(task);
  Weights rest{};
  while (!frontier.empty()) {
    const int next = graph_.order[frontier.top()];
    // Walks look the frontier up at the same sixteenth of the tasks, so that they can meet.
    if (marks_[next][1] % 16 == 0) {
      if (const auto found = known_.find(fingerprint); found != known_.end()) {
        rest = found->second;
        break;
      }
      stretches.push_back({fingerprint, {}});
    }
    frontier.pop();
    toggle(next);
    for (std::size_t i = 0; i < 2; ++i) stretches.back().sum[i] += weights_[next][i];
    for (const int edge : graph_.in.of(next)) meet(model_.edges[edge].from);
  }
  if (known_.size() > 8 * weights_.size()) known_.clear();
  for (; !stretches.empty(); stretches.pop_back()) {
    for (std::size_t i = 0; i < 2; ++i) rest[i] += stretches.back().sum[i];
    if (stretches.size() > 1) known_.emplace(stretches.back().frontier, rest);
  }
  return rest;
}

}  // namespace ninefold::modes
