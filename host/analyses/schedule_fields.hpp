#pragma once

#include <unordered_map>

#include "host/analyses/result_fields.hpp"
#include "host/core/names.hpp"
#include "ninefold/schedule.hpp"

// The rows of a schedule, which several analyses read or write.
namespace ninefold::analyses {

inline constexpr auto leg_names = names_of<Leg>("gather", "scatter", "direct");

/// An edge is written as the names of its two tasks.
class EdgeFields {
 public:
  void operator()(Fields& row, std::size_t& edge);

 private:
  std::unordered_map<std::size_t, std::size_t> by_tasks_;
};

void part_fields(Fields& row, Schedule& schedule, Presence of_replicas, EdgeFields& edge_fields);

}  // namespace ninefold::analyses
