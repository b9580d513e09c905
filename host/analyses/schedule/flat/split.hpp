#pragma once

#include "host/analyses/schedule/flat/rules.hpp"

namespace ninefold::analyses::schedule::flat {

struct LaneShape {
  int count = 2;
  /// The processors of a lane. A narrower one keeps the quickest, those that tasks need, and few buses.
  int width = 1;
};

/// By processor and then by link: its lane, or -1.
using Split = std::vector<int>;

/// The most balanced lanes that share no processor, link or common cause, and can each run every task that
/// needs copies. Empty if none are found.
Split split_platform(const Request& request, const std::vector<TaskRules>& rules, LaneShape shape);

}  // namespace ninefold::analyses::schedule::flat
