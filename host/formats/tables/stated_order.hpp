#pragma once

#include "host/formats/columns/columns.hpp"

namespace ninefold::formats {

/// A column of a table of tasks that says which tasks come before or after each.
struct StatedOrder {
  struct Mention {
    std::string task;
    /// As it is written, if it is no task.
    std::string other;
    int line = 0;
  };

  Column column;
  std::vector<Mention> mentions{};

  /// The first thing that it says and the model's edges do not, and what to do. Empty if there is none.
  [[nodiscard]] std::string conflict_with(const Model& model) const;
};

}  // namespace ninefold::formats
