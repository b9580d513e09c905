#pragma once

#include "host/formats/amalthea/activity.hpp"

namespace ninefold::formats::amalthea {

/// By process and by runnable: the tasks of the model that it has become, or is part of.
using TasksOf = std::multimap<Element, std::size_t>;

/// The event chains, with their latencies. The model has its tasks and edges.
void add_chains(Files& files, const TasksOf& tasks_of, Model& model);

/// Pairing and separation. `allowed` is by task and core, and empty if the file's cores do not count.
void add_affinities(Files& files, const Hardware& hardware, const TasksOf& tasks_of,
                    std::vector<std::vector<bool>>& allowed, Model& model);

}  // namespace ninefold::formats::amalthea
