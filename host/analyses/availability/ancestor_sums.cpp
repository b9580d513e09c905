#include "host/analyses/availability/ancestor_sums.hpp"

#include <queue>
#include <utility>

#include "kernels/random.hpp"

namespace ninefold::analyses::availability {

AncestorSums::AncestorSums(const Model& model, const Graph& graph, const std::vector<Weights>& weights)
    : position_(weights.size()), known_(weights.size() + spread) {
  stops_.reserve(weights.size() + 1);
  inputs_.reserve(model.edges.size());
  for (const int task : graph.order) {
    position_[task] = static_cast<int>(stops_.size());
    kernels::Random random(0, 0, task);
    stops_.push_back(
        {{random.bits64(), random.bits64()}, weights[task], static_cast<int>(inputs_.size()), 0});
    for (const int edge : graph.in.of(task)) inputs_.push_back(position_[model.edges[edge].from]);
  }
  stops_.push_back({{}, {}, static_cast<int>(inputs_.size()), 0});
}

AncestorSums::Weights AncestorSums::of(int task, const WorkMeter& meter) {
  struct Stretch {
    int position;
    Fingerprint frontier;
    Weights sum;
  };
  std::vector<Stretch> stretches{{}};
  std::priority_queue<int> frontier;
  Fingerprint fingerprint{};
  const auto toggle = [&](const Stop& member) {
    fingerprint = {fingerprint[0] ^ member.mark[0], fingerprint[1] ^ member.mark[1]};
  };
  const auto meet = [&](int position) {
    if (std::exchange(stops_[position].met_by, walks_) == walks_) return;
    frontier.push(position);
    toggle(stops_[position]);
  };
  ++walks_;
  meet(position_[task]);
  Weights rest{};
  while (!frontier.empty()) {
    const int next = frontier.top();
    const Stop& stop = stops_[next];
    // Walks look the frontier up at the same sixteenth of the tasks, so that they can meet.
    if (stop.mark[1] % 16 == 0) {
      if (const Known& known = slot_of(next, fingerprint); known.frontier == fingerprint) {
        rest = known.sum;
        break;
      }
      stretches.push_back({next, fingerprint, {}});
    }
    frontier.pop();
    meter.add(10 + 2 * static_cast<std::size_t>(stops_[next + 1].first_input - stop.first_input));
    toggle(stop);
    for (std::size_t i = 0; i < 2; ++i) stretches.back().sum[i] += stop.weights[i];
    for (int i = stop.first_input; i < stops_[next + 1].first_input; ++i) meet(inputs_[i]);
  }
  for (; !stretches.empty(); stretches.pop_back()) {
    const Stretch& last = stretches.back();
    for (std::size_t i = 0; i < 2; ++i) rest[i] += last.sum[i];
    if (stretches.size() > 1) slot_of(last.position, last.frontier) = {last.frontier, rest};
  }
  return rest;
}

}  // namespace ninefold::analyses::availability
