#pragma once

#include <set>

#include "host/formats/amalthea/activity.hpp"

namespace ninefold::formats::amalthea {

/// By process and by runnable: the tasks of the model that it has become, or is part of.
using TasksOf = std::multimap<Element, std::size_t>;

inline std::vector<std::size_t> tasks_in(const TasksOf& tasks_of, const std::vector<Element>& elements) {
  std::set<std::size_t> tasks;
  for (const Element& element : elements) {
    for (auto [next, last] = tasks_of.equal_range(element); next != last; ++next) tasks.insert(next->second);
  }
  return {tasks.begin(), tasks.end()};
}

/// What a chain through one task of the model rests on.
struct Course {
  /// Whether it may skip a release, a call or an access.
  bool irregular = false;
  Work work{};
  std::vector<Piece> pieces{};
};

/// The event chains, with their latencies. The model has its tasks and edges, and `courses` is by task.
void add_chains(Files& files, Activities& activities, const TasksOf& tasks_of,
                const std::vector<Course>& courses, Model& model);

/// Pairing and separation. `allowed` is by task and core, and empty if the file's cores do not count.
void add_affinities(Files& files, const Hardware& hardware, const TasksOf& tasks_of,
                    std::vector<std::vector<bool>>& allowed, Model& model);

}  // namespace ninefold::formats::amalthea
