#pragma once

#include <limits>
#include <vector>

#include "host/core/stopping.hpp"
#include "ninefold/model.hpp"

namespace ninefold::analyses::asil {

/// The time of each edge between two ECUs: the sum of its hops on the quickest path. It works them out as
/// they are asked for, so each thread needs its own.
class MessageTimes {
 public:
  MessageTimes(const Model& model, const WorkMeter& meter);

  /// Infinite if no path joins them. In a model without links, all ECUs are neighbours.
  [[nodiscard]] double between(int edge, int from, int to) const {
    const Message& message = messages_[edge];
    if (model_.links.empty()) return from == to ? 0 : message.size;
    const std::vector<std::vector<double>>& table = tables_[message.table];
    if (table.empty() || table[from].empty()) find_paths(edge, from);
    const double path = table[from][to];
    if (path == unjoined || path == 0) return path;
    return message.table == of_data ? message.size / path : message.size * path;
  }

 private:
  static constexpr double unjoined = std::numeric_limits<double>::infinity();
  /// All edges with one time share a table of hop counts, and all with data one of the paths' bandwidths.
  /// Each other edge has a table of times.
  static constexpr std::size_t of_hops = 0;
  static constexpr std::size_t of_data = 1;

  struct Message {
    double size;
    std::size_t table;
  };

  void find_paths(int edge, int from) const;

  const Model& model_;
  WorkMeter meter_;
  std::vector<Message> messages_;
  /// By ECU.
  std::vector<std::vector<std::size_t>> links_;
  /// By table, source and target.
  mutable std::vector<std::vector<std::vector<double>>> tables_;
};

/// Whether each edge has a path between any two ECUs.
bool joins_all_ecus(const Model& model);

}  // namespace ninefold::analyses::asil
