#pragma once

#include <span>

#include "host/formats/documents/node.hpp"

// One task of a model file.
namespace ninefold::formats {

struct TaskScope {
  std::optional<TimeUnit> time_unit;
  const NameIndex& processors;
  const NameIndex& resources;
};

std::span<const std::string_view> task_keys();
Task read_task(const Node& node, const TaskScope& scope);

/// One time, or a map from the names of `places` to times.
Timing read_timing(const Node& node, const NameIndex& places, std::optional<TimeUnit> unit);

}  // namespace ninefold::formats
