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
    if (from == to) return 0;
    const Message& message = messages_[edge];
    if (model_.links.empty()) return message.size;
    std::vector<Lengths>& table = tables_[message.table];
    if (table.empty() || table[from].empty()) find_paths(edge, from);
    const long double length = table[from][to];
    return static_cast<double>(length == unjoined ? length : message.size * length);
  }

 private:
  /// By target, for a message of size 1. The further digits let one hop take just `data / bandwidth`.
  using Lengths = std::vector<long double>;
  static constexpr long double unjoined = std::numeric_limits<long double>::infinity();

  /// Edges with one time share a table, and so do those with data.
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
  /// By table and source.
  mutable std::vector<std::vector<Lengths>> tables_;
};

/// Whether each edge has a path between any two ECUs.
bool joins_all_ecus(const Model& model);

}  // namespace ninefold::analyses::asil
