#include "host/analyses/schedule/edge_weights.hpp"

#include <algorithm>
#include <cmath>

namespace ninefold::analyses::schedule {
namespace {

bool uniform(const std::vector<Timing::Entry>& entries) {
  return std::all_of(entries.begin(), entries.end(),
                     [&](const Timing::Entry& entry) { return entry.time == entries.front().time; });
}

}  // namespace

double amount_of(const Edge& edge) {
  const std::vector<Timing::Entry>& entries = edge.time.entries();
  if (entries.empty()) return edge.data.value_or(edge.time.everywhere().value_or(0).value());
  return uniform(entries) ? entries.front().time.value() : 1;
}

std::vector<double> link_weights(const Model& model, const Edge& edge) {
  const std::vector<Timing::Entry>& entries = edge.time.entries();
  std::vector<double> weights(model.links.size(), entries.empty() ? 1 : INFINITY);
  const bool same = uniform(entries);
  for (const Timing::Entry& entry : entries)
    weights[entry.resource] = same ? 1 : bounded(entry.time.value(), model, edge);
  for (std::size_t link = 0; edge.data && link < weights.size(); ++link)
    weights[link] = bounded(1 / model.links[link].bandwidth, model, model.links[link]);
  return weights;
}

}  // namespace ninefold::analyses::schedule
