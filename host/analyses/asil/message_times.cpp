#include "host/analyses/asil/message_times.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "host/core/disjoint_sets.hpp"

namespace ninefold::analyses::asil {

MessageTimes::MessageTimes(const Model& model, const WorkMeter& meter)
    : model_(model), meter_(meter), links_(model.processors.size()), tables_(2) {
  for (std::size_t link = 0; link < model.links.size(); ++link) {
    for (const std::size_t ecu : model.links[link].connects) links_.at(ecu).push_back(link);
  }
  for (const Edge& edge : model.edges) {
    meter_.add(10);
    if (edge.time.entries().empty()) {
      messages_.push_back(
          {edge.data.value_or(edge.time.everywhere().value_or(0).value()), edge.data ? of_data : of_hops});
    } else {
      messages_.push_back({1, tables_.size()});
      tables_.emplace_back();
    }
  }
}

/// Dijkstra's method. Of the ECUs on a link, only the nearest need send on it.
void MessageTimes::find_paths(int edge, int from) const {
  const std::size_t ecus = links_.size();
  const std::size_t table = messages_[edge].table;
  // The further digits give a path of one hop just the bandwidth of its link.
  std::vector<long double> lengths(ecus, unjoined);
  lengths[from] = 0;
  std::vector<bool> settled(ecus);
  std::vector<bool> crossed(model_.links.size());
  for (std::size_t next = from; next < ecus;) {
    settled[next] = true;
    meter_.add(ecus + 10 * links_[next].size());
    for (const std::size_t link : links_[next]) {
      if (crossed[link]) continue;
      crossed[link] = true;
      const long double hop = table == of_hops ? 1
                              : table == of_data
                                  ? 1.0L / model_.links[link].bandwidth
                                  : time_on(model_, model_.edges[edge], link).value_or(unjoined);
      for (const std::size_t ecu : model_.links[link].connects)
        lengths[ecu] = std::min(lengths[ecu], lengths[next] + hop);
    }
    next = ecus;
    for (std::size_t ecu = 0; ecu < ecus; ++ecu) {
      if (!settled[ecu] && lengths[ecu] < (next < ecus ? lengths[next] : unjoined)) next = ecu;
    }
  }
  tables_[table].resize(ecus);
  for (const long double length : lengths) {
    const bool inverse = table == of_data && length > 0 && length < unjoined;
    tables_[table][from].push_back(static_cast<double>(inverse ? 1 / length : length));
  }
}

bool joins_all_ecus(const Model& model) {
  // Whether the links that an edge can use leave one group of ECUs.
  const auto join = [&](const Timing& time) {
    DisjointSets groups(model.processors.size());
    const std::vector<Timing::Entry>& named = time.entries();
    for (std::size_t i = 0; i < (named.empty() ? model.links.size() : named.size()); ++i) {
      const std::vector<std::size_t>& ends = model.links.at(named.empty() ? i : named[i].resource).connects;
      for (const std::size_t ecu : ends) groups.join(ecu, ends[0]);
    }
    for (std::size_t ecu = 0; ecu < model.processors.size(); ++ecu) {
      if (groups.root(ecu) != 0) return false;
    }
    return true;
  };
  return model.links.empty() || model.edges.empty() ||
         (join({}) && std::all_of(model.edges.begin(), model.edges.end(), [&](const Edge& edge) {
            return edge.time.entries().empty() || join(edge.time);
          }));
}

}  // namespace ninefold::analyses::asil
